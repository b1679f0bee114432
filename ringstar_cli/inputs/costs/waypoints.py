"""A routing service's table has no labels, but says where its rows and columns lie."""

import logging
from dataclasses import replace

import numpy as np

from ringstar_cli.errors import listing
from ringstar_cli.inputs.costs.matching import Axis, Costs
from ringstar_cli.inputs.names import SKIPPED, Names, Positions
from ringstar_cli.problem.metrics import METRICS, Floats

log = logging.getLogger(__name__)

_SAME_METRES = 2
_NEAR_METRES = 250  # how far a service may move a point onto a street without saying so
_CLEARLY_NEARER = 0.25  # stops across a street are about as near to each other's waypoint
_MOST_REORDERED = 5000

Located = tuple[Names, Floats | None]  # with the longitudes and latitudes of the kept rows


def by_coordinates(costs: Costs, origins: Located, stops: Located) -> Costs:
    """The costs, in the order of the rows where their waypoints lie."""
    if costs.rows.points is None and costs.columns.points is None:
        return costs
    rows = _order(costs.rows, *origins)
    is_square = costs.columns is costs.rows and origins[0] is stops[0]
    columns = rows if is_square else _order(costs.columns, *stops)
    return replace(costs, values=costs.values[np.ix_(rows, columns)])


def _order(axis: Axis, names: Names, points: Floats | None) -> Positions:
    order = np.arange(axis.size)
    if axis.points is None or points is None or axis.size not in (len(points), len(names.labels)):
        return order
    waypoints = axis.points
    moved = np.zeros(axis.size) if axis.snapped is None else axis.snapped

    def misfit(row: Positions, waypoint: Positions) -> Floats:
        metres = 1000 * METRICS["great_circle"](points[row], waypoints[waypoint])
        return np.maximum(metres - moved[waypoint], 0)

    rows = np.arange(len(points))
    kept = rows if axis.size == len(points) else np.flatnonzero(names.positions != SKIPPED)
    loose = rows[misfit(rows, kept) > _SAME_METRES]
    if 1 < len(loose) <= _MOST_REORDERED:
        from scipy.optimize import linear_sum_assignment

        _, best = linear_sum_assignment(misfit(loose[:, None], kept[loose][None, :]))
        changes = best != np.arange(len(loose))
        changed, nearer = loose[changes], kept[loose[best[changes]]]
        if misfit(changed, nearer).sum() < _CLEARLY_NEARER * misfit(changed, kept[changed]).sum():
            order[kept[changed]] = nearer
            log.info("%s is in another order, and is sorted by its coordinates.", axis.where(0))
    if far := [names.kept[row] for row in rows[misfit(rows, order[kept]) > _NEAR_METRES]]:
        log.warning(
            "%s: its coordinates for %s lie over %d m from them. Was it made for other sites?",
            *(axis.where(0), listing(far, 5), _NEAR_METRES),
        )
    return order
