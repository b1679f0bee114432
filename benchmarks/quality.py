"""`make bench-quality`: how close PILS comes to exact and reference fronts."""

import argparse
from argparse import Namespace
from functools import cache
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks import fleets, loops
from benchmarks.common import front_of, on_all_cores, outside, report, run_parts, search, seeds_of
from benchmarks.subsets import exact_front
from ringstar_cli.assessment.indicators import hypervolume_gap, shifts, union
from ringstar_cli.assessment.published import error_ratios
from ringstar_cli.inputs.generated import textbook
from ringstar_cli.planning.verification import Checker
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.storage.run_folder import FRONT
from ringstar_cli.tasks.task import default_seconds
from ringstar_cli.workflows.load import load

SECONDS = {
    "eil51": 1,
    "st70": 2,
    "kroA100": 3,
    "bier127": 5,
    "kroA150": 6,
    "kroA200": 12,
    "pr264": 18,
    "pr299": 30,
    "pr439": 42,
    "pr1002": 60,
}
LARGEST = ("pr439", "pr1002")
# TSPLIB's optimal tours, and by how much the front's end may pass them.
TOURS = {
    "ftv33": (1286, 0),
    "ry48p": (14422, 0),
    "ft53": (6905, 0),
    "ft70": (38673, 0),
    "ftv70": (1950, 0),
    "kro124p": (36230, 0),
    "ftv170": (2755, 0),
    "pr2392": (378032, 0.001),
    "pla7397": (23260728, 0.005),
}


def _reference(arguments: Namespace, name: str) -> Floats:
    folder = arguments.fronts / name
    path = folder / FRONT if folder.is_dir() else arguments.fronts / f"{name}.csv"
    return np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1))


@cache
def _front_alone(name: str, seconds: float, seed: int, workers: int) -> Front:
    """A run with the machine to itself, made once for all the parts that need it."""
    return search(load(name), "pils", seconds, seed, workers).front


def _standard_fronts(arguments: Namespace, name: str) -> list[Front]:
    seconds, seeds = SECONDS[name], seeds_of(arguments)
    if name in LARGEST:
        return [_front_alone(name, seconds, seed, 1) for seed in seeds]
    return on_all_cores(front_of, [(load(name), "pils", seconds, seed) for seed in seeds])


def _share_found(front: Floats, reference: Floats) -> float:
    return float(np.mean(shifts(front, reference) <= 0))


def _verified_beyond(instance: Instance, front: Front, reference: Floats) -> Floats:
    """The points that the reference does not cover, each checked by a full evaluation."""
    rows, checker = np.flatnonzero(shifts(reference, front.points) > 0), Checker(instance)
    for row in rows.tolist():
        if faults := list(
            checker.faults(front.ring(row), np.append(front.points[row], front.sizes[row]))
        ):
            raise RuntimeError(f"{instance.name}, row {row + 1}: {faults}")
    return front.points[rows]


def _or_worst(error: float | None) -> float:
    return np.inf if error is None else error


def fronts(arguments: Namespace) -> None:
    """medians over the seeds, on one core"""
    for name in arguments.instances:
        instance, reference = load(name), _reference(arguments, name)
        seconds, made = SECONDS[name], _standard_fronts(arguments, name)
        runs = [front.points for front in made]
        beyond = [_verified_beyond(instance, front, reference) for front in made]
        gap = median(hypervolume_gap(run, reference) for run in runs)
        found = median(_share_found(run, reference) for run in runs)
        measured = f"{gap:.1e}; {found:.1%} matched, {len(union(beyond)):,} beyond"
        report(f"{name}, {seconds} s: hypervolume gap", measured)
        errors = [error_ratios(name, run) for run in runs]
        medians = {
            measure: median(_or_worst(each[measure]) for each in errors) for measure in errors[0]
        }
        measured = " ".join(f"{error:.3f}%" for error in medians.values())
        report(
            "    above the tour and the weighted values", measured, "0%", max(medians.values()) <= 0
        )


def tours(arguments: Namespace) -> None:
    """the full tour at the default budget, on the TSPLIB files under --outside"""
    for name, (optimum, allowed) in TOURS.items():
        for instance in map(load, outside(arguments, f"{name}.*tsp")):
            seconds = default_seconds(instance.size)
            seeds = seeds_of(arguments)[: 2 if allowed else None]
            made = on_all_cores(front_of, [(instance, "pils", seconds, seed) for seed in seeds])
            excess = [front.points[-1, 0] / optimum - 1 for front in made]
            measured = f"{median(excess):.3%} above; the worst of {len(made)}, {max(excess):.3%}"
            report(f"{name}, {seconds:g} s", measured, f"{allowed:.1%}", median(excess) <= allowed)


def small(_: Namespace) -> None:
    """the exact front in 1 s, on 100 instances of 12 to 20 nodes"""
    for what, town_counts in (("Uniform", (0,)), ("Clustered", (2, 3, 4, 5, 6))):
        instances = [
            textbook(20 - seed % 3 * (seed % 5), town_counts[seed % len(town_counts)], seed)
            for seed in range(50)
        ]
        made = on_all_cores(front_of, [(each, "pils", 1, 1) for each in instances])
        exact = sum(
            np.array_equal(front.points, exact_front(each))
            for each, front in zip(instances, made, strict=True)
        )
        report(what, f"{exact} of 50", "50", exact == 50)


def clusters(arguments: Namespace) -> None:
    """a few dense clusters far apart: 10 s against the union of all seeds and a run of 40 s"""
    for size, count in ((200, 4), (250, 6), (300, 8)):
        instance = textbook(size, count, 0)
        jobs = [(instance, "pils", 10 if seed else 40, seed) for seed in (0, *seeds_of(arguments))]
        longer, *runs = (front.points for front in on_all_cores(front_of, jobs))
        reference = union([longer, *runs])
        gaps = [hypervolume_gap(run, reference) for run in runs]
        found = median(_share_found(run, reference) for run in runs)
        report(
            f"{size} nodes in {count} clusters",
            f"gap {median(gaps):.1e}, worst {max(gaps):.1e}; {found:.1%} matched",
        )


def cores(arguments: Namespace) -> None:
    """the median gap of two cores in 60% of the time, against that of one; twice the seeds"""
    for name in filter(LARGEST.__contains__, arguments.instances):
        reference, seconds = _reference(arguments, name), SECONDS[name]
        one, two = (
            median(
                hypervolume_gap(_front_alone(name, time, seed, workers).points, reference)
                for seed in range(1, 2 * arguments.seeds + 1)
            )
            for time, workers in ((seconds, 1), (0.6 * seconds, 2))
        )
        report(name, f"two cores {two:.2e}, one {one:.2e}", "no larger", two <= one)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--fronts",
        type=Path,
        default=Path(__file__).parents[1] / "results" / "fronts",
        help="a file NAME.csv or a run folder NAME for each instance",
    )
    parser.add_argument("--instances", nargs="+", choices=list(SECONDS), default=list(SECONDS))
    parser.add_argument("--seeds", type=int, default=5)
    parts = fronts, cores, tours, small, clusters, loops.mixed, loops.towns, loops.city
    large = loops.scale, loops.cover
    with_fleets = fleets.small_fleets, fleets.school_buses, fleets.cvrp, fleets.school_district
    run_parts({part.__name__: part for part in (*parts, *large, *with_fleets)}, parser)
