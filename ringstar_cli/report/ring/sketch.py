"""What the pictures show, as plain arrays: small enough to hand to another process."""

from dataclasses import dataclass

from ringstar_cli.problem.metrics import Floats


@dataclass(frozen=True, eq=False)
class RingSketch:
    """One ring. All positions are flat."""

    title: str
    route: Floats
    is_directed: bool
    sites: Floats
    stops: Floats
    names: list[str]
    loads: Floats
    has_own_places: bool
    places: Floats  # those that are no stops; none, if they cannot be drawn
    their_stops: Floats
    walks: Floats
    walk_unit: str
    streets: Floats  # with a row of NaN between two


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
    unit: str
    axis: Axis | None  # in place of the assignment cost's
    points: Floats
    bound: Floats | None
    loop: tuple[float, float] | None
    rings: dict[int, RingSketch]
