"""How long a search may run: seconds of wall or processor time, or evaluations."""

import re
from dataclasses import asdict, dataclass, replace
from typing import Any

from ringstar_cli.errors import InputError, at_most_one, option, quoted, unknown
from ringstar_cli.problem.units import SECONDS, sum_of_parts

WALL, CPU = CLOCKS = "wall", "cpu"
_MAX_SECONDS = 365 * 86400
_MAX_EVALUATIONS = 10**15


@dataclass(frozen=True)
class Budget:
    """Exactly one of `seconds` and `evaluations`.

    `time_scale` is set when the seconds are a configured budget times that factor. The hybrids
    need it, since they round their step before scaling.
    """

    seconds: float | None = None
    evaluations: int | None = None
    time_scale: float | None = None
    clock: str = WALL  # what the seconds are read from

    def __post_init__(self) -> None:
        if (self.seconds is None) == (self.evaluations is None):
            raise InputError("A budget is either a time or a number of evaluations; give one.")
        if self.seconds is not None and not 0 < self.seconds <= _MAX_SECONDS:
            raise InputError(
                f"A time budget must be positive and under a year, not {self.seconds:g}s."
            )
        if self.evaluations is not None and not 1 <= self.evaluations <= _MAX_EVALUATIONS:
            raise InputError(f"Evaluations must be from 1 to 10^15, not {self.evaluations}.")
        if self.clock not in CLOCKS:
            raise unknown("clock", str(self.clock), CLOCKS)
        if self.clock == CPU and self.seconds is None:
            raise InputError(f"{option('clock', CPU)} needs a budget of time, not of evaluations.")

    def on(self, clock: str) -> "Budget":
        """This budget, read from another clock."""
        return replace(self, clock=clock)

    @property
    def amount(self) -> float:
        """The budget in its own unit."""
        return self.seconds or self.evaluations or 0

    def stored(self) -> dict[str, Any]:
        """Its fields as files hold them. Runs are found by these, so the usual clock is unsaid."""
        fields = asdict(self)
        if self.clock == WALL:
            del fields["clock"]
        return fields

    def __str__(self) -> str:
        if self.seconds is None:
            return f"{self.evaluations:,} evaluations"
        if self.clock == CPU:
            return f"{format_duration(self.seconds)} of processor time"
        return format_duration(self.seconds)


def budget_of(time: str | float | None, evaluations: int | None) -> Budget | None:
    """The budget that a user gave, if any."""
    at_most_one(time=time, evaluations=evaluations)
    if time is not None:
        return Budget(seconds=parse_duration(time))
    return None if evaluations is None else Budget(evaluations=int(evaluations))


def parse_duration(text: str | float) -> float:
    """Seconds from `500ms`, `20s`, `2m`, `1h30m` or a plain number of seconds."""
    cleaned = str(text).strip().lower()
    is_plain = re.fullmatch(r"(\d+\.?\d*|\.\d+)(e-?\d+)?", cleaned)
    seconds = float(cleaned) if is_plain else sum_of_parts(cleaned, SECONDS)
    if seconds is None or not 0 < seconds <= _MAX_SECONDS:
        raise InputError(
            f"{quoted(text)} is not a duration. Give a positive time such as 500ms, 20s, 2m or 1h."
        )
    return seconds


def format_duration(seconds: float) -> str:
    """A duration for people, to three digits or to the minute."""
    if seconds < 60:
        return f"{seconds:.3g} s"
    if seconds < 7200:
        return f"{seconds / 60:.3g} min"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours:,} h {minutes} min" if minutes else f"{hours:,} h"
