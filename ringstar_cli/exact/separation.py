"""The rows that are added only when a solution violates them. `climbs.py` has their form."""

from typing import Any

import numpy as np

from ringstar_cli.exact.climbs import climb_rows, sparse
from ringstar_cli.exact.node import NEARLY, ZERO, Node, Rows, stacked
from ringstar_cli.exact.problem import Stops
from ringstar_cli.exact.sets import Sets, grown_sets, sets_of_places
from ringstar_cli.problem.metrics import Floats

_VIOLATION = 1e-3
_TIE = 1e-12  # sums that differ by this share are equal
_NEAR_SHARE = 0.1  # of all violation: while the nearest stops show as much, they are enough
_FIRST_RANKS = (1, 3, 8)  # of the stops whose cost tops a place's first rows


def violated_rows(node: Node) -> Rows | None:
    """Cuts that the latest solution violates. If it is whole and there is none, it is a ring."""
    places = sets_of_places(node)
    kinds: tuple[tuple[Any, ...], ...] = (
        _place_costs(node, places),
        _covers(node, places),
        _connections(node),
    )
    parts = climb_rows(node, *map(np.concatenate, zip(*kinds, strict=True))) + _links(node)
    if not parts:
        return None
    return stacked(parts) if len(parts) > 1 else parts[0]


Climbs = tuple[Floats, Stops, Floats, Floats]  # climb(levels) + factor * column >= side


def _place_costs(node: Node, sets: Sets) -> Climbs:
    """For each place the cut around its cheapest stops alone, or else its minimum cuts.

    The minimum cuts are the most violated, but many times as many rounds are needed with them.
    They are dense too, so they are left out where connecting single stops does as much.
    """
    low, high, paid = node.low[node.w], node.high[node.w], node.values[node.w]
    costs = np.column_stack([np.minimum(sets.costs, high[:, None]), high])
    places, found = np.arange(len(costs)), []
    width = costs.shape[1] - 1
    connected = np.maximum.accumulate(node.values[node.problem.nearest[:, :width]], axis=1)
    for visited in (_visits_of_nearest(node, width), np.maximum(sets.visited, connected)):
        due = np.cumsum(np.column_stack([costs[:, 0], (1 - visited) * np.diff(costs)]), axis=1)
        at = (due >= due.max(axis=1, keepdims=True) * (1 - _TIE)).argmax(axis=1)
        tops = costs[places, at]
        gains = due[places, at] - paid - NEARLY * (tops - low) - _VIOLATION
        found.append((tops, np.where(tops > low, gains, 0)))
    (near_tops, near_gain), (tops, gain) = found
    near = np.flatnonzero(near_gain > 0)
    far = np.flatnonzero((gain > 0) & (near_gain < gain / 2))
    if np.maximum(near_gain, 0).sum() > _NEAR_SHARE * np.maximum(gain, 0).sum():
        far = far[:0]
    at, tops = np.append(near, far), np.append(near_tops[near], tops[far])
    joined = np.maximum(np.vstack([node.problem.serve[near], sets.joined[far]]), low[at, None])
    return np.maximum(tops[:, None] - joined, 0), node.w.start + at, np.ones(len(at)), tops


def first_rows(node: Node) -> list[Rows]:
    """Each place costs something unless one of its few cheapest stops is visited."""
    problem, parts = node.problem, []
    for rank in _FIRST_RANKS:
        tops = np.minimum(problem.ranked[:, min(rank, problem.size - 1)], node.high[node.w])
        at = np.flatnonzero(tops > node.low[node.w])
        levels = np.maximum(tops[at, None] - problem.serve[at], 0)
        parts += climb_rows(node, levels, node.w.start + at, np.ones(len(at)), tops[at])
    return parts


def _visits_of_nearest(node: Node, width: int) -> Floats:
    """[place, k]: how often the solution visits the place's k + 1 cheapest stops."""
    problem, x = node.problem, node.values[node.x]
    used = np.flatnonzero(x > ZERO)
    closed = np.maximum(problem.rank[:, node.tail[used]], problem.rank[:, node.head[used]])
    cells = closed + problem.size * np.arange(problem.places)[:, None]
    within = np.bincount(cells.ravel(), np.tile(x[used], problem.places), problem.rank.size)
    steps = node.values[problem.nearest[:, :width]] - within.reshape(-1, problem.size)[:, :width]
    return np.asarray(np.cumsum(steps, axis=1))


def _covers(node: Node, sets: Sets) -> Climbs:
    """A place must have a stop within its upper bound."""
    most = np.max(sets.visited, axis=1, where=sets.costs < np.inf, initial=0)
    inside, _ = _distinct(sets.joined[most < 1 - _VIOLATION])
    count = len(inside)
    return inside, np.zeros(count, np.intp), np.zeros(count), np.ones(count)


def _connections(node: Node) -> Climbs:
    y = node.values[node.y]
    stops = np.argsort(-y, kind="stable")[: np.count_nonzero(y > _VIOLATION)]
    sets = grown_sets(node, stops[:, None], np.zeros((len(stops), 1)))
    is_short = sets.visited[:, 0] < y[stops] - _VIOLATION
    inside, at = _distinct(sets.joined[is_short])
    return inside, stops[is_short][at], -np.ones(len(at)), np.zeros(len(at))


def _distinct(joined: Floats) -> tuple[Floats, list[int]]:
    """Each set once, as levels of 0 and 1, and the first row that has it."""
    inside, firsts = joined < np.inf, dict[bytes, int]()
    for at, row in enumerate(inside):
        firsts.setdefault(row.tobytes(), at)
    rows = list(firsts.values())
    return inside[rows].astype(float), rows


def _links(node: Node) -> list[Rows]:
    """A link is used no more than its ends."""
    ends = np.column_stack([node.tail, node.head])
    links, sides = np.nonzero(node.values[node.x, None] > node.values[ends] + _VIOLATION)
    if len(links) == 0:
        return []
    block = np.zeros((len(links), len(node.low)))
    block[np.arange(len(links)), ends[links, sides]] = 1
    block[np.arange(len(links)), node.x.start + links] = -1
    return [Rows(sparse(block), np.zeros(len(links)), np.ones(len(links), bool))]
