"""Generated instances, and the exact front of a small one by dynamic programming over subsets."""

from typing import Any

import numpy as np
from numba import njit

from ringstar_cli.problem.front import nondominated_rows
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.metrics import Floats


def generate(size: int, towns: int, seed: int) -> Instance:
    """Sites spread over a square of side 10,000, or with `towns`, in that many tight clusters."""
    rng = np.random.default_rng([size, towns, seed])
    places = rng.uniform(0, 10_000, (size, 2))
    if towns:
        town = rng.integers(towns, size=size)
        places = places[town] + rng.normal(size=(size, 2)) * rng.uniform(50, 250, towns)[town, None]
    return Instance(
        f"towns{towns}-{size}-{seed}", numbered(size), metric="EUC_2D", coordinates=places.round()
    )


def exact_front(instance: Instance) -> Floats:
    """From Held and Karp's shortest tour of every subset. The depot must be node 0."""
    nodes = np.arange(instance.size)
    costs = instance.ring_costs(nodes[:, None], nodes[None, :]).astype(np.int32)
    points = _all_subsets(costs)
    return np.asarray(points[nondominated_rows(points)], float)


@njit
def _all_subsets(costs: Any) -> Any:
    count = len(costs) - 1
    path = np.full((1 << count, count), 1 << 29, np.int32)  # [subset, last node]: from the depot
    nearest = np.empty((1 << count, count), np.int32)
    points = np.zeros((1 << count, 2), np.int64)
    nearest[0] = costs[0, 1:]
    points[0, 1] = nearest[0].sum()
    for subset in range(1, 1 << count):
        ring, member = 1 << 29, 0
        for last in range(count):
            if subset >> last & 1:
                rest, member = subset ^ 1 << last, last
                best = costs[0, last + 1] if rest == 0 else 1 << 29
                for previous in range(count):
                    best = min(best, path[rest, previous] + costs[last + 1, previous + 1])
                path[subset, last] = best
                ring = min(ring, best + costs[0, last + 1])
        for node in range(count):
            nearest[subset, node] = min(
                nearest[subset ^ 1 << member, node], costs[member + 1, node + 1]
            )
        points[subset, 0], points[subset, 1] = ring, nearest[subset].sum()
    return points
