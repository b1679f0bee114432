"""Rings as solvers hand them over, and what is wrong with those that are refused."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.algorithms.outside.costing import PADDING
from ringstar_cli.kernels.costs import costs_of
from ringstar_cli.problem.evaluation import breaches
from ringstar_cli.problem.instance import Instance


class InvalidRingError(ValueError):
    """An offer is no ring, or breaks a rule. `row` counts within a bulk offer."""

    def __init__(self, message: str, row: int = 0) -> None:
        super().__init__(message)
        self.row = row


class Offers(NamedTuple):
    """Ring i is `nodes[offsets[i]:offsets[i + 1]]`, but for any padding at its end."""

    nodes: NDArray[np.integer[Any]]
    offsets: NDArray[np.int64]
    padded: bool = False

    def ring(self, row: int) -> list[int]:
        """One of them."""
        ring = self.nodes[self.offsets[row] : self.offsets[row + 1]].tolist()
        while self.padded and ring and ring[-1] == PADDING:
            ring.pop()
        return ring


def offers_of(rings: Iterable[Any], instance: Instance) -> Offers:
    """From a table with a padded row per ring, or from rings of any lengths."""
    if isinstance(rings, np.ndarray) and rings.ndim == 2 and rings.dtype.kind in "iu":
        return Offers(rings.ravel(), np.arange(len(rings) + 1) * rings.shape[1], padded=True)
    arrays = []
    for row, ring in enumerate(rings):
        arrays.append(np.asarray(ring))
        if arrays[-1].ndim != 1 or arrays[-1].dtype.kind not in "iu":
            raise refusal(ring, instance, row)
    nodes = np.concatenate(arrays, dtype=np.int64) if arrays else np.zeros(0, np.int64)
    return Offers(nodes, np.cumsum([0, *map(len, arrays)], dtype=np.int64))


def refusal(ring: object, instance: Instance, row: int = 0) -> InvalidRingError:
    """The error for a ring that the kernels did not take."""
    ring = ring.tolist() if isinstance(ring, np.ndarray) else ring
    if isinstance(ring, Sequence) and not isinstance(ring, str):
        nodes = [node.item() if isinstance(node, np.generic) else node for node in ring]
        shown, cause = repr(nodes), _fault(nodes, instance)
    else:
        shown, cause = repr(ring), "a ring is a list or an array of nodes"
    shown = shown if len(shown) <= 60 else f"{shown[:57]}..."
    return InvalidRingError(f"The ring {shown} is invalid: {cause}.", row)


def _fault(ring: list[Any], instance: Instance) -> str:
    if not ring:
        return "it is empty, and must have at least the depot"
    for node in ring:
        if not isinstance(node, Integral) or isinstance(node, bool):
            return f"nodes are integers, not {type(node).__name__}"
        if not 0 <= int(node) < instance.size:
            return f"there is no node {node}; they count from 0 to {instance.size - 1}"
    if ring[0] != instance.depot:
        return f"it starts at {ring[0]}, not at the depot, {instance.depot}"
    if fault := _wrong_in_plan(ring, instance) if instance.rules.is_fleet else _repeat(ring):
        return fault
    return "; ".join(breaches(instance, np.array(ring, np.intp)))


def _repeat(ring: list[int]) -> str | None:
    [(node, count)] = Counter(ring).most_common(1)
    advice = "; leave out the return to the depot" if node == ring[0] == ring[-1] else ""
    return f"node {node} is there {count} times{advice}" if count > 1 else None


def _wrong_in_plan(plan: list[int], instance: Instance) -> str | None:
    depot, longest = instance.depot, costs_of(instance).longest_sequence
    if len(plan) > longest:
        return f"it has {len(plan):,} nodes, and this instance has room for {longest:,}"
    if len(plan) > 1 and (depot, depot) in pairwise([*plan, depot]):
        return "a route has no stop; put the depot once before each route, and not at the end"
    routes = [
        list(it) for is_depot, it in groupby(plan, lambda node: node == depot) if not is_depot
    ]
    for number, route in enumerate(routes, 1):
        if repeat := _repeat([depot, *route]):
            return f"on route {number}, {repeat}"
    return None
