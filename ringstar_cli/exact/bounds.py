"""Bounds that hold whatever the LP solver did, after Neumaier and Shcherbina (2004).

Any multipliers of the right signs prove a plane: weights . costs >= bound for every ring of a
node. It is computed from the rows in grains, less all that floating point can have added. Only
such planes, and reasoning in whole numbers, ever rule a ring out.
"""

import math
from dataclasses import dataclass

import numpy as np

from ringstar_cli.exact.node import Node
from ringstar_cli.problem.metrics import Floats

_ROUNDING = float(np.finfo(float).eps)  # twice the most that one operation is off


@dataclass(frozen=True)
class Bound:
    """A plane, and at least how much it rises per unit of a column (or, if negative, falls)."""

    plane: Floats
    reduced: Floats


def safe_bound(node: Node, multipliers: Floats) -> Bound:
    """The plane that some multipliers prove. All columns are non-negative."""
    matrix, goals = node.rows.matrix, node.equations.start
    signed = np.maximum(multipliers, 0)
    signed[node.equations] = multipliers[node.equations]
    terms = np.repeat(signed, np.diff(matrix.indptr)) * matrix.data
    sums, sizes, counts = (
        np.bincount(matrix.indices, each, len(node.low)) for each in (terms, abs(terms), terms != 0)
    )
    reduced: Floats = -sums.astype(float) - _ROUNDING * (counts + 2) * sizes
    parts = np.append(
        signed[goals:] * node.rows.sides[goals:],
        reduced * np.where(reduced > 0, node.low, node.high),
    )
    parts = parts[parts != 0]
    # The margin also covers the few operations of any later comparison with the plane.
    bound = math.fsum(parts.tolist()) - 8 * _ROUNDING * abs(parts).sum()
    return Bound(np.append(signed[:goals], bound), reduced)


def room(planes: Floats, limits: Floats) -> Floats:
    """[plane, row of limits]: negative if the plane proves that no ring is within the limits."""
    return planes[:, :-1] @ limits.T - planes[:, -1:]


def empty_shares(planes: Floats, limits: Floats, movable: Floats) -> Floats:
    """For each row of limits: with its movable part scaled by less than this, no ring is within."""
    slopes = planes[:, :-1] @ movable.T
    heights = -room(planes, limits - movable)
    shares = np.divide(heights, slopes, out=np.where(heights > 0, np.inf, 0), where=slopes > 0)
    return np.maximum(shares, 0)


def fix_columns(node: Node, bound: Bound, limits: Floats) -> None:
    """Narrow each column to where the plane leaves a ring within some row of the limits."""
    slack = float(room(bound.plane[None], limits).max()) * (1 + 8 * _ROUNDING)
    at = np.flatnonzero(abs(bound.reduced) * (node.high - node.low) > slack)
    reduced = bound.reduced[at]
    steps = np.floor(slack / abs(reduced))
    low, high = node.low[at], node.high[at]
    node.high[at] = np.where(reduced > 0, low + steps, high)
    node.low[at] = np.where(reduced < 0, high - steps, low)
