"""Asking SCIP's LP solver about a node. Nothing that it answers is trusted: see `bounds.py`."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyscipopt
from pyscipopt import SCIP_LPPARAM

from ringstar_cli.exact.node import AT_LOW, BASIC, Node
from ringstar_cli.exact.problem import Marks
from ringstar_cli.problem.metrics import Floats

_STEEPEST_EDGE, _QUICK_STEEPEST_EDGE, _DEVEX = 4, 5, 6
_WALL_CLOCK = 2
_LARGEST_ENTRY, _LEAST_SLOPE = 100, 1e-3  # in a scaled row
_ITERATIONS, _ITERATIONS_PER_LINE = 1000, 20  # allowed: always, and per row or column
_SECONDS = 0.01, 1e9  # the time limits that the solver takes


@dataclass(frozen=True)
class Settings:
    """One way to try a linear program."""

    is_warm: bool
    scaling: int
    pricing: int
    tolerance: float


ATTEMPTS = (
    Settings(is_warm=True, scaling=0, pricing=_QUICK_STEEPEST_EDGE, tolerance=1e-9),
    Settings(is_warm=False, scaling=1, pricing=_STEEPEST_EDGE, tolerance=1e-9),
    Settings(is_warm=False, scaling=2, pricing=_DEVEX, tolerance=1e-6),
)


@dataclass(frozen=True)
class Solved:
    """A multiplier for each row: the duals, or a ray if there is no solution."""

    multipliers: Floats
    is_feasible: bool


def solve(
    node: Node, limits: Floats, direction: Floats, settings: Settings, seconds: float
) -> Solved | None:
    """Minimise how far the costs go beyond their limits, along a direction. None on failure.

    The solution and its basis are left in the node. The solver sees every column on [0, 1] and
    every row scaled by its free columns, so that what is fixed takes up none of its digits.
    """
    span, goals = node.high - node.low, len(limits)
    columns = np.flatnonzero((node.listed & (span > 0)) | (node.column_basis == BASIC))
    is_free = span[columns] > 0
    sides = np.append(-limits, node.rows.sides[goals:]) - node.rows.matrix @ node.low
    matrix = node.rows.matrix[:, columns]
    row_of = np.repeat(np.arange(len(sides)), np.diff(matrix.indptr))
    entries = matrix.data * np.maximum(span[columns], ~is_free)[matrix.indices]
    norms = np.ones(len(sides))
    np.maximum.at(norms, row_of, np.abs(entries) * is_free[matrix.indices])
    # The clipping touches only fixed columns.
    entries = np.clip(entries / norms[row_of], -_LARGEST_ENTRY, _LARGEST_ENTRY)
    pairs = list(zip(matrix.indices.tolist(), entries.tolist(), strict=True))
    rows = [pairs[start:end] for start, end in pairwise(matrix.indptr.tolist())]
    slopes = (direction if direction.any() else 1) / norms[:goals]
    for goal in np.flatnonzero(slopes):
        rows[goal].append((len(columns), max(slopes[goal] / slopes.max(), _LEAST_SLOPE)))
    try:
        lp = _program(rows, sides / norms, node.equations, is_free, settings, seconds)
        if settings.is_warm and np.any(node.row_basis != BASIC):
            lp.setBase([*node.column_basis[columns].tolist(), BASIC], node.row_basis.tolist())
        lp.solve()
        is_feasible = lp.isOptimal()
        multipliers = lp.getDual() if is_feasible else lp.getDualRay()
        shares = lp.getPrimal()[:-1] if is_feasible else None
        column_basis, row_basis = lp.getBase()
    except Exception:  # PySCIPOpt raises nothing more specific
        return None
    if multipliers is None or not np.all(np.isfinite(multipliers)):
        return None
    if column_basis.pop() == BASIC:
        node.column_basis, node.row_basis = np.full(len(span), AT_LOW), np.array(row_basis)
        node.column_basis[columns] = column_basis
    if shares is not None:
        node.values = node.low.copy()
        node.values[columns] += np.clip(shares, 0, 1) * span[columns]
    return Solved(multipliers / norms, is_feasible)


def _program(
    rows: list[list[tuple[int, float]]],
    sides: Floats,
    equations: slice,
    is_free: Marks,
    settings: Settings,
    seconds: float,
) -> pyscipopt.LP:
    """The last column is the excess, which is free and is minimised."""
    lp, count = pyscipopt.LP(), len(is_free)
    lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
    lp.setIntParam(SCIP_LPPARAM.SCALING, settings.scaling)
    lp.setIntParam(SCIP_LPPARAM.PRICING, settings.pricing)
    lp.setIntParam(SCIP_LPPARAM.LPITLIM, _ITERATIONS + _ITERATIONS_PER_LINE * (len(rows) + count))
    lp.setIntParam(SCIP_LPPARAM.TIMING, _WALL_CLOCK)
    lp.setRealParam(SCIP_LPPARAM.LPTILIM, float(np.clip(seconds, *_SECONDS)))
    lp.setRealParam(SCIP_LPPARAM.FEASTOL, settings.tolerance)
    lp.setRealParam(SCIP_LPPARAM.DUALFEASTOL, settings.tolerance)
    lp.addCols(
        [()] * (count + 1),
        [0.0] * count + [1.0],
        [0.0] * count + [-lp.infinity()],
        [*is_free.astype(float).tolist(), lp.infinity()],
    )
    highs = np.full(len(sides), lp.infinity())
    highs[equations] = sides[equations]
    lp.addRows(rows, sides.tolist(), highs.tolist())
    return lp
