"""An instance's costs as plain arrays in the user's units: what an outside solver is told."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.reach import MAX_WALKS, choices, preference, reach

Array = TypeVar("Array", bound=NDArray[Any])

_VECTORS = 64  # ranks that one turn of the vectorised loop takes; rows are padded to it
_BLOCK = 100_000  # costs at a time


class AssignmentLinks(NamedTuple):
    """Every pair of a place and a stop that it may use, by stop, with the assignment cost."""

    places: NDArray[np.int32]
    stops: NDArray[np.int32]
    costs: Floats


@dataclass(frozen=True)
class Tables:
    """`inf` is a link that cannot be used. The first three are read-only."""

    ring: Floats  # [from, to], without stop costs
    assignment: Floats | None  # [place, stop]; None if there are links, and it would be huge
    links: AssignmentLinks | None  # None if every place can use every stop
    # Without links, a place's best stop is found by ranks: four times as many fit a vector.
    ranks: NDArray[np.int16]  # [stop, place]: 0 for the place's cheapest stop
    ranked_costs: Floats  # [place, rank]


@lru_cache(maxsize=1)
def tables_of(instance: Instance) -> Tables:
    """The tables, from the instance's own definitions of its costs."""
    size, places = instance.size, instance.place_count
    ring = _table(instance.ring_costs, size, size)
    if instance.lacks_walks:
        fits = size * places <= MAX_WALKS
        matrix = _table(instance.assignment_costs, places, size) if fits else None
        return Tables(ring, matrix, _links(instance), np.zeros((0, 0), np.int16), np.zeros((0, 0)))
    own_parts = instance.places, instance.weights, instance.assignment_matrix
    is_ring = all(part is None for part in own_parts)
    assignment = ring if is_ring else _table(instance.assignment_costs, places, size)
    ranks = np.zeros((size, math.ceil(places / _VECTORS) * _VECTORS), np.int16)
    for block in _blocks(places, size):
        ranks[np.argsort(assignment[block]), block[:, None]] = np.arange(size)
    return Tables(ring, assignment, None, ranks, np.sort(assignment))


@lru_cache(maxsize=1)
def nearest_stops(instance: Instance) -> list[NDArray[np.int32]]:
    """Per place, the stops from which it would ride. It takes the first that is in use."""
    links = reach(instance)
    if instance.cover_limit is not None:
        links = links.where(links.costs <= instance.cover_limit)
    order = np.lexsort((links.columns, preference(instance, links), links.rows))
    return np.split(_frozen(links.columns[order].astype(np.int32)), links.offsets[1:-1])


def weights_of(instance: Instance) -> Floats:
    """Each place's weight, read-only."""
    weights = 1.0 if instance.weights is None else instance.weights
    return np.broadcast_to(weights, instance.place_count)


def _blocks(rows: int, columns: int) -> list[NDArray[np.intp]]:
    return np.array_split(np.arange(rows), min(1 + rows * columns // _BLOCK, rows))


def _table(cost: Any, rows: int, columns: int) -> Floats:
    table = np.empty((rows, columns))
    for block in _blocks(rows, columns):
        table[block] = cost(block[:, None], np.arange(columns)[None, :])
    return _frozen(table)


def _links(instance: Instance) -> AssignmentLinks:
    walks = choices(instance)
    order = np.argsort(walks.columns, kind="stable")
    places, stops = (each[order].astype(np.int32) for each in (walks.rows, walks.columns))
    costs = instance.weighted(places, instance.walk_costs(walks.costs[order]))
    return AssignmentLinks(_frozen(places), _frozen(stops), _frozen(costs))


def _frozen(array: Array) -> Array:
    """A view of a read-only array cannot be made writable again."""
    array.flags.writeable = False
    return array.view()
