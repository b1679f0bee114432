"""A bus's drives, between approaches that it can reach and leave without turning round."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.directions import Indexes
from ringstar_cli.problem.metrics import Floats, metres_between
from ringstar_cli.routing.kerbs import approaches_to, chosen_among, lanes_at
from ringstar_cli.routing.osrm.answers import DISTANCE, DURATION
from ringstar_cli.routing.osrm.router import Router, Table
from ringstar_cli.routing.osrm.service import Report
from ringstar_cli.routing.snapping import DRIVING, Approaches, Marks

_MOVED_METRES = 1.0
_OTHER_STREETS = 16  # stretches that are tried for a stop in a dead end
_IMPOSSIBLE_TURN_SECONDS = 3000  # as in profiles/bus.lua
_TOP_METRES_A_SECOND = 80 / 3.6  # likewise


def bus_approaches(
    poles: Floats, router: Router, at_kerb: bool, table: Callable[[Floats], Table], report: Report
) -> Approaches:
    """A stop that a bus could not leave again is served from another street, if one is near."""
    served: list[Floats] = []
    for pole in poles:
        report("Placing the stops", len(served) / len(poles))
        served.append(approaches_to(pole, router, at_kerb))
    stops, costs, parts = _routed(served, table)
    is_free = _shares_its_part(stops, parts)
    if is_free.any() and len(stuck := np.setdiff1d(stops, stops[is_free])):
        hub = np.concatenate(served)[np.argmax(parts == np.bincount(parts[is_free]).argmax())]
        moved = {stop: _way_out(poles[stop], hub, router, at_kerb) for stop in stuck.tolist()}
        if moved := {stop: found for stop, found in moved.items() if len(found)}:
            served = [moved.get(stop, found) for stop, found in enumerate(served)]
            stops, costs, parts = _routed(served, table)
            is_free = _shares_its_part(stops, parts)
    kept = np.flatnonzero(is_free | ~np.isin(stops, stops[is_free]))
    is_second = np.diff(stops[kept], prepend=-1) == 0
    order = np.append(kept[~is_second], kept[is_second])
    points = np.concatenate(served)[order]
    gaps = metres_between(poles, points[: len(poles), :2])
    return Approaches(points, stops[kept[is_second]], costs[:, order[:, None], order], gaps)


def _routed(
    served: list[Floats], table: Callable[[Floats], Table]
) -> tuple[Indexes, Floats, NDArray[np.int32]]:
    """Each approach's stop, the costs, and the part of the network in which a bus can circle."""
    from scipy.sparse.csgraph import connected_components

    stops = np.repeat(np.arange(len(served)), list(map(len, served)))
    costs, gaps, _ = table(np.concatenate(served))
    is_moved = gaps > _MOVED_METRES  # as OSRM does with a point on a scrap of street
    costs[:, is_moved] = costs[:, :, is_moved] = np.inf
    is_doubtful = ~is_drivable(costs)
    _, parts = connected_components(~is_doubtful, connection="strong")
    costs[:, is_doubtful & (parts[:, None] != parts)] = np.inf
    return stops, costs, parts


def is_drivable(costs: Floats) -> Marks:
    """Whether a leg is too quick to hold a turn that a bus cannot make."""
    seconds, metres = costs
    return np.asarray(seconds < _IMPOSSIBLE_TURN_SECONDS + metres / _TOP_METRES_A_SECOND)


def _shares_its_part(stops: Indexes, parts: NDArray[np.int32]) -> Marks:
    """Whether a bus can go from each approach to another stop, and come back."""
    part_of_each_stop = np.unique(np.column_stack([parts, stops]), axis=0)[:, 0]
    return np.asarray(np.bincount(part_of_each_stop)[parts] > 1)


def _way_out(pole: Floats, hub: Floats, router: Router, at_kerb: bool) -> Floats:
    """The approaches on the nearest street that leads to the hub and back; perhaps none."""
    spots = router.nearest(pole, _OTHER_STREETS)
    gaps = metres_between(pole, spots)
    for spot in spots[gaps <= gaps[0] + DRIVING.island]:
        found = chosen_among(lanes_at(pole, spot, router), at_kerb)
        points = np.vstack([found, hub])
        costs, moves, _ = Router.table(router, points, points, [DURATION, DISTANCE])
        leads = is_drivable(costs)
        is_free = (leads[-1] & leads[:, -1] & (moves <= _MOVED_METRES))[:-1]
        if is_free.any():
            return np.asarray(found[is_free])
    return np.zeros((0, 3))
