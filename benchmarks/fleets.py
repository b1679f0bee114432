"""The parts of `make bench-quality` with several vehicles."""

import csv
import re
import tempfile
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from statistics import mean, median

import numpy as np

import ringstar_cli as rs
from benchmarks.all_plans import fleet_front
from benchmarks.common import (
    command,
    flags,
    front_of,
    on_all_cores,
    outside,
    report,
    seeds_of,
    town_files,
)
from benchmarks.generated_fleets import district, small_fleet
from benchmarks.loops import gap_of, points_if_any, written
from ringstar_cli.assessment.indicators import union
from ringstar_cli.problem.metrics import Floats

_SECONDS, _LONGER_SECONDS = 30, 60
_DISTRICT_TIMES = "10s", "60s", "10m"
# The model of Sciortino, Lewis and Thompson, in seconds.
_SCHOOL_BUS = {"start": "any", "max_route": 2700, "stop_cost": 15, "boarding_cost": 5}


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def small_fleets(_: Namespace) -> None:
    """the exact front in 1 s, on 200 fleets with 6 to 9 stops and random mixes of all rules"""
    instances = [small_fleet(9 - seed % 4, seed) for seed in range(200)]
    truths = on_all_cores(fleet_front, zip(instances))
    made = on_all_cores(points_if_any, zip(instances))
    wrong = [
        each.name
        for each, points, truth in zip(instances, made, truths, strict=True)
        if not np.array_equal(points.round(9), truth)
    ]
    planless = sum(len(truth) == 0 for truth in truths)
    measured = f"{200 - len(wrong)} of 200; {planless} have no plan {' '.join(wrong)}"
    report("Against all plans", measured, "200", not wrong)


def school_buses(arguments: Namespace) -> None:
    """30 s on the towns of `fleets.csv`, against all seeds, a run of 60 s and `fleet_front.csv`"""
    for table in outside(arguments, "fleets.csv"):
        for row in _rows(table):
            folder, published = table.parent / row["town"], float(row["published_seconds"])
            fleet = {"vehicles": row["vehicles"], "capacity": row["capacity"], "share_stops": True}
            town = rs.load(folder / "stops.csv", **town_files(folder), **_SCHOOL_BUS, **fleet)
            jobs = [(town, "pils", _SECONDS, seed) for seed in seeds_of(arguments)]
            fronts = on_all_cores(front_of, [(town, "pils", _LONGER_SECONDS, 0), *jobs])
            longer, *runs = (front.points for front in fronts)
            paths = folder.glob("fleet_front.csv")
            given = [np.loadtxt(path, delimiter=",", skiprows=1) for path in paths]
            _report_town(row["town"], published, runs, union([longer, *runs, *given]))


def _report_town(name: str, published: float, runs: list[Floats], reference: Floats) -> None:
    ends, gaps = [run[0, 0] for run in runs], [gap_of(run, reference) for run in runs]
    measured = ", ".join(f"{end:g}" for end in ends)
    report(f"{name}: the short end", measured, f"{published:g}", max(ends) <= published)
    measured = f"gap {median(gaps):.1e}, worst {max(gaps):.1e}; {len(reference):,} points"
    report("    the front", measured, "1e-03", max(gaps) <= 1e-3)


def cvrp(arguments: Namespace) -> None:
    """30 s on each `.vrp` file beside a `best_known.csv`, and as long for PyVRP"""
    excesses = []
    for table in outside(arguments, "best_known.csv"):
        for row in _rows(table):
            path, best = table.with_name(f"{row['instance']}.vrp"), float(row["best_known"])
            ours, theirs = on_all_cores(_routed, [(path, False), (path, True)])
            excesses.append((ours / best - 1, theirs / best - 1))
            report(row["instance"], f"{ours:,.0f}, PyVRP {theirs:,.0f}; best known {best:,.0f}")
    if excesses:
        ours, theirs = map(mean, zip(*excesses, strict=True))
        measured = f"{ours:.2%}, PyVRP {theirs:.2%}"
        report("Mean excess over the best known", measured, "no more", ours <= theirs)


def _routed(path: Path, by_pyvrp: bool) -> float:
    if by_pyvrp:
        from pyvrp import read, solve
        from pyvrp.stop import MaxRuntime

        data = read(path, round_func="round")
        return float(solve(data, MaxRuntime(_SECONDS), seed=1, collect_stats=False).cost())
    [capacity] = re.findall(r"CAPACITY\s*:\s*(\d+)", path.read_text())
    instance = rs.load(path, capacity=capacity, max_walk=0)
    return float(front_of(instance, "pils", _SECONDS, 1).points[0, 0])


def school_district(_: Namespace) -> None:
    """whole solves of 10 s and 60 s with 2,000 stops and 10,000 pupils, against ten minutes"""
    instance = district(2000, 10_000, 1)
    rules = _SCHOOL_BUS | {"capacity": instance.rules.capacity, "max_walk": instance.rules.max_walk}
    with tempfile.TemporaryDirectory() as name:
        folder = written(replace(instance, weights=np.ones(instance.place_count)), Path(name))
        words = "solve", folder / "stops.csv", *flags(town_files(folder) | rules), "--share-stops"
        usages = [command(*words, "--time", it, "--out", folder / it) for it in _DISTRICT_TIMES]
        results = [rs.load_run(folder / it) for it in _DISTRICT_TIMES]
        is_valid = rs.verify(folder / _DISTRICT_TIMES[0]).ok
    first, short, long = (each.to_frame().to_numpy()[:, :2] for each in results)
    measured = f"{len(first):,} plans, the shortest with {len(results[0].ring(0).routes)} buses"
    report("After 10 s", measured, "valid", is_valid)
    gap, excess = gap_of(short, long), short[0, 0] / long[0, 0] - 1
    report("After 60 s", f"gap {gap:.2%}; short end {excess:+.2%}", "2%", max(gap, excess) <= 0.02)
    measured = f"{usages[1].seconds:.0f} s, {usages[1].megabytes:,.0f} MB"
    report("    the whole solve", measured, "1 GB", usages[1].megabytes < 1000)
