"""Raising a node's bound by pricing columns in and adding cuts."""

from enum import Enum, auto

import numpy as np

from ringstar_cli.exact import lp
from ringstar_cli.exact.bounds import Bound, empty_shares, fix_columns, room, safe_bound
from ringstar_cli.exact.node import NEARLY, Node, stacked
from ringstar_cli.exact.parity import parity_rows
from ringstar_cli.exact.problem import Marks
from ringstar_cli.exact.propagation import propagate
from ringstar_cli.exact.separation import violated_rows
from ringstar_cli.exact.target import Deadline, Target
from ringstar_cli.problem.metrics import Floats

_MOST_LOSS = 0.3  # of what is missing, to unlisted columns; beyond it they come before cuts
_LEAST_GAIN = 0.1  # of what is missing, per round of cuts
_MOST_WHOLE_ROUNDS = 30
_LEAST_LOSS = 1e-3  # of what is missing, for a column to be listed
_LISTED_PER_SITE = 3  # new columns at a time
_DEAD_SHARE = 0.3  # of the links; once more are ruled out, removing them pays


class Verdict(Enum):
    """How the work on a node ended."""

    EMPTY = auto()  # it holds no wanted ring
    UNDECIDED = auto()
    FAILED = auto()  # the LP solver did, with all settings


def open_limits(node: Node, target: Target) -> Marks:
    """The target's rows of limits that the node's planes do not rule out."""
    limits = target.limits
    return np.asarray((room(node.planes, limits).min(axis=0) >= 0) & (limits.min(axis=1) >= 0))


def shares_of(node: Node, target: Target) -> Floats:
    """For each row of limits, how near the node is to ruling it out; above 1 it has."""
    return np.asarray(empty_shares(node.planes, target.limits, target.movable).max(axis=0))


def share_of_aim(node: Node, target: Target) -> float:
    """The same for the row that it was last solved for, and 1 if that is gone."""
    return float(shares_of(node, target)[np.all(target.limits == node.aim, axis=1)].min(initial=1))


def tighten(node: Node, target: Target, deadline: Deadline, patience: int) -> Verdict:
    """Add cuts, aiming at one row of limits after another, until one outlasts the patience.

    That counts the rounds in a row that gain little.
    """
    weak_rounds, missing = 0, np.inf
    while True:
        aim = node.aim
        if not (node.is_solved and _aim_is_open(node, target)):
            if (verdict := trial(node, target, deadline)) is not Verdict.UNDECIDED:
                return verdict
            if deadline.passed():
                return verdict
            if not np.array_equal(aim, node.aim):
                weak_rounds, missing = 0, np.inf
            if not (node.is_solved and _aim_is_open(node, target)):
                continue
        before, missing = missing, 1 - share_of_aim(node, target)
        is_weak, is_whole = missing >= (1 - _LEAST_GAIN) * before, _is_whole(node)
        weak_rounds = weak_rounds + 1 if is_weak else 0
        if weak_rounds >= (_MOST_WHOLE_ROUNDS if is_whole else patience):
            return Verdict.UNDECIDED
        rows = violated_rows(node)
        if (rows is None or is_weak) and not is_whole and (more := parity_rows(node)):
            rows = stacked([rows, more]) if rows else more
        if rows is None:
            return Verdict.UNDECIDED
        if not is_weak:
            node.drop_slack_cuts()
        node.add(rows)


def trial(node: Node, target: Target, deadline: Deadline) -> Verdict:
    """Solve the node's program once, and draw the conclusions."""
    if not (is_open := open_limits(node, target)).any() or not propagate(node):
        return Verdict.EMPTY
    if np.array_equal(node.low[node.x], node.high[node.x]):
        target.offer(node.ring_of(node.low[node.x] > 0))
        return Verdict.EMPTY
    merit = np.where(np.all(target.limits == node.aim, axis=1), -1, shares_of(node, target))
    at = np.where(is_open, merit, np.inf).argmin()
    node.aim, node.is_solved = target.limits[at], False
    node.drop_dead_links(_DEAD_SHARE)
    if (bound := _solve(node, target.limits[at], target.movable[at], deadline)) is None:
        return Verdict.UNDECIDED if deadline.passed() else Verdict.FAILED
    if _is_whole(node):
        target.offer(node.ring_of(node.values[node.x] > 0.5))
    _keep(node, target, bound)
    if not (is_open := open_limits(node, target)).any():
        return Verdict.EMPTY
    fix_columns(node, bound, target.limits[is_open])
    return Verdict.UNDECIDED


def _aim_is_open(node: Node, target: Target) -> bool:
    return bool(np.all(target.limits[open_limits(node, target)] == node.aim, axis=1).any())


def _is_whole(node: Node) -> bool:
    return bool(np.all(abs(node.values[node.x] - 0.5) > 0.5 - NEARLY))


def _solve(node: Node, limits: Floats, direction: Floats, deadline: Deadline) -> Bound | None:
    """The bound of the node's program. The columns that it lacked the most are listed after it."""
    for settings in lp.ATTEMPTS:
        if deadline.passed():
            break
        if (solved := lp.solve(node, limits, direction, settings, deadline.left())) is None:
            continue
        bound = safe_bound(node, solved.multipliers)
        slack = room(bound.plane[None], limits[None]).item()
        losses = np.where(node.listed, 0, bound.reduced * (node.high - node.low))
        wanted = np.flatnonzero(losses < (-_LEAST_LOSS * abs(slack) if solved.is_feasible else 0))
        wanted = wanted[np.argsort(losses[wanted])[: _LISTED_PER_SITE * node.problem.size]]
        node.listed = node.listed.copy()
        node.listed[wanted] = True
        node.is_solved = solved.is_feasible and -losses[wanted].sum() <= _MOST_LOSS * slack
        if solved.is_feasible or slack < 0 or len(wanted):
            return bound
    return None


def _keep(node: Node, target: Target, bound: Bound) -> None:
    """Add a plane, and keep those before it that do the most against some row of limits."""
    planes = np.vstack([bound.plane, node.planes])
    merit = empty_shares(planes, target.limits, target.movable)
    merit[room(planes, target.limits) < 0] = np.inf
    node.planes = planes[np.union1d(merit.argmax(axis=0), [0])]
