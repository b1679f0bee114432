"""`make bench`: the speed of the kernels, of starting and reading, and of batches."""

import argparse
import os
import tempfile
from statistics import median

from benchmarks import batches, notes, passes, reading, waiting
from benchmarks.baseline import run_baseline
from benchmarks.common import command, report, run_parts, search
from ringstar_cli.algorithms.registry import ALGORITHMS, PAPER_ALGORITHMS, title_of
from ringstar_cli.assessment.indicators import bounds_of, hypervolume
from ringstar_cli.workflows.load import load

FLOORS = {"ibmols": 300, "seea": 200, "nsga2": 100, "ibea": 50}


def rates(_: object) -> None:
    """evaluations per second on kroA100 and hypervolume after 2 s; medians of three seeds"""
    instance, speeds, fronts = load("kroA100"), {}, {}
    for seed in (1, 2, 3):
        results = {"pymoo": run_baseline(instance, 2, seed)}
        for name in ALGORITHMS:
            outcome = search(instance, name, 2, seed)
            results[name] = outcome.evaluations / outcome.elapsed_seconds, outcome.front.points
        for name, (rate, front) in results.items():
            speeds[name, seed], fronts[name, seed] = rate, front
    bounds = bounds_of(list(fronts.values()))
    baseline = median(speeds["pymoo", seed] for seed in (1, 2, 3))
    for name in ("pymoo", *ALGORITHMS):
        rate = median(speeds[name, seed] for seed in (1, 2, 3))
        volume = median(hypervolume(bounds.scaled(fronts[name, seed])) for seed in (1, 2, 3))
        measured = f"{rate:>10,.0f}/s {rate / baseline:6,.0f} x  hypervolume {volume:.4f}"
        floor = FLOORS.get(name)
        report(
            title_of(name),
            measured,
            f"{floor} x" if floor else "",
            rate >= floor * baseline if floor else None,
        )


def scaling(_: object) -> None:
    """nanoseconds per evaluation on kroA100, pr264, pr439 and pr1002, with 1 s per 100 nodes"""
    instances = [load(name) for name in ("kroA100", "pr264", "pr439", "pr1002")]
    for name in FLOORS:
        outcomes = [search(instance, name, instance.size / 100) for instance in instances]
        times = [1e9 * outcome.elapsed_seconds / outcome.evaluations for outcome in outcomes]
        growth = times[-1] / times[0]
        report(
            title_of(name),
            f"{' '.join(f'{each:6,.0f}' for each in times)}  {growth:.1f} x",
            "at most 10 x",
            growth <= 10.02,
        )


def clock(_: object) -> None:
    """how late a timed run ends, and the cost of its trace; the worst of all algorithms"""
    for name, seconds in (("eil51", 0.1), ("pr264", 0.3), ("pr1002", 0.1), ("pr1002", 1.0)):
        outcomes = [search(load(name), algorithm, seconds) for algorithm in ALGORITHMS]
        late = max(abs(outcome.elapsed_seconds - seconds) for outcome in outcomes)
        trace = max(outcome.trace_seconds for outcome in outcomes) / seconds
        report(
            f"{name}, {seconds} s",
            f"{1000 * late:.1f} ms late, trace {trace:.2%}",
            "10 ms, 1%",
            late <= 0.01 and trace < 0.01,
        )


def memory(_: object) -> None:
    """peak memory of a whole solve command on pr1002, 30 s"""
    for name in ("seea", "acs", "pils"):
        with tempfile.TemporaryDirectory() as folder:
            usage = command(
                "solve", "pr1002", "--algorithm", name, "--time", "30s", "--out", folder
            )
        report(title_of(name), f"{usage.megabytes:,.0f} MB", "under 1 GB", usage.megabytes < 1000)


def start(_: object) -> None:
    """start-up and first compilation, as whole commands"""
    seconds = median(command("--help").seconds for _ in range(7))
    report("ringstar --help", f"{seconds:.2f} s", "under 0.3 s", seconds < 0.3)
    for what, algorithms in (("the paper's six", ",".join(PAPER_ALGORITHMS)), ("PILS", "pils")):
        with tempfile.TemporaryDirectory() as cache:
            words = (
                "compare",
                "--instances",
                "eil51",
                "--algorithms",
                algorithms,
                "--evaluations",
                9,
                "--dry-run",
            )
            cold, warm = (
                command(*words, environment=os.environ | {"RINGSTAR_CACHE": cache}).seconds
                for _ in range(2)
            )
        report(
            f"Compiling {what}",
            f"{cold:.0f} s, then {warm:.1f} s from the cache",
            "under 60 s",
            cold < 60,
        )


if __name__ == "__main__":
    parts = (
        *(rates, scaling, passes.passes, clock, notes.clock_notes, memory, start),
        *(waiting.waiting, reading.reading, reading.costs),
        *(batches.cores, batches.assessing, batches.restart, batches.offers, batches.scheduler),
    )
    run_parts({part.__name__: part for part in parts}, argparse.ArgumentParser(description=__doc__))
