"""When a user wants the vehicles to run."""

from collections.abc import Collection
from dataclasses import dataclass

from ringstar_cli.errors import InputError, at_most_one, option, quoted
from ringstar_cli.problem.units import SECONDS, clock_seconds, sum_of_parts

TIMED_FILES = ("timetable", "gtfs", "sheets")
DAY = 86_400
_SHORTEST_HEADWAY = 60


@dataclass(frozen=True, kw_only=True)
class Times:
    """Times of day are texts such as `07:30`; several are parted by commas."""

    depart: str | None = None  # from each route's first stop
    arrive: str | None = None  # at its last
    headway: str | None = None
    service: str | None = None  # the first and the last departure, as in 07:00-19:00

    def __post_init__(self) -> None:
        at_most_one(depart=self.depart, arrive=self.arrive, headway=self.headway)
        if (self.headway is None) != (self.service is None):
            raise InputError(
                f"{option('headway')} and {option('service')} go together, as in "
                f"{option('headway', '15m')} {option('service', '07:00-19:00')}."
            )
        self.moments()

    def check_outputs(self, kinds: Collection[str]) -> None:
        """Refuse times without a file to put them in, and such a file without times."""
        timed = [kind for kind in TIMED_FILES if kind in kinds]
        if timed and not self.moments():
            raise InputError(
                f"{option(timed[0])} needs times: {option('depart', '07:30')}, "
                f"{option('arrive', '08:15')}, or {option('headway', '15m')} with "
                f"{option('service', '07:00-19:00')}."
            )
        if self.moments() and not timed:
            raise InputError(f"Say where the times go: {', '.join(map(option, TIMED_FILES))}.")

    def moments(self) -> list[int]:
        """When each trip departs, or else arrives, in seconds after midnight. There may be none."""
        if self.service is not None:
            headway = self.headway_seconds()
            spans = map(_span, str(self.service).split(","))
            return sorted({at for first, last in spans for at in range(first, last + 1, headway)})
        name, given = ("depart", self.depart) if self.arrive is None else ("arrive", self.arrive)
        if given is None:
            return []
        return sorted({_time_of_day(each, name) for each in str(given).split(",")})

    def headway_seconds(self) -> int:
        """A plain number is refused, since `--time` would mean seconds by it and people minutes."""
        seconds = sum_of_parts(str(self.headway), SECONDS)
        if seconds is None or not _SHORTEST_HEADWAY <= seconds <= DAY:
            raise InputError(
                f"{option('headway')} takes a time with its unit from 1m to 24h, such as 15m, not "
                f"{quoted(self.headway)}."
            )
        return round(seconds)


def _span(text: str) -> tuple[int, int]:
    """An end before the start is on the next day."""
    first, dash, last = text.replace("–", "-").partition("-")
    if not dash:
        raise InputError(f"{option('service')} takes hours as in 07:00-19:00, not {quoted(text)}.")
    start, end = _time_of_day(first, "service"), _time_of_day(last, "service")
    return start, end if end >= start else end + DAY


def _time_of_day(text: str, name: str) -> int:
    seconds = clock_seconds(text)
    if seconds is None or seconds >= 2 * DAY:
        raise InputError(f"{option(name)} takes a time of day such as 07:30, not {quoted(text)}.")
    return seconds
