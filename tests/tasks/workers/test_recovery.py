"""Real processes, really interrupted. The same command then gives the undisturbed result."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from datetime import datetime
from itertools import combinations
from pathlib import Path

import psutil
import pytest

import ringstar_cli
from tests.support import COMMAND, stored_runs

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")

BATCH = [
    "compare",
    "--instances",
    "eil51",
    "--algorithms",
    "seea,ibea",
    "--runs",
    "8",
    "--evaluations",
    "300000",
]


@pytest.fixture(scope="module")
def undisturbed(ringstar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    ringstar(*BATCH, "--workers", 1, "--out", folder)
    return folder


@pytest.fixture
def spawn():
    """Starts processes in groups of their own, and kills what is left of them."""
    started = []

    def start(words, **options):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True} | options
        # A test run started in the background would otherwise pass on that it ignores Ctrl-C.
        options.setdefault(
            "preexec_fn", lambda: signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        started.append(psutil.Popen(words, start_new_session=True, **options))
        return started[-1]

    yield start
    for process in started:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def wait_until(condition):
    for _ in range(12_000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("the awaited state never came")


def finished(folder="out"):
    return list(Path(folder).glob("runs/*/*/seed-*"))


def under_way(spawn, *flags):
    process = spawn([*COMMAND, *BATCH, *(flags or ("--workers", "2")), "--out", "out"])
    wait_until(lambda: len(finished()) >= 3)
    return process


def all_gone(processes):
    def is_gone(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() == psutil.STATUS_ZOMBIE
        return True

    return all(map(is_gone, processes))


def check_equal(undisturbed, folder="out"):
    assert stored_runs(Path(folder)) == stored_runs(undisturbed)
    assert Path(folder, "pairwise.csv").read_text() == (undisturbed / "pairwise.csv").read_text()


def check_resumes(ringstar, undisturbed):
    kept = {run: (run / "run.json").read_text() for run in finished()}
    assert len(kept) < 16
    assert f"{16 - len(kept)} run" in ringstar(*BATCH, "--out", "out").stderr
    assert all((run / "run.json").read_text() == record for run, record in kept.items())
    check_equal(undisturbed)


@pytest.mark.parametrize("how", ["ctrl-c", "kill -9"])
def test_an_interrupted_batch_leaves_no_process_and_resumes(spawn, ringstar, undisturbed, how):
    process = under_way(spawn)
    children = process.children(recursive=True)
    if how == "ctrl-c":
        os.killpg(process.pid, signal.SIGINT)
        messages = process.communicate()[1]
        assert (process.returncode, "Traceback" in messages, "same command" in messages) == (
            1,
            False,
            True,
        )
    else:
        process.kill()
    wait_until(lambda: all_gone([process, *children]))
    check_resumes(ringstar, undisturbed)


def test_a_dead_worker_costs_nothing(spawn, undisturbed):
    process = under_way(spawn)
    process.children()[0].kill()
    assert "starts again" in process.communicate()[1]
    assert process.returncode == 0
    check_equal(undisturbed)


def test_the_runs_of_a_batch_overlap_in_time(spawn):
    def any_overlap():
        records = [json.loads((run / "run.json").read_text()) for run in finished()]
        spans = [
            [datetime.fromisoformat(record[key]) for key in ("started", "finished")]
            for record in records
        ]
        return any(a[0] < b[1] and b[0] < a[1] for a, b in combinations(spans, 2))

    # Enough runs that one worker cannot make them all while the other is still starting.
    process = under_way(spawn, "--workers", "2", "--runs", "100")
    wait_until(lambda: any_overlap() or process.poll() is not None)
    assert any_overlap()


def test_a_second_command_is_kept_out(spawn, ringstar):
    process = under_way(spawn)
    process.suspend()
    assert "in use" in ringstar(*BATCH, "--out", "out", status=2).stderr


def test_a_full_disk(ringstar, undisturbed):
    Path("small").mkdir()
    if subprocess.run(
        ["mount", "-t", "tmpfs", "-o", "size=120k", "tmpfs", "small"], capture_output=True
    ).returncode:
        pytest.skip("cannot mount a small file system")
    try:
        assert "No space left" in ringstar(*BATCH, "--out", "small/out", status=1).stderr
        shutil.copytree("small/out", "out")
    finally:
        subprocess.run(["umount", "small"], check=True)
    ringstar("verify", "out")
    check_resumes(ringstar, undisturbed)


def test_a_write_that_is_cut_short(spawn, ringstar, undisturbed):
    import resource

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2900, 2900))

    process = spawn([*COMMAND, *BATCH, "--out", "out"], preexec_fn=limit_file_size)
    assert "too large" in process.communicate()[1]
    assert process.returncode == 1
    check_resumes(ringstar, undisturbed)


def test_one_failing_run_does_not_stop_the_rest(spawn, ringstar, undisturbed, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "from ringstar_cli.tasks.task import Task\n"
        "real = Task.files\n"
        "Task.files = lambda task, controls: 1 / 0 if (task.algorithm, task.seed) == ('ibea', 2) "
        "else real(task, controls)\n"
    )
    process = spawn(
        [*COMMAND, *BATCH, "--out", "out"], env=os.environ | {"PYTHONPATH": str(tmp_path)}
    )
    assert "ibea on eil51, seed 2: ZeroDivisionError" in process.communicate()[1]
    assert (process.returncode, len(finished())) == (1, 15)
    check_resumes(ringstar, undisturbed)


def test_an_interrupted_solve_keeps_its_front(spawn, ringstar):
    process = spawn([*COMMAND, "solve", "kroA100", "--time", "1h", "--out", "out"])
    while "Solving" not in process.stderr.readline():
        assert process.poll() is None
    time.sleep(0.5)
    process.send_signal(signal.SIGINT)
    assert process.wait() == 1
    assert json.loads(Path("out/run.json").read_text())["interrupted"] is True
    ringstar("verify", "out")


LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def start_dask(spawn, *words, environment=None):
    return spawn(
        [sys.executable, "-m", "dask", *words, *LOOPBACK],
        stderr=subprocess.DEVNULL,
        cwd="elsewhere",
        env=os.environ | (environment or {}),
    )


def start_worker(spawn, address, environment=None):
    words = "worker", address, "--nthreads", "1", "--no-nanny"
    return start_dask(spawn, *words, environment=environment)


def start_cluster(spawn, worker_environments):
    from distributed import Client

    Path("elsewhere").mkdir()
    start_dask(spawn, "scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
    with Client(scheduler_file="elsewhere/scheduler.json", timeout=120) as client:
        address = client.scheduler.address
        workers = [start_worker(spawn, address, extra) for extra in worker_environments]
        client.wait_for_workers(len(workers), timeout=120)
    return address, workers


def test_a_cluster_that_loses_a_worker_gives_the_local_result(spawn, undisturbed):
    address, workers = start_cluster(spawn, [{}, {}])
    process = under_way(spawn, "--scheduler", address)
    workers[0].kill()
    messages = process.communicate()[1]
    assert process.returncode == 0, messages
    check_equal(undisturbed)
    assert not list(Path("elsewhere").rglob("front.csv"))


def shelved_values(client):
    return sum(map(len, client.get_metadata(["ringstar"], {}).values()))


def test_a_solver_travels_and_the_work_outlasts_the_last_worker(spawn, ringstar):
    from distributed import Client

    address, [worker] = start_cluster(spawn, [{}])
    Path("helper.py").write_text("def ring(seed): return [0, 1 + seed % 50]")
    Path("mine.py").write_text("import helper\ndef search(t): t.offer(helper.ring(t.seed))")
    own = "--algorithms", "mine", "--solver", "mine=mine.py:search", "--runs", "300"
    process = under_way(spawn, *own, "--scheduler", address)
    worker.kill()
    while "lost its last worker" not in process.stderr.readline():
        assert process.poll() is None
    before = len(finished())
    for name in ("helper.py", "mine.py"):
        Path(name).unlink()
    start_worker(spawn, address)
    while "going on" not in process.stderr.readline():
        assert process.poll() is None
    wait_until(lambda: len(finished()) > before + 2)
    process.suspend()
    with Client(address) as client:
        assert shelved_values(client) == 2  # the instance and the solver, for 300 runs
        process.kill()
        wait_until(lambda: shelved_values(client) == 0)
    ringstar("verify", "out")


def test_a_worker_of_another_version_is_refused(spawn, ringstar, tmp_path):
    shutil.copytree(Path(ringstar_cli.__file__).parent, tmp_path / "old" / "ringstar_cli")
    (tmp_path / "old" / "ringstar_cli" / "version.py").write_text('__version__ = "0.0.1"')
    address, _ = start_cluster(spawn, [{"PYTHONPATH": str(tmp_path / "old")}])
    refusal = ringstar(*BATCH, "--scheduler", address, "--out", "out", status=2).stderr
    assert "another version of ringstar: 0.0.1" in refusal
    assert not finished()
