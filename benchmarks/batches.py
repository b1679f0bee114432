"""The cost of running, assessing and restarting batches, and of outside solvers' offers."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import datetime
from itertools import cycle
from pathlib import Path

import numpy as np
import psutil

from benchmarks.common import COMMAND, command, report
from ringstar_cli.algorithms.outside.task import SolverTask
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.problem.front import Front
from ringstar_cli.storage.run_folder import open_run, run_files, run_folders
from ringstar_cli.storage.store import save_run
from ringstar_cli.tasks.solvers import outside_solvers
from ringstar_cli.tasks.task import Task
from ringstar_cli.workflows.load import load


def cores(_: object) -> None:
    """600 runs of 0.1 s on kroA100, timed from the command's start to its last run's end"""
    spans = {}
    for workers in (1, 2):
        with tempfile.TemporaryDirectory() as folder:
            launched = datetime.now().astimezone()
            usage = command(
                "compare",
                "--instances",
                "kroA100",
                "--time",
                "0.1s",
                "--runs",
                100,
                "--workers",
                workers,
                "--out",
                folder,
            )
            records = [open_run(run).record for run in run_folders(Path(folder))]
        last = max(datetime.fromisoformat(record["finished"]) for record in records)
        spans[workers] = (last - launched).total_seconds()
        searching = sum(record["elapsed_seconds"] for record in records) / workers
        share = searching / spans[workers]
        measured = f"{share:.0%} ({searching / usage.seconds:.0%} with tables and figures)"
        report(
            f"Core time spent searching, {workers} at a time",
            measured,
            "at least 85%",
            share >= 0.85,
        )
    speed_up = spans[1] / spans[2]
    report("Speed-up on two cores", f"{speed_up:.2f}", "at least 1.8", speed_up >= 1.8)


def _write_fronts(folder: Path, runs: int, points: int) -> None:
    """Four made-up algorithms, with fronts that cross each other along one curve."""
    rng = np.random.default_rng(0)
    for run in range(runs):
        ring = np.cumsum(rng.integers(1, 10, points))
        assignment = np.cumsum(rng.integers(1, 4 + np.arange(points) // 200))[::-1] + 1000 * (
            run % 4
        )
        front = Front(
            np.column_stack([ring, assignment]).astype(float),
            np.zeros(points, np.int16),
            np.arange(points + 1),
        )
        record = {"instance": "synthetic", "algorithm": "abcd"[run % 4], "seed": run // 4 + 1}
        save_run(folder / f"run{run}", run_files(front, record))


def assessing(_: object) -> None:
    """assess and plot on synthetic fronts of 50,000 points"""
    with tempfile.TemporaryDirectory() as name:
        _write_fronts(Path(name), 80, 50_000)
        assess, plot = command("assess", name), command("plot", name)
        page = (Path(name) / "report.html").stat().st_size / 1e6
    report(
        "Assessing 80 fronts",
        f"{assess.seconds:.1f} s, {assess.megabytes:,.0f} MB",
        "under 20 s, 2 GB",
        assess.seconds < 20 and assess.megabytes < 2000,
    )
    report(
        "Plotting them",
        f"{plot.seconds:.1f} s, page {page:.1f} MB",
        "under 30 s, 10 MB",
        plot.seconds < 30 and page < 10,
    )
    with tempfile.TemporaryDirectory() as name:
        _write_fronts(Path(name), 800, 50_000)
        growth = command("assess", name).seconds / assess.seconds
    report("Assessing 800 fronts", f"{growth:.1f} x the time of 80", "about 10 x", growth < 12)


def restart(_: object) -> None:
    """the same command again on a finished batch of 4,000 runs"""
    with tempfile.TemporaryDirectory() as folder:
        words = (
            "compare",
            "--instances",
            "eil51,kroA100",
            "--algorithms",
            "seea,nsga2",
            "--runs",
            1000,
            "--evaluations",
            20_000,
            "--out",
            folder,
        )
        command(*words)
        seconds = command(*words).seconds
    report("Finding nothing to do", f"{seconds:.1f} s", "under 5 s", seconds < 5)


def _offering(form: str) -> Callable[[SolverTask], None]:
    """A solver that only offers random rings, of all sizes alike, which it drew during set-up."""

    def setup(task: SolverTask) -> object:
        size = len(task.ring_costs)
        rings = [
            [0, *(1 + task.rng.permutation(size - 1)[: at % size]).tolist()] for at in range(10_000)
        ]
        if form == "bulk":
            return np.array([ring + [-1] * (size - len(ring)) for ring in rings])
        return rings if form == "lists" else list(map(np.array, rings))

    def search(task: SolverTask) -> None:
        while form == "bulk" and task.running():
            task.offer_many(task.prepared)
        rings = cycle(task.prepared)
        while task.running():
            task.offer(next(rings))

    search.__dict__["setup"] = setup
    return search


def offers(_: object) -> None:
    """an outside solver's offers per second on kroA100: random rings of 1 to 100 stops"""
    instance = load("kroA100")
    for form, what, target in (
        ("lists", "Single offers, as lists", 300_000),
        ("arrays", "Single offers, as arrays", 300_000),
        ("bulk", "Offers in bulk", 1_000_000),
    ):
        [solver] = outside_solvers([(form, _offering(form))])
        _, record = Task(instance, form, {}, Budget(seconds=2), 1, solver).run(Controls())
        rate = record["evaluations"] // 2
        report(what, f"{rate:,} a second", f"at least {target:,}", rate >= target)


def scheduler(_: object) -> None:
    """the most that a Dask scheduler's memory grows, with a 1,200-node matrix and one worker"""
    growth = {runs: _scheduler_growth(runs) for runs in (4, 200)}
    report("With 4 runs", f"{growth[4]:.0f} MB")
    report("With 200 runs", f"{growth[200]:.0f} MB", "the same", growth[200] < growth[4] + 20)


def _scheduler_growth(runs: int) -> float:
    from distributed import Client

    with tempfile.TemporaryDirectory() as folder:
        costs = np.random.default_rng(0).integers(1, 1000, (1200, 1200))
        np.savetxt(
            matrix := Path(folder, "matrix.csv"), (costs + costs.T) * (1 - np.eye(1200)), "%d", ","
        )
        contact = Path(folder, "scheduler.json")
        loopback = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"
        started = [
            psutil.Popen(
                [
                    sys.executable,
                    "-m",
                    "dask",
                    *f"{role} {loopback}".split(),
                    "--scheduler-file",
                    contact,
                ],
                stderr=subprocess.DEVNULL,
            )
            for role in ("scheduler --port 0", "worker --nthreads 1 --no-nanny")
        ]
        try:
            with Client(scheduler_file=contact) as client:
                client.wait_for_workers(1)
                address = client.scheduler.address
            before = peak = started[0].memory_info().rss
            words = f"compare --algorithms seea --time 10ms --runs {runs} --scheduler {address}"
            batch = subprocess.Popen(
                [*COMMAND, *words.split(), "--instances", matrix, "--out", Path(folder, "out")],
                stdout=subprocess.DEVNULL,
            )
            while batch.poll() is None:
                peak = max(peak, started[0].memory_info().rss)
                time.sleep(0.02)
            if batch.returncode:
                raise RuntimeError(f"ringstar {words} ended with {batch.returncode}")
        finally:
            for process in started:
                process.kill()
                process.wait()
    return float(peak - before) / 1e6
