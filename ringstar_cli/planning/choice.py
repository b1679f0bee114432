"""Choosing one row of a front."""

import logging

import numpy as np

from ringstar_cli.errors import InputError, option
from ringstar_cli.planning.criteria import Criteria
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.units import doubt_about_m

log = logging.getLogger(__name__)

_MEASURES = ("ring cost", "assignment cost", "stops")


def knee(points: Floats) -> int:
    """The point farthest below the line between a front's ends, each cost scaled to [0, 1]."""
    spans = np.ptp(points, axis=0)
    return int(
        np.argmin(((points - points.min(axis=0)) / np.where(spans > 0, spans, 1)).sum(axis=1))
    )


def chosen_row(run: Run, criteria: Criteria) -> int:
    """The row that a user asks for: by bounds, or against the present loop."""
    if not criteria.shorter and not criteria.nearer:
        if doubt := doubt_about_m(run.instance.unit, criteria.max_ring, "max_ring"):
            log.warning("%s", doubt)
        return choose(run.front, criteria.in_unit(run.instance.unit))
    name = "shorter" if criteria.shorter else "nearer"
    if run.loop is None:
        raise InputError(
            f"{option(name, True)} compares with your present loop, and this run has none. Give "
            f"its stops, or solve with {option('route')}."
        )
    row = run.loop.shorter if criteria.shorter else run.loop.nearer
    if row is not None:
        return row
    if criteria.shorter and run.loop.ring is None:
        raise InputError("The loop leaves some place without a stop, so walks do not compare.")
    if criteria.shorter:
        raise InputError("No ring on the front is shorter than your loop and serves as well.")
    raise InputError("No ring on the front serves better than your loop without being longer.")


def choose(front: Front, criteria: Criteria) -> int:
    """The best row by the criteria. If none meets the bounds, say what the nearest costs."""
    table = np.column_stack([front.points, front.sizes])
    bounds = np.array([*criteria.cost_bounds, criteria.max_stops or np.inf])
    rows = np.flatnonzero(np.all(table <= bounds * (1 + 1e-12), axis=1))
    if len(rows) == 0:
        raise InputError(_no_ring(table, bounds))
    points = front.points[rows]
    return int(
        rows[knee(points) if criteria.weights is None else np.argmin(points @ criteria.weights)]
    )


def _no_ring(table: Floats, bounds: Floats) -> str:
    """The nearest ring is the one whose largest excess, as a share of its bound, is least."""
    scales = np.where(
        (bounds > 0) & np.isfinite(bounds), bounds, np.maximum(table.max(axis=0), 1e-300)
    )
    ring, assignment, stops = table[np.argmin((np.maximum(table - bounds, 0) / scales).max(axis=1))]
    asked = " and ".join(
        f"{name} at most {bound:.10g}"
        for name, bound in zip(_MEASURES, bounds, strict=True)
        if bound < np.inf
    )
    return (
        f"No ring on the front has {asked}. The nearest has ring cost {ring:.10g}, "
        f"assignment cost {assignment:.10g} and {stops:.0f} stop{'' if stops == 1 else 's'}."
    )
