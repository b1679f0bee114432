"""The street of a bus stop, and the directions in which a bus may serve it there."""

from typing import NamedTuple

import numpy as np

from ringstar_cli.problem.metrics import Floats, metres_between
from ringstar_cli.routing.osrm.router import Router

# All in metres.
POLE_OFFSETS = (3.5, 30)  # a point so far from the middle of its street stands at one kerb
SAME_SPOT = 0.3  # OSRM rounds positions to a tenth
_SURVEY_ERROR = 12  # a street that is so much farther than the nearest may still be the one meant
_HEAD_STARTS = {"busway": 10, "main": 5}  # by the classes of profiles/bus.lua
_ABEAM = 2
_CLEARANCE = 1.0  # from a junction, on which OSRM would let a bus come and go by any street

_STRETCHES = 8
_PARALLEL = np.cos(np.radians(45))
_METRES_A_DEGREE = 111_195


class Lane(NamedTuple):
    """One direction of a street, where it passes a stop."""

    approach: Floats  # longitude, latitude and bearing
    ahead: Floats  # a metre east and north
    gap: float
    kerbside: float  # how far the stop is towards the kerb; below 0 it is across the road
    doubt: float  # the gap, less the head start of a street that buses are likelier to use
    is_abeam: bool  # whether it passes the stop, and does not merely end near it


def approaches_to(pole: Floats, router: Router, at_kerb: bool) -> Floats:
    """One or two, on the likeliest street."""
    spots = router.nearest(pole, _STRETCHES)
    gaps = metres_between(pole, spots)
    is_on_street = gaps[0] <= SAME_SPOT
    spots = spots[gaps <= gaps[0] + (SAME_SPOT if is_on_street else _SURVEY_ERROR)]
    _, firsts = np.unique(spots, axis=0, return_index=True)
    nearest, *others = (lanes_at(pole, spots[at], router) for at in sorted(firsts))
    passing = [lane for lanes in others for lane in lanes if lane.is_abeam]
    return chosen_among(nearest + passing, at_kerb)


def chosen_among(lanes: list[Lane], at_kerb: bool) -> Floats:
    """The likeliest lane and that of the way back, or just one if the stop's side is known."""
    best = min(lanes, key=lambda lane: lane.doubt)
    oncoming = [lane for lane in lanes if lane.ahead @ best.ahead < -_PARALLEL]
    if not oncoming:
        return best.approach[None]
    pair = best, min(oncoming, key=lambda lane: lane.doubt)
    own = max(pair, key=lambda lane: lane.kerbside)
    least, most = (SAME_SPOT, np.inf) if at_kerb else POLE_OFFSETS
    is_on_island = any(it.ahead @ own.ahead > _PARALLEL and it.kerbside < 0 for it in lanes)
    if own.kerbside >= least and own.gap <= most and (at_kerb or not is_on_island):
        return own.approach[None]
    return np.array([lane.approach for lane in pair])


def lanes_at(pole: Floats, near: Floats, router: Router) -> list[Lane]:
    """The one or two of the street at a spot."""
    spot, bearing, keeps_left, classes = router.street_at(near)
    ahead = np.array([np.sin(np.radians(bearing)), np.cos(np.radians(bearing))])
    scale = _METRES_A_DEGREE * np.array([np.cos(np.radians(spot[1])), 1])
    east, north = (pole - spot) * scale
    gap, to_the_right = float(np.hypot(east, north)), east * ahead[1] - north * ahead[0]
    kerbside = -to_the_right if keeps_left else to_the_right
    doubt = gap - max((_HEAD_STARTS.get(name, 0) for name in classes), default=0)
    is_abeam = abs(east * ahead[0] + north * ahead[1]) <= _ABEAM
    for step in (_CLEARANCE, -_CLEARANCE):
        clear = (spot + step * ahead / scale).round(6)
        if router.nearest_gap(np.append(clear, bearing)) <= SAME_SPOT:
            spot = clear
            break
    along = Lane(np.append(spot, bearing), ahead, gap, kerbside, doubt, is_abeam)
    against = Lane(np.append(spot, (bearing + 180) % 360), -ahead, gap, -kerbside, doubt, is_abeam)
    return [along, against] if router.nearest_gap(against.approach) <= SAME_SPOT else [along]
