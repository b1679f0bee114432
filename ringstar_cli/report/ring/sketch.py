"""What the pictures show, as plain arrays: small enough to hand to another process."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.metrics import Floats


@dataclass(frozen=True, eq=False)
class RouteSketch:
    """The way of one vehicle."""

    line: Floats
    colour: str
    heading: str  # over its stops in a list; only a fleet's routes have one


@dataclass(frozen=True, eq=False)
class CallSketch:
    """One vehicle at one stop."""

    position: Floats
    name: str
    number: str
    load: float
    route: int | None  # its index; a fleet's depot has none
    colour: str
    is_depot: bool


@dataclass(frozen=True, eq=False)
class RingSketch:
    """One ring or plan. All positions are flat."""

    title: str
    routes: list[RouteSketch]
    calls: list[CallSketch]
    is_directed: bool
    sites: Floats
    has_own_places: bool
    places: Floats  # those that are no stops; none, if they cannot be drawn
    their_stops: Floats
    their_bands: NDArray[np.intp]
    bands: dict[str, str]  # of walks, from the shortest: the words for each colour
    streets: Floats  # with a row of NaN between two
    km_per_unit: float | None  # of the positions, if that is known


@dataclass(frozen=True)
class Axis:
    """A measure that follows from the assignment cost: `at_zero + per_cost * cost`."""

    title: str
    at_zero: float
    per_cost: float


@dataclass(frozen=True, eq=False)
class RunSketch:
    """A front, and some rings along it by their rows."""

    title: str
    note: str
    ring_axis: str
    axis: Axis | None  # in place of the assignment cost's
    points: Floats
    bound: Floats | None
    loop: tuple[float, float] | None
    rings: dict[int, RingSketch]
