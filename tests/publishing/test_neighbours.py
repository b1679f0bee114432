"""The landscape of a front, against trying every move and every weight."""

from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from publishing.neighbours import landscape_of, supported
from ringstar_cli.storage.run_folder import open_run
from tests.support import matrices


@pytest.fixture(scope="module")
def eil51():
    return open_run(Path(__file__).parents[2] / "results/fronts/eil51")


def length(legs, ring):
    return legs[ring, ring[1:] + ring[:1]].sum()


def moved(legs, ring):
    """The rings that one remove, one cheapest insert or one 2-opt leads to."""
    for at in range(1, len(ring)):
        yield ring[:at] + ring[at + 1 :]
    for node in set(range(len(legs))) - set(ring):
        tried = [[*ring[:at], node, *ring[at:]] for at in range(1, len(ring) + 1)]
        yield min(tried, key=lambda each: length(legs, each))
    for first, last in combinations(range(1, len(ring)), 2):
        yield ring[:first] + ring[first : last + 1][::-1] + ring[last + 1 :]


def test_groups_are_those_that_every_move_of_every_ring_gives(eil51):
    instance, front = eil51.instance(), eil51.front().take(np.arange(120))
    legs, _ = matrices(instance)
    rings = [front.ring(row).tolist() for row in range(len(front))]
    row_of = {frozenset(ring): row for row, ring in enumerate(rings)}
    joined = np.zeros((len(rings), len(rings)), bool)
    for row, ring in enumerate(rings):
        for other in moved(legs, ring):
            found = row_of.get(frozenset(other))
            if found is not None and length(legs, other) == front.points[found, 0]:
                joined[row, found] = True
    count, groups = connected_components(joined, directed=False)
    assert 1 < count < len(rings)
    assert landscape_of(instance, front).group.tolist() == groups.tolist()


def test_a_supported_point_is_best_for_some_weights(eil51):
    points = eil51.points()
    best = np.zeros(len(points), bool)
    for left, right in combinations(points, 2):
        sums = points @ [left[1] - right[1], right[0] - left[0]]
        best |= sums == sums.min()
    assert supported(points).tolist() == best.tolist()
