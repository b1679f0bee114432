"""What a ring must obey, and what its stops cost.

A rule is declared once, as a field of `Rules`. Its flag, its keyword, its place in the checksum
and in stored instances, and the refusal of the paper's algorithms all follow from that.
"""

from dataclasses import dataclass, field, fields
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, Final, Literal

if TYPE_CHECKING:  # `--help` needs this module, and must not wait for numpy
    from ringstar_cli.problem.metrics import Floats

ANY: Final = "any"


class Kind(Enum):
    """What a rule's value is, which decides how it is read and stored."""

    WALK = auto()  # in the walks' unit
    COUNT = auto()  # a whole number from 1 up
    SITES = auto()
    SITE_OR_ANY = auto()
    COST_PER_SITE = auto()


@dataclass(frozen=True)
class Rule:
    """All that is said about a rule, apart from what it does."""

    option: str  # its keyword, and with dashes its flag
    kind: Kind
    words: str  # as in "SEEA cannot take ..."
    metavar: str
    help: str


def _rule(option: str, kind: Kind, words: str, metavar: str, help: str) -> Any:
    return field(
        default=() if kind is Kind.SITES else None,
        repr=kind is not Kind.COST_PER_SITE,
        metadata={"rule": Rule(option, kind, words, metavar, help)},
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class Rules:
    """The defaults are the textbook's. Stops are 0-based positions among the sites."""

    max_walk: float | None = _rule(
        option="max_walk",
        kind=Kind.WALK,
        words="a walking limit",
        metavar="W",
        help="The longest walk: km, or the walks' own unit.",
    )
    cover: float | None = _rule(
        option="cover",
        kind=Kind.WALK,
        words="coverage as its aim",
        metavar="W",
        help="Aim at the most weight within this walk of a stop, not at the least walking.",
    )
    required: tuple[int, ...] = _rule(
        option="require",
        kind=Kind.SITES,
        words="required stops",
        metavar="SITE",
        help="A stop of every ring; may be repeated.",
    )
    forbidden: tuple[int, ...] = _rule(
        option="forbid",
        kind=Kind.SITES,
        words="forbidden stops",
        metavar="SITE",
        help="A stop of no ring; may be repeated.",
    )
    stop_costs: "Floats | None" = _rule(
        option="stop_cost",
        kind=Kind.COST_PER_SITE,
        words="stop costs",
        metavar="C",
        help="Added to the ring cost per stop but the depot.",
    )
    max_stops: int | None = _rule(
        option="max_stops",
        kind=Kind.COUNT,
        words="a limit on the stops",
        metavar="N",
        help="The most stops, with the depot.",
    )
    end: int | Literal["any"] | None = _rule(
        option="end",
        kind=Kind.SITE_OR_ANY,
        words="an open line",
        metavar="SITE|any",
        help="An open line to there, instead of a ring.",
    )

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
        case Kind.WALK:
            return float(value)
        case Kind.COUNT | Kind.SITE_OR_ANY:
            return int(value)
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
