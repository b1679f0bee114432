"""The parts of `make bench-quality` that go beyond the textbook problem."""

import json
import tempfile
import time
from argparse import Namespace
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

import ringstar_cli as rs
from benchmarks.common import (
    Usage,
    command,
    flags,
    front_of,
    on_all_cores,
    outside,
    report,
    seeds_of,
    town_files,
)
from benchmarks.generated import with_mixed_rules
from benchmarks.subsets import exact_front
from ringstar_cli.assessment.indicators import bounds_of, hypervolume, union
from ringstar_cli.errors import InputError
from ringstar_cli.inputs.generated import town
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats


def gap_of(front: Floats, reference: Floats) -> float:
    """These fronts start far from zero, so each cost is scaled by the reference's range."""
    bounds = bounds_of([reference])
    return 1 - hypervolume(bounds.scaled(front)) / hypervolume(bounds.scaled(reference))


def _read(folder: Path) -> Instance:
    return replace(rs.load(folder / "stops.csv", **town_files(folder)), name=folder.name)


def _short_runs(
    arguments: Namespace, instance: Instance, seconds: int, longer: int
) -> list[Floats]:
    """The points of one long run, and then of a short one for each seed."""
    seeds = 0, *seeds_of(arguments)
    jobs = [(instance, "pils", seconds if seed else longer, seed) for seed in seeds]
    return [front.points for front in on_all_cores(front_of, jobs)]


def _report_gaps(what: str, runs: list[Floats], reference: Floats, target: float) -> None:
    gaps = [gap_of(run, reference) for run in runs]
    measured = f"gap {median(gaps):.1e}, worst {max(gaps):.1e}; {len(reference):,} points"
    report(what, measured, f"{target:.0e}", median(gaps) <= target)


def mixed(_: Namespace) -> None:
    """the exact front in 1 s, on 200 instances of 10 to 14 stops with random mixes of the rules"""
    instances = [with_mixed_rules(14 - seed % 3 * 2, seed % 2 * 3, seed) for seed in range(200)]
    truths = [exact_front(each) for each in instances]
    made = on_all_cores(points_if_any, zip(instances))
    wrong = [
        each.name
        for each, points, truth in zip(instances, made, truths, strict=True)
        if not np.array_equal(points, truth)
    ]
    ringless = sum(len(truth) == 0 for truth in truths)
    measured = f"{200 - len(wrong)} of 200; {ringless} have no ring {' '.join(wrong)}"
    report("Uniform and clustered", measured, "200", not wrong)


def points_if_any(instance: Instance) -> Floats:
    """Those of a run of 1 s; none if it is refused or finds no ring."""
    try:
        return front_of(instance, "pils", 1, 1).points
    except InputError:
        return np.zeros((0, 2))


def towns(arguments: Namespace) -> None:
    """10 s against the union of all seeds, a run of 50 s, and a town's own `front.csv`"""
    cases: list[tuple[Instance, list[Floats]]] = [(town(60, 300, 1), []), (town(150, 1000, 1), [])]
    for folder in (path.parent for path in outside(arguments, "walks.csv")):
        fronts = [np.loadtxt(file, delimiter=",", skiprows=1) for file in folder.glob("front.csv")]
        cases.append((_read(folder), fronts))
    for instance, given in cases:
        longer, *runs = _short_runs(arguments, instance, 10, 50)
        what = f"{instance.name}, {instance.size} stops"
        _report_gaps(what, runs, union([longer, *runs, *given]), 5e-5)


def city(arguments: Namespace) -> None:
    """20 s against a run of ten minutes, on a folder with `buildings.csv`, or a generated city"""
    with tempfile.TemporaryDirectory() as name:
        found, scratch = outside(arguments, "buildings.csv"), Path(name)
        folder = found[0].parent if found else written(town(161, 23_370, 1), scratch)
        longer, *runs = _short_runs(arguments, _read(folder), 20, 600)
        reading = folder / "stops.csv", *flags(town_files(folder))
        usage = command("solve", *reading, "--time", "20s", "--out", scratch / "run")
    _report_gaps(folder.name if found else "Generated", runs, longer, 1e-4)
    report("    a whole solve", f"{usage.megabytes:,.0f} MB", "1 GB", usage.megabytes < 1000)


def scale(_: Namespace) -> None:
    """a whole solve of 10 s with 2,000 stops, one-way drives and a walking limit"""
    _whole_solve("--max-walk", 20, 200, "10ms")  # only compiles
    small_wait, small = _whole_solve("--max-walk", 2000, 20_000, "10s")
    wait, usage = _whole_solve("--max-walk", 2000, 200_000, "10s")
    measured = f"searching after {wait:.1f} s; {usage.megabytes:,.0f} MB"
    report("200,000 places", measured, "30 s, 2 GB", wait <= 30 and usage.megabytes < 2000)
    growth = wait / small_wait, usage.megabytes / small.megabytes
    measured = "{:.1f} x the set-up, {:.1f} x the memory".format(*growth)
    report("    against 20,000", measured, "12 x", max(growth) <= 12)


def cover(_: Namespace) -> None:
    """a whole solve of 10 s for coverage, with 2,000 stops, 200,000 places and one-way drives"""
    _whole_solve("--cover", 20, 200, "10ms")  # only compiles
    wait, usage = _whole_solve("--cover", 2000, 200_000, "10s")
    report("Searching after", f"{wait:.1f} s", "30 s", wait <= 30)
    report("The whole command", f"{usage.seconds:.1f} s", "60 s", usage.seconds <= 60)
    report("Memory", f"{usage.megabytes:,.0f} MB", "2 GB", usage.megabytes < 2000)


def _whole_solve(walk_flag: str, stops: int, places: int, budget: str) -> tuple[float, Usage]:
    """The seconds until the search begins, and what all of the command takes."""
    instance = town(stops, places, 1)
    with tempfile.TemporaryDirectory() as name:
        folder = written(instance, Path(name))
        reading = *flags(town_files(folder)), walk_flag, instance.rules.max_walk
        start, out = time.time(), folder / "run"
        usage = command("solve", folder / "stops.csv", *reading, "--time", budget, "--out", out)
        started = json.loads((out / "run.json").read_text())["started"]
    return datetime.fromisoformat(started).timestamp() - start, usage


def written(instance: Instance, folder: Path) -> Path:
    """A generated town as the files that a user would have."""
    assert instance.places is not None
    homes: list[Any] = [instance.places.coordinates, instance.weights]
    tables: dict[tuple[str, str], Any] = {
        ("stops", "x,y"): instance.coordinates,
        ("homes", "x,y,people"): np.column_stack(homes),
        ("drives", ""): instance.ring_matrix,
    }
    for (name, header), table in tables.items():
        np.savetxt(folder / f"{name}.csv", table, "%.9g", ",", header=header, comments="")
    return folder
