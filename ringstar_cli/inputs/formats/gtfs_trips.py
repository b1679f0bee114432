"""The trip that a route of a GTFS feed makes most often."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import median
from typing import NamedTuple

from ringstar_cli.errors import InputError, listing, option, quoted, unknown
from ringstar_cli.inputs.formats import delimited
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.tables.cells import cell_text
from ringstar_cli.inputs.tables.grid import header_key
from ringstar_cli.problem.units import clock_seconds

_ROUTE_NAMES = ("route_short_name", "route_id", "route_long_name")  # in order of preference


@dataclass(frozen=True)
class UsualTrip:
    """The order of stops that most of a route's trips share."""

    route: str
    stop_ids: tuple[str, ...]
    seconds: float | None  # the median of those trips that have times at both ends
    count: int
    of_all: int


class _Line(NamedTuple):
    """A row of one of the feed's files."""

    where: str
    cells: dict[str, str]

    def number(self, column: str) -> int:
        if not re.fullmatch(r"[0-9]{1,18}(\.0*)?", text := self.cells[column]):
            raise InputError(f"{self.where}: the {column} {quoted(text)} is no whole number.")
        return int(text.partition(".")[0])

    def time(self, column: str) -> int:
        if (seconds := clock_seconds(text := self.cells[column])) is None:
            raise InputError(f"{self.where}: the {column} {quoted(text)} is not as in 07:30:00.")
        return seconds

    def first_time(self, *columns: str) -> int | None:
        return next((self.time(column) for column in columns if self.cells[column]), None)


def usual_trip(feed: File, wanted: str) -> UsualTrip:
    """Of the route with this short name, id or long name. Among equals, the first in the feed."""
    route_id, name = _route(feed, wanted)
    trips = _lines(feed, "trips.txt", ("route_id", "trip_id"), among={route_id})
    calls = _calls(feed, {line.cells["trip_id"] for line in trips})
    if not calls:
        raise InputError(f"{feed.path}: route {quoted(name)} has no trip with stops.")
    repeats = _repeats(feed, set(calls))
    counts, times = Counter[tuple[str, ...]](), defaultdict[tuple[str, ...], list[int]](list)
    for trip, lines in calls.items():
        stops = tuple(line.cells["stop_id"] for line in lines)
        counts[stops] += repeats.get(trip, 1)
        leaves = lines[0].first_time("departure_time", "arrival_time")
        arrives = lines[-1].first_time("arrival_time", "departure_time")
        if leaves is not None and arrives is not None and arrives > leaves:
            times[stops] += [arrives - leaves] * repeats.get(trip, 1)
    [(stops, count)] = counts.most_common(1)
    seconds = median(times[stops]) if times[stops] else None
    return UsualTrip(name, stops, seconds, count, counts.total())


def _route(feed: File, wanted: str) -> tuple[str, str]:
    """Its id, and the name that passengers know."""
    routes = [line.cells for line in _lines(feed, "routes.txt", ("route_id",), _ROUTE_NAMES)]
    word, twins = cell_text(wanted), list[str]()
    for column in _ROUTE_NAMES:
        found = [route for route in routes if word and route[column] == word]
        found = found or [it for it in routes if word and it[column].casefold() == word.casefold()]
        if len(found) == 1:
            return found[0]["route_id"], _name(found[0])
        twins = twins or [route["route_id"] for route in found]
    if twins:
        raise InputError(
            f"{feed.path}: several routes are called {quoted(word)}. Give one of their ids: "
            f"{listing(twins)}."
        )
    raise unknown("route", word, map(_name, routes), str(feed.path))


def _name(route: dict[str, str]) -> str:
    return route["route_short_name"] or route["route_long_name"] or route["route_id"]


def _calls(feed: File, trips: set[str]) -> dict[str, list[_Line]]:
    """Each trip's rows of stop_times.txt, in travel order."""
    calls = defaultdict[str, list[_Line]](list)
    needed, times = ("trip_id", "stop_id", "stop_sequence"), ("arrival_time", "departure_time")
    for line in _lines(feed, "stop_times.txt", needed, times, among=trips):
        calls[line.cells["trip_id"]].append(line)
    for lines in calls.values():
        lines.sort(key=lambda line: line.number("stop_sequence"))
    return calls


def _repeats(feed: File, trips: set[str]) -> Counter[str]:
    """How many trips those stand for that run at a headway."""
    repeats, day = Counter[str](), 86_400
    if feed.members.ending("/frequencies.txt"):
        needed = ("trip_id", "start_time", "end_time", "headway_secs")
        for line in _lines(feed, "frequencies.txt", needed, among=trips):
            span = min(line.time("end_time") - line.time("start_time"), day)
            headway = line.number("headway_secs") or day
            repeats[line.cells["trip_id"]] += max(math.ceil(span / headway), 1)
    return repeats


def _lines(
    feed: File,
    name: str,
    needed: tuple[str, ...],
    optional: tuple[str, ...] = (),
    among: set[str] | None = None,
) -> Iterator[_Line]:
    """The rows of one file, or those whose first needed column is `among` some values."""
    if not (members := feed.members.ending(f"/{name}")):
        raise InputError(f"{feed.path} has no {name}, which {option('route')} needs.")
    path, data = feed.path / members[0].lstrip("/"), feed.members.read(members[0])
    if name == "frequencies.txt" and not data.strip():
        return
    grid = delimited.read(replace(feed, path=path, data=data))
    for header in grid.start:
        position = {header_key(cell): at for at, cell in enumerate(header.cells)}
        if all(header_key(column) in position for column in needed):
            break
    else:
        raise InputError(f"{path} must have the columns {listing(needed)}.")
    columns = {column: position.get(header_key(column)) for column in (*needed, *optional)}
    key = position[header_key(needed[0])]
    for row in grid.rows():
        if row.line > header.line and (among is None or cell_text(row.cell(key)) in among):
            cells = {
                column: "" if at is None else cell_text(row.cell(at))
                for column, at in columns.items()
            }
            yield _Line(grid.where(row.line), cells)
