"""The walks from places to stops."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.errors import InputError, option
from ringstar_cli.problem.links import Links, links_of
from ringstar_cli.problem.metrics import METRICS, Floats
from ringstar_cli.problem.reach import MAX_WALKS
from ringstar_cli.routing.networks import UNITS, Network
from ringstar_cli.routing.osrm.answers import DISTANCE, DURATION
from ringstar_cli.routing.osrm.router import Router, even_slices
from ringstar_cli.routing.osrm.server import Server
from ringstar_cli.routing.osrm.service import Report
from ringstar_cli.routing.snapping import WALKING, Points, off_network, warn_of_islands

MOST_DENSE = 5_000_000  # pairs; beyond that, those over the walking limit are not kept
_METRES_A_SECOND = 5 / 3.6  # off the paths, as OSRM's foot profile walks on them
_TOP_SPEEDS = {"foot": 10 / 3.6, "bicycle": 40 / 3.6}  # in metres a second
_TOP_SPEED_OF_OTHERS = 150 / 3.6
_NEARBY_PLACES = 250
_TELLING_METRES = 50  # a shorter way says little about speed

Indexes = NDArray[np.intp]


def walks_between(
    places: Points, stops: Points, limit: float | None, network: Network, report: Report
) -> Floats | Links:
    """Places x stops, with the way from each place to its path."""
    shape = len(places.labels), len(stops.labels)
    measure, per_unit = UNITS[network.unit]
    if shape[0] * shape[1] <= MOST_DENSE:
        limit = None
    router = network.router(report)
    if isinstance(network.source, Server) and network.profile == "foot":
        _check_speed(router, stops.positions[:10])
    place_gaps, stop_gaps = np.zeros(shape[0]), np.zeros(shape[1])
    has_route = np.zeros(shape[0], bool)
    dense = np.empty(shape if limit is None else 0)
    parts: list[Links] = []
    places_done = walks_kept = 0
    for rows, columns in _blocks(places.positions, stops.positions, limit, network, router):
        report("Routing the walks", places_done / shape[0])
        table = router.table(places.positions[rows], stops.positions[columns], [measure])
        access = table.source_gaps / (_METRES_A_SECOND if measure == DURATION else 1)
        walks = ((table.costs[0] + access[:, None]) / per_unit).round(4)
        place_gaps[rows], has_route[rows] = table.source_gaps, np.isfinite(walks).any(axis=1)
        stop_gaps[columns] = np.maximum(stop_gaps[columns], table.target_gaps)
        if limit is None:
            dense[rows] = walks
        else:
            near = np.nonzero(walks <= limit)
            parts.append(links_of(shape, rows[near[0]], columns[near[1]], walks[near]))
            walks_kept += len(near[0])
            _check_count(walks_kept)
        places_done += len(rows)
    is_lost = off_network(places, place_gaps, WALKING, network, router)
    warn_of_islands(places, ~has_route & ~is_lost, WALKING)
    if places is stops:
        is_shut = is_lost
    else:
        is_shut = off_network(stops, stop_gaps, WALKING, network, router)
    if limit is None:
        dense[is_lost], dense[:, is_shut] = np.inf, np.inf
        if places is stops:
            np.fill_diagonal(dense, 0)
        return dense
    links = links_of(
        shape,
        np.concatenate([part.rows for part in parts]),
        np.concatenate([part.columns for part in parts]),
        np.concatenate([part.costs for part in parts]),
    )
    is_own = (links.rows == links.columns) & (places is stops)
    return links.where(~is_lost[links.rows] & ~is_shut[links.columns] & ~is_own)


def check_size(places: Points, stops: Points, limit: float | None) -> None:
    """Refuse too many walks before any is routed."""
    if limit is None:
        _check_count(len(places.labels) * len(stops.labels))


def _check_count(pairs: int) -> None:
    if pairs > MAX_WALKS:
        raise InputError(
            f"There are more walks to route than the limit of {MAX_WALKS:,}. Set a shorter "
            f"{option('max_walk')}, or merge places."
        )


def _blocks(
    places: Floats, stops: Floats, limit: float | None, network: Network, router: Router
) -> Iterator[tuple[Indexes, Indexes]]:
    """All places, some at a time, with the stops that may be within their limit."""
    if limit is None:
        for rows in even_slices(len(places), router.side):
            yield np.arange(len(places))[rows], np.arange(len(stops))
        return
    from scipy.spatial import KDTree

    measure, per_unit = UNITS[network.unit]
    speed = _TOP_SPEEDS.get(network.profile, _TOP_SPEED_OF_OTHERS) if measure == DURATION else 1
    reach_km = (1.01 * limit * per_unit * speed + WALKING.far) / 1000  # a stop has a gap too
    neighbours_first = KDTree(places).indices
    for rows in even_slices(len(places), min(router.side, _NEARBY_PLACES)):
        nearby = neighbours_first[rows]
        straight = METRICS["great_circle"](places[nearby, None], stops).min(axis=0)
        yield nearby, np.flatnonzero(straight <= max(reach_km, straight.min()))


def _check_speed(router: Router, points: Floats) -> None:
    """A server answers with the profile that it was prepared for, whichever is asked for."""
    seconds, metres = router.table(points, points, [DURATION, DISTANCE]).costs
    is_telling = np.isfinite(seconds) & (seconds > 0) & (metres > _TELLING_METRES)
    speed = np.median(metres[is_telling] / seconds[is_telling]) if is_telling.any() else 0
    if speed > _TOP_SPEEDS["foot"]:
        raise InputError(
            f"{router.service.name} travels at {3.6 * speed:.0f} km/h, so it is no server for "
            f"walking. Name one prepared with OSRM's foot profile; or, if this is meant, say what "
            f"it is with {option('walk_profile')}."
        )
