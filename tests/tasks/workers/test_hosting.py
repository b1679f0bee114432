"""Outside solvers in real processes, behaving and misbehaving."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
import psutil
import pytest
import yaml

import ringstar_cli as rs
from ringstar_cli.algorithms.outside.solver import SolverError
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.assessment.fairness import solver_warnings
from ringstar_cli.config.settings import Config
from ringstar_cli.tasks.solvers import outside_solvers
from ringstar_cli.tasks.task import single_task
from ringstar_cli.tasks.workers.hosting import dismiss_hosts

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses sh and POSIX signals")

EXAMPLES = Path(__file__).parents[3] / "examples" / "solvers"
EIL51 = rs.load("eil51")
FEW = Budget(evaluations=50)


def run(solver, budget=FEW, **parameters):
    task = single_task(EIL51, solver, Config(), parameters, budget, 1)
    return task.run(Controls(), more_follow=True)


@pytest.fixture(scope="module")
def shell():
    """One program, so that all its tests share a process. Its parameter is the script."""
    yield outside_solvers([], [("sh", ["sh", "-c", "{script}"])])[0]
    dismiss_hosts()


def test_lines_count_up_to_the_budget(shell):
    front, record = run(
        shell, script=r"printf '0\n\n0, 7 3\r\n'; echo note >&2; yes 0 | head -48; echo junk"
    )
    assert (front.nodes.tolist(), record["evaluations"]) == ([0, 0, 7, 3], 50)
    assert run(shell, script="echo note >&2; printf '0 5'")[1]["output"] == "note\n"


def test_at_the_deadline_a_program_ends_with_all_its_children(shell):
    script = r"""
        sleep 600 & echo $! > pids
        (setsid sleep 600 & echo $! >> pids)
        trap '' TERM; printf '0 1\n0 1 2'; sleep 600
    """
    front, _ = run(shell, Budget(seconds=1.5), script=f"cd {shlex.quote(str(Path.cwd()))}{script}")
    assert front.nodes.tolist() == [0, 1]  # the half line is no ring
    pids = list(map(int, Path("pids").read_text().split()))
    assert (len(pids), any(map(psutil.pid_exists, pids))) == (2, False)


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (r"printf '0\n\n0 4 4\n'", "line 3 of its output: The ring .* node 4 is there 2 times"),
        ("echo 0; echo best: 12", "line 2 of its output: 'best: 12' is no list of nodes"),
        ("echo 0 99999999999999999999999", "line 1 of its output"),
        ("echo 0; echo no licence >&2; exit 3", r"(?s)exited with status 3.*no licence"),
        ("kill -SEGV $$", "crashed"),
        ("true", "offered no ring.*flush"),
        ("yes | tr -d '\\n'", "flood of output with no line break"),
        ("yes >&2", "printed a flood"),
    ],
)
def test_a_failing_program_is_explained(shell, script, cause):
    with pytest.raises(SolverError, match=cause):
        run(shell, script=script)


def test_a_program_may_set_up_first_and_runs_from_its_copy():
    script = Path("a b;$(x).sh")
    script.write_text('#!/bin/sh\nsleep 1.2; echo "$1"; echo "$2" "$3" >&2; echo 0 1')
    script.chmod(0o755)
    [solver] = outside_solvers([], [("x", "'./a b;$(x).sh' {ready} {seconds} {{seed}}")])
    script.write_text("#!/bin/sh\nexit 1")
    _, record = run(solver, Budget(seconds=1))
    assert (record["output"], record["setup_seconds"] > 1.2) == ("1 {seed}\n", True)


FAULTY = """\
import ctypes, os
def search(task):
    task.offer([0, task.seed])
    if task.seed == 2: 1 / 0
    if task.seed == 3: ctypes.string_at(0)
    while task.seed == 4: pass
    while task.seed == 5: print("flood" * 1000)
"""


def test_each_fault_fails_its_run_alone_and_an_edit_is_never_mixed_in(ringstar):
    Path("mine.py").write_text(FAULTY)
    words = "compare --instances eil51 --evaluations 9 --runs 6 --workers 1 --out out --json"
    words = [*words.split(), "--algorithms", "seea,mine", "--solver", "mine=mine.py:search"]
    result = json.loads(ringstar(*words, "--patience", "2s", status=1).stdout)
    causes = [
        "line 4, in search: ZeroDivisionError",
        "line 5, in search: the solver crashed",
        "line 6, in search: the solver hangs",
        "the solver printed a flood",
    ]
    assert all(cause in said for cause, said in zip(causes, result["failed"], strict=True))
    assert [row["seed"] for row in result["indicators"] if row["algorithm"] == "mine"] == [1, 6]

    Path("mine.py").write_text("def search(task): task.offer([0])")
    again = ringstar(*words)
    assert "mine has been edited" in again.stderr
    assert "6 runs to make (6 more" in again.stderr
    rows = pd.DataFrame(json.loads(again.stdout)["indicators"]).query("algorithm == 'mine'")
    assert (len(rows), rows.epsilon_additive.nunique()) == (6, 1)

    Path("mine.py").write_text("open('ran', 'w')")
    assert "Unknown algorithm 'mine'" in ringstar(*words[:-2], status=2).stderr
    ringstar("assess", "out")
    ringstar("verify", "out")
    assert not Path("ran").exists()


def test_the_examples_in_one_batch(program):
    subprocess.run([program("cc"), "-o", "growing", EXAMPLES / "growing.c"], check=True)
    sizes = [5]

    def closure(task):
        task.offer(range(sizes.pop()))  # each run has its own copy

    result = rs.compare(
        "eil51",
        [closure, "climber", "pymoo", "c"],
        solvers={
            "climber": f"{EXAMPLES}/climber.py:search",
            "pymoo": f"{EXAMPLES}/pymoo_nsga2.py:search",
        },
        programs={"c": "./growing {instance} {seed}"},
        parameters={"pymoo": {"population": 20}, "climber": {"chnages": 2}},
        runs=2,
        evaluations=300,
        workers=1,
    )
    assert not result.failed
    gaps = result.indicators.groupby("algorithm").hypervolume_difference.mean()
    assert (len(gaps), gaps.idxmin(), gaps.idxmax()) == (4, "c", "closure")
    assert "eil51: climber never read its parameter 'chnages'." in result.warnings
    assert "pymoo" in (result.folder / "tables" / "summary.tex").read_text()


def test_a_programs_parameter_is_tuned(ringstar):
    Path("x.py").write_text("import sys\nfor n in range(int(sys.argv[1])): print(*range(n + 1))")
    own = "--program", f"x={shlex.quote(sys.executable)} -S x.py {{most}}", "--instances", "eil51"
    options = "--runs", 2, "--evaluations", 99, "--workers", 1
    ringstar("tune", "x", "--grid", "most=2,30", *own, *options, "--out", "tuned")
    winners = yaml.safe_load(Path("tuned/winners.yaml").read_text())
    assert winners["instances"] == {"eil51": {"x": {"most": 30}}}
    ringstar("compare", "--algorithms", "x", *own, "--config", "tuned/winners.yaml", "--dry-run")


def test_the_time_of_a_programs_children_is_counted(shell):
    busy = f"{shlex.quote(sys.executable)} -Sc 'import time\nwhile time.process_time() < 0.2: pass'"
    _, record = run(shell, script=f"({busy} &) | cat & {busy}; wait; echo 0")
    assert record["cpu_seconds"] - record["costing_cpu_seconds"] > 0.35
    [warning] = solver_warnings("x", [record | {"elapsed_seconds": 0.2}])
    assert warning.startswith("x used more than its one core")
    assert not solver_warnings("x", [record | {"elapsed_seconds": record["cpu_seconds"]}])
