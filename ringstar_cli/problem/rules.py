"""What a ring must obey, and what its stops cost.

A rule is declared once, as a field of `Rules`. Its flag, its keyword, its place in the checksum
and in stored instances, and the refusal of the paper's algorithms all follow from that.
"""

from dataclasses import dataclass, field, fields
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, Final, Literal

from ringstar_cli.flag import Heading

if TYPE_CHECKING:  # `--help` needs this module, and must not wait for numpy
    from ringstar_cli.problem.metrics import Floats

ANY: Final = "any"
FEWEST: Final = "fewest"
MAX_VEHICLES = 1000


class Kind(Enum):
    """What a rule's value is, which decides how it is read and stored."""

    WALK = auto()  # in the walks' unit
    RING_COST = auto()  # in the ring's unit
    WEIGHT = auto()
    COUNT = auto()  # a whole number from 1 up
    COUNT_OR_FEWEST = auto()
    SWITCH = auto()
    SITES = auto()
    SITE_OR_ANY = auto()
    COST_PER_SITE = auto()


@dataclass(frozen=True)
class Rule:
    """All that is said about a rule, apart from what it does."""

    option: str  # its keyword, and with dashes its flag
    kind: Kind
    words: str  # as in "SEEA cannot take ..."
    heading: Heading
    metavar: str | None
    help: str


def _rule(
    option: str, kind: Kind, words: str, heading: Heading, metavar: str | None, help: str
) -> Any:
    return field(
        default={Kind.SITES: (), Kind.SWITCH: False}.get(kind),
        repr=kind is not Kind.COST_PER_SITE,
        metadata={"rule": Rule(option, kind, words, heading, metavar, help)},
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class Rules:
    """The defaults are the textbook's. Stops are 0-based positions among the sites."""

    max_walk: float | None = _rule(
        option="max_walk",
        kind=Kind.WALK,
        words="a walking limit",
        heading=Heading.RULES,
        metavar="W",
        help="The longest walk to a stop: km for latitudes and longitudes, minutes on streets, "
        "else the walks' own unit.",
    )
    cover: float | None = _rule(
        option="cover",
        kind=Kind.WALK,
        words="coverage as its aim",
        heading=Heading.RULES,
        metavar="W",
        help="Aim at the most people (weight) within this walk of a stop, instead of the least "
        "walking.",
    )
    required: tuple[int, ...] = _rule(
        option="require",
        kind=Kind.SITES,
        words="required stops",
        heading=Heading.RULES,
        metavar="SITE",
        help="Every ring must stop here; may be repeated.",
    )
    forbidden: tuple[int, ...] = _rule(
        option="forbid",
        kind=Kind.SITES,
        words="forbidden stops",
        heading=Heading.RULES,
        metavar="SITE",
        help="No ring may stop here; may be repeated.",
    )
    stop_costs: "Floats | None" = _rule(
        option="stop_cost",
        kind=Kind.COST_PER_SITE,
        words="stop costs",
        heading=Heading.RULES,
        metavar="C",
        help="What each stop but the depot adds to the ring cost, such as the time spent there.",
    )
    max_stops: int | None = _rule(
        option="max_stops",
        kind=Kind.COUNT,
        words="a limit on the stops",
        heading=Heading.RULES,
        metavar="N",
        help="The most stops, counting the depot.",
    )
    end: int | Literal["any"] | None = _rule(
        option="end",
        kind=Kind.SITE_OR_ANY,
        words="an open line",
        heading=Heading.RULES,
        metavar="SITE|any",
        help="Instead of a ring, a line from the depot to this site, or to any.",
    )
    start: int | Literal["any"] | None = _rule(
        option="start",
        kind=Kind.SITE_OR_ANY,
        words="a line to the depot",
        heading=Heading.RULES,
        metavar="SITE|any",
        help="Instead of a ring, a line from this site, or from any, to the depot: the morning "
        "run.",
    )
    vehicles: int | Literal["fewest"] | None = _rule(
        option="vehicles",
        kind=Kind.COUNT_OR_FEWEST,
        words="a number of vehicles",
        heading=Heading.FLEET,
        metavar="K|fewest",
        help="The most vehicles, each with its own route. [default: 1; with --capacity or "
        "--max-route, as many as help]",
    )
    capacity: float | None = _rule(
        option="capacity",
        kind=Kind.WEIGHT,
        words="a capacity",
        heading=Heading.FLEET,
        metavar="Q",
        help="The most people (weight) that one vehicle carries.",
    )
    max_route: float | None = _rule(
        option="max_route",
        kind=Kind.RING_COST,
        words="a limit on each route",
        heading=Heading.FLEET,
        metavar="T",
        help="The most that one route may cost, with its stop and boarding costs.",
    )
    boarding_cost: float | None = _rule(
        option="boarding_cost",
        kind=Kind.RING_COST,
        words="a boarding cost",
        heading=Heading.FLEET,
        metavar="B",
        help="What each person (unit of weight) who boards adds to a route's cost.",
    )
    share_stops: bool = _rule(
        option="share_stops",
        kind=Kind.SWITCH,
        words="shared stops",
        heading=Heading.FLEET,
        metavar=None,
        help="Several vehicles may call at a stop, and divide its people.",
    )

    @property
    def is_open(self) -> bool:
        """Whether a route is a line, which has the depot at only one of its ends."""
        return self.end is not None or self.start is not None

    @property
    def terminus(self) -> int | None:
        """The stop at a line's other end, if that is fixed."""
        far_end = self.start if self.end is None else self.end
        return None if far_end is None or isinstance(far_end, str) else far_end

    @property
    def limits_routes(self) -> bool:
        """Whether a route can be too full or too long."""
        return self.capacity is not None or self.max_route is not None

    @property
    def is_fleet(self) -> bool:
        """Whether there may be several routes, or the load of one matters."""
        return self.vehicles not in (None, 1) or self.limits_routes or bool(self.boarding_cost)

    @property
    def most_vehicles(self) -> int:
        """How many routes a plan may have."""
        if self.vehicles is None:
            return MAX_VEHICLES if self.limits_routes else 1
        return MAX_VEHICLES if isinstance(self.vehicles, str) else self.vehicles

    @property
    def serves_all(self) -> bool:
        """Whether every place needs a stop. Coverage alone lets a place go without."""
        return self.cover is None or self.max_walk is not None

    @property
    def longest_useful_walk(self) -> float | None:
        """Beyond it, a stop is as good to a place as none."""
        return self.cover if self.max_walk is None else self.max_walk

    def given(self) -> dict[str, Any]:
        """The rules that are set, as plain values that are equal for equal rules."""
        plain = {name: _plain(rule.kind, getattr(self, name)) for name, rule in RULES.items()}
        return {name: value for name, value in plain.items() if value is not None}

    def in_words(self) -> list[str]:
        """What each rule that is set is called."""
        return [RULES[name].words for name in self.given()]


RULES: Final[dict[str, Rule]] = {each.name: each.metadata["rule"] for each in fields(Rules)}
RULE_OPTIONS: Final = tuple(rule.option for rule in RULES.values())


def _plain(kind: Kind, value: Any) -> Any:
    if value is None or isinstance(value, str):
        return value
    match kind:
        case Kind.WALK | Kind.RING_COST | Kind.WEIGHT:
            return float(value)
        case Kind.COUNT | Kind.COUNT_OR_FEWEST | Kind.SITE_OR_ANY:
            return int(value)
        case Kind.SWITCH:
            return bool(value) or None
        case Kind.SITES:
            return sorted(set(map(int, value))) or None
        case Kind.COST_PER_SITE:
            return list(map(float, value))


def rules_from(given: dict[str, Any]) -> Rules:
    """The inverse of `Rules.given`."""
    import numpy as np

    values = dict(given)
    for name, value in given.items():
        if RULES[name].kind is Kind.SITES:
            values[name] = tuple(value)
        elif RULES[name].kind is Kind.COST_PER_SITE:
            values[name] = np.array(value)
    return Rules(**values)
