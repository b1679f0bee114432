"""Points that OSRM had to move.

It puts any point on a street, however far away, and passes over small networks that are cut off
from the rest. Left at that, a site in another country or on an island would get ordinary costs.
"""

import logging
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.errors import InputError, listing, option, plural, quoted
from ringstar_cli.problem.directions import Indexes
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.routing.networks import Network
from ringstar_cli.routing.osrm.router import Router

log = logging.getLogger(__name__)

Marks = NDArray[np.bool_]


class Tolerance(NamedTuple):
    """In metres."""

    way: str  # what is travelled on
    far: float  # a wider gap is named
    island: float  # the most that the connected network may be farther than the nearest way


DRIVING = Tolerance("street", 50, 100)
# Maps hold many scraps of path that lack only their last link, and people cross open ground.
WALKING = Tolerance("path", 100, 300)


class Points(NamedTuple):
    """Stops or places."""

    noun: str
    labels: tuple[str, ...]
    positions: Floats


class Approaches(NamedTuple):
    """Where the vehicle serves the stops, numbered as in `problem.directions`."""

    points: Floats  # a row each: longitude, latitude, and for a bus its bearing
    two_way: Indexes
    costs: Floats  # seconds and metres x approaches x approaches
    gaps: Floats  # the metres from each stop to its street


def off_network(
    points: Points, gaps: Floats, tolerance: Tolerance, network: Network, router: Router
) -> Marks:
    """The points that are unreachable. A warning names them, and those that are merely far."""
    is_far, way = gaps > tolerance.far, tolerance.way
    is_outside = gaps > network.max_snap
    if (bounds := network.bounds) is not None:
        is_outside |= is_far & np.any(points.positions != points.positions.clip(*bounds), axis=1)
    if is_outside.all():
        raise InputError(
            f"No {points.noun} is on the map of {router.service.name}: the nearest is "
            f"{_metres(gaps.min())} from a {way}. Is it the right area, and are latitude and "
            "longitude the right way round?"
        )
    is_cut_off = np.zeros(len(gaps), bool)
    for at in np.flatnonzero((gaps > tolerance.island) & ~is_outside):
        is_cut_off[at] = gaps[at] - router.nearest_gap(points.positions[at]) > tolerance.island
    beyond = f"outside the map or over {_metres(network.max_snap)} ({option('max_snap')})"
    for marks, what in (
        (is_outside, f"Unreachable, as {beyond} from a {way}"),
        (is_cut_off, f"Unreachable, as on an island of the {way}s"),
        (is_far & ~is_outside & ~is_cut_off, f"Far from any {way}, and routed from the nearest"),
    ):
        _name_farthest(points, gaps, marks, what)
    return is_outside | is_cut_off


def warn_of_islands(
    points: Points, is_cut_off: Marks, tolerance: Tolerance, also: str = ""
) -> None:
    """Name the points that OSRM left where they are, and found no route for."""
    if names := [points.labels[at] for at in np.flatnonzero(is_cut_off)]:
        log.warning(
            "Unreachable, as on an island of the %ss%s: %s (%s).",
            tolerance.way,
            also,
            plural(len(names), points.noun),
            listing(names),
        )


def _name_farthest(points: Points, gaps: Floats, marks: Marks, what: str) -> None:
    order = np.flatnonzero(marks)[np.argsort(-gaps[marks], kind="stable")]
    if len(order):
        named = [f"{quoted(points.labels[at])} {_metres(gaps[at])}" for at in order[:10]]
        rest = f" and {len(order) - len(named):,} more" if len(order) > len(named) else ""
        log.warning("%s: %s (%s%s).", what, plural(len(order), points.noun), ", ".join(named), rest)


def _metres(length: float) -> str:
    return f"{length:,.0f} m" if length < 10_000 else f"{length / 1000:,.0f} km"
