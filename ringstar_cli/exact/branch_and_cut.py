"""The search tree: find the rings that a target wants, until none is left or time is up."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

import numpy as np

from ringstar_cli.exact.branching import Branching
from ringstar_cli.exact.node import Node
from ringstar_cli.exact.propagation import longest_ring, must_visit, propagate
from ringstar_cli.exact.relaxation import Verdict, open_limits, shares_of, tighten
from ringstar_cli.exact.root import root
from ringstar_cli.exact.separation import first_rows
from ringstar_cli.exact.target import Deadline, Target
from ringstar_cli.problem.metrics import Floats

_ROOT_PATIENCE, _PATIENCE = 8, 2
_DIVING_SHARE = 0.25
_SHARE_MARGIN = 1e-14  # for the rounding of a share
_MOST_FAILURES = 3  # on one path; a smaller program may yet be solved
_MOST_ENTRIES = 30_000_000  # in the rows of all waiting nodes; beyond it the search goes deep


@dataclass(frozen=True)
class Answer:
    """What is proved of the target's final limits."""

    floors: Floats  # for each row of limits, one at most as high that no ring is within
    failures: int  # the nodes left open because the LP solver failed


def search(
    target: Target, deadline: Deadline, on_bound: Callable[[float], None] = lambda share: None
) -> Answer:
    """Offer the target every ring that it wants. `on_bound` gets the share that is ruled out."""
    problem, order, branching = target.problem, count(), Branching(target, deadline)
    for stops in problem.tiny_rings():
        target.offer(stops)
    first = root(problem, target.weights) if len(target.limits) else None
    if first is None:
        return Answer(target.limits, 0)
    for stop in problem.fixed:
        must_visit(first, np.arange(problem.size) == stop, longest_ring(target))
    if propagate(first):
        for rows in first_rows(first):
            first.add(rows)
    waiting: list[tuple[float, int, Node]] = []  # a heap, the weakest bound first
    stack, abandoned = [first], list[Node]()
    is_diving, visited, dived = True, 0, 0  # a dive goes down to a leaf, where rings are found
    while (stack or waiting) and not deadline.passed():
        if not stack:
            on_bound(waiting[0][0])
            is_diving = dived <= _DIVING_SHARE * visited
        visited += 1
        if is_diving:
            dived += 1
        node = stack.pop() if stack else heapq.heappop(waiting)[-1]
        verdict = tighten(node, target, deadline, _ROOT_PATIENCE if node is first else _PATIENCE)
        if verdict is Verdict.FAILED:
            node.failures += 1
        if node.failures > _MOST_FAILURES:
            abandoned.append(node)
        elif verdict is not Verdict.EMPTY:
            node.drop_slack_cuts()
            node.drop_dead_links()
            parts = branching.divide(node, is_blind=verdict is Verdict.FAILED)
            if len(waiting) * (node.rows.matrix.nnz + 4 * len(node.low)) > _MOST_ENTRIES:
                stack += parts
                continue
            parts.sort(key=lambda part: -_weakest(part, target))
            if parts and is_diving:
                stack.append(parts.pop())
            for part in parts:
                heapq.heappush(waiting, (_weakest(part, target), next(order), part))
    left = [*stack, *(entry[-1] for entry in waiting), *abandoned]
    return Answer(_floors(left, target), len(abandoned))


def _weakest(node: Node, target: Target) -> float:
    return float(shares_of(node, target).min(initial=1))


def _floors(nodes: list[Node], target: Target) -> Floats:
    shares = np.full(len(target.limits), np.inf)
    for node in nodes:
        is_open = open_limits(node, target)
        shares[is_open] = np.minimum(shares, np.minimum(shares_of(node, target), 1))[is_open]
    movable = target.movable
    kept = np.ceil(movable * np.minimum(shares, 1)[:, None] * (1 - _SHARE_MARGIN)) - 1
    lowered = np.where(movable > 0, kept, target.limits)
    lowered[~movable.any(axis=1)] = -1
    return np.where(shares[:, None] < np.inf, lowered, target.limits)
