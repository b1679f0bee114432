"""The ways to split a node on one whole number: at most a value, or more.

Splitting on a place's cost asks whether the ring comes within some distance of it. That decides
more than any one stop does, for which the next solution would only take a neighbour.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ringstar_cli.exact.climbs import entries_row
from ringstar_cli.exact.node import NEARLY, Node
from ringstar_cli.exact.propagation import longest_ring, must_visit
from ringstar_cli.exact.sets import sets_of_places
from ringstar_cli.exact.target import Target

_PLACES, _CLUSTERS, _STOPS, _LINKS = 6, 10, 6, 30  # the most of each that are considered
_WHOLE, _WHOLE_ENTRIES = 1e-4, 0.01  # so near a whole number, a column or a cluster is not split
_UNUSED_LINK = 1e-18  # its weight, so that unused links still rank by their cost


class Split(NamedTuple):
    """A column or a cluster, and the most that it is in the first child."""

    column: int
    value: float
    key: tuple[str | int, ...] = ("",)  # its kind and what it stands for, the same in any node
    moves: tuple[float, float] = (1, 1)  # how far the latest solution is from each child
    is_first: bool = True  # of its kind

    @property
    def kind(self) -> str | int:
        """Splits of one kind share a record until each has its own."""
        return self.key[0]


def splits_of(node: Node) -> list[Split]:
    """Splits that cut the latest solution off."""
    parts = node.values % 1
    doubt = np.minimum(parts, 1 - parts) * (node.low < node.high)
    lengths = node.problem.link[node.tail, node.head] + 1
    splits = _place_splits(node) + _cluster_splits(node)
    for kind, first, scores, most in (
        ("count", node.count, doubt[[node.count]], 1),
        ("stop", 0, doubt[node.y], _STOPS),
        ("link", node.x.start, doubt[node.x] * np.sqrt(lengths), _LINKS),
    ):
        for rank, at in enumerate(np.argsort(-scores, kind="stable")[:most].tolist()):
            if doubt[column := first + at] > _WHOLE:
                ends = (int(node.tail[at]), int(node.head[at])) if kind == "link" else (at,)
                moves = parts[column], 1 - parts[column]
                splits.append(
                    Split(
                        column, node.values[column] // 1, (kind, *ends), moves, is_first=rank == 0
                    )
                )
    return splits


def any_split(node: Node) -> Split:
    """A free stop, or else the dearest free link, of the latest solution if possible."""
    is_free = node.low < node.high
    if is_free[node.y].any():
        return Split(int(np.where(is_free, node.values, -1)[node.y].argmax()), 0.0)
    lengths = node.problem.link[node.tail, node.head] + 1
    merit = np.where(is_free[node.x], lengths * (node.values[node.x] + _UNUSED_LINK), -1)
    return Split(node.x.start + int(merit.argmax()), 0.0)


def _place_splits(node: Node) -> list[Split]:
    """For a few places in different parts, the cost that changes the most on both sides."""
    sets, high = sets_of_places(node), node.high[node.w]
    widths = np.diff(np.column_stack([np.minimum(sets.costs, high[:, None]), high]), axis=1)
    rise = np.cumsum(sets.visited * widths, axis=1)
    fall = np.cumsum(((1 - sets.visited) * widths)[:, ::-1], axis=1)[:, ::-1]
    is_split = (widths > 0) & (abs(sets.visited - 0.5) < 0.5 - _WHOLE)
    scores = rise * fall * (is_split & (sets.costs >= node.low[node.w, None]))
    splits: list[Split] = []
    taken = np.zeros(node.problem.size, bool)
    for place in np.argsort(-scores.max(axis=1), kind="stable").tolist():
        at = scores[place].argmax()
        if scores[place, at] == 0 or len(splits) == _PLACES:
            break
        near = node.problem.nearest[place, : at + 1]
        near = near[node.values[near] > NEARLY]
        if not taken[near].all():
            taken[near], moves = True, (fall[place, at], rise[place, at])
            key = "place", place
            splits.append(
                Split(node.w.start + place, sets.costs[place, at], key, moves, is_first=not splits)
            )
    return splits


def _cluster_splits(node: Node) -> list[Split]:
    """How often the ring enters a cluster. Within one, the solution has many links to shift to."""
    members, distances = node.problem.clusters
    used = np.flatnonzero(node.values[node.x])
    entries = (
        (members[:, node.tail[used]] != members[:, node.head[used]]) @ node.values[node.x][used] / 2
    )
    parts = entries % 1
    doubt = np.minimum(parts, 1 - parts)
    order = np.argsort(-doubt * distances, kind="stable")[:_CLUSTERS].tolist()
    return [
        Split(at, entries[at] // 1, ("cluster", at), (parts[at], 1 - parts[at]), is_first=rank == 0)
        for rank, at in enumerate(order)
        if doubt[at] > _WHOLE_ENTRIES
    ]


def children(node: Node, split: Split, target: Target) -> tuple[Node, Node]:
    """The two nodes of a split, which share out the parent's rings."""
    column, value, problem = split.column, split.value, node.problem
    lower, upper = node.child(), node.child()
    if split.kind == "cluster":
        row = entries_row(node, problem.clusters[0][column])
        lower.insist(replace(row, matrix=-row.matrix, sides=row.sides - value))
        upper.insist(replace(row, sides=row.sides + value + 1))
        return lower, upper
    lower.high[column], upper.low[column] = value, value + 1
    if column < node.w.start:
        must_visit(upper, np.arange(problem.size) == column, longest_ring(target))
    elif column < node.count:
        must_visit(lower, problem.serve[column - node.w.start] <= value, longest_ring(target))
    return lower, upper
