"""The cost of an evaluation, in a unit that scales with the machine and the instance."""

from statistics import median
from time import thread_time

import numpy as np

from benchmarks.common import report, search
from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.kernels.costs import Costs, costs_of
from ringstar_cli.kernels.rng import Rng, below, seeded
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.state import Int32s
from ringstar_cli.workflows.load import load

MOST_PASSES = 20
_TIMED_COSTS = 200_000_000  # in one timing of passes


@kernel
def _make_passes(costs: Costs, nearest: Int32s, rng: Rng, count: int) -> int:
    """A pass adds up what all places would pay if a random node joined the ring."""
    total = 0
    for _ in range(count):
        row = costs.serve[below(rng, costs.size)]
        for place in range(len(nearest)):
            total += min(nearest[place], row[place])
    return total


def pass_seconds(costs: Costs) -> float:
    """The processor time of one vectorised pass over a row of costs."""
    nearest, count, times = costs.serve[costs.depot].copy(), _TIMED_COSTS // costs.size, []
    for seed in range(5):
        start = thread_time()
        _make_passes(costs, nearest, seeded(seed), count)
        times.append((thread_time() - start) / count)
    return median(times)


def passes(_: object) -> None:
    """passes over a row of costs per evaluation; 1 s per 100 nodes, medians of three seeds"""
    instances = [load(name) for name in ("kroA100", "pr439", "pr1002")]
    units = np.array([pass_seconds(costs_of(instance)) for instance in instances])
    report(
        "A pass on kroA100, pr439 and pr1002", " ".join(f"{1e9 * it:6.1f}" for it in units) + " ns"
    )
    for name in ("ibmols", "pils", "seea", "nsga2", "ibea"):
        times = []
        for instance in instances:
            outcomes = [search(instance, name, instance.size / 100, seed) for seed in (1, 2, 3)]
            times.append(median(each.cpu_seconds / each.evaluations for each in outcomes))
        counts = times / units
        measured = " ".join(f"{count:6.1f}" for count in counts)
        report(title_of(name), measured, f"at most {MOST_PASSES}", counts.max() <= MOST_PASSES)
