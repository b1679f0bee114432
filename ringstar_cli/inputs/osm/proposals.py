"""Candidate stops along the streets, for towns that have few stops mapped."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from numbers import Real
from typing import NamedTuple

import numpy as np

from ringstar_cli.errors import InputError, option, quoted
from ringstar_cli.inputs.geometry.polygons import metres_a_degree
from ringstar_cli.inputs.geometry.shapes import Point
from ringstar_cli.inputs.names import Named, Texts
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.inputs.osm.file import Element, Line, OsmFile, Tags
from ringstar_cli.inputs.osm.roads import is_road, named_after, street_name
from ringstar_cli.problem.metrics import METRICS, Floats

_CLOSEST_METRES = 20
_FROM_A_JUNCTION_METRES = 20
_FROM_A_STOP = 1 / 3  # of the spacing
_SHARPEST_BEND = math.radians(45)  # at which a street still goes on through a junction
_ACCESS = ("bus", "psv", "motor_vehicle", "vehicle", "access")  # the first that is mapped counts
_CLOSED = ("no", "private", "agricultural", "forestry", "emergency", "customers", "delivery")
_FOR_BUSES = ("yes", "designated", "permissive", "official")


class _Piece(NamedTuple):
    """A street from one junction to the next."""

    line: Line
    name: str


def _spacing(given: object) -> float:
    if not isinstance(given, Real) or not _CLOSEST_METRES <= float(given) < math.inf:
        raise InputError(
            f"{option('propose_stops')} takes metres, from {_CLOSEST_METRES} up, not "
            f"{quoted(given)}. Stops are usually 250 to 400 m apart."
        )
    return float(given)


def with_proposals(stops: Named, file: OsmFile | None, options: ReadOptions) -> Named:
    """The stops, and one more about every so many metres of street, where there is none yet."""
    from scipy.spatial import KDTree

    (instance, names), spacing = stops, _spacing(options.propose_stops)
    flag = option("propose_stops")
    if file is None:
        raise InputError(f"{flag} needs an OpenStreetMap extract, as {option('streets')}.")
    if options.ring_matrix or options.assignment_matrix or instance.ring_matrix is not None:
        raise InputError(f"A matrix has no costs for new stops; leave out either it or {flag}.")
    if instance.positions is None or not instance.geographic:
        raise InputError(
            f"{instance.name}: {flag} needs the latitude and longitude of the sites. If they "
            f"have x and y, name their system with {option('crs')}."
        )
    roads = file.elements("highway").ways
    pieces = list(_pieces([road for road in roads if is_road(road.tags)]))
    found = [each for street in _streets(pieces) for each in _along(street, spacing)]
    points = np.array([point for point, _ in found]).reshape(-1, 2).round(7)
    if instance.size and found:
        scale = metres_a_degree(points[:, 1].mean())
        apart, _ = KDTree(scale * instance.positions).query(scale * points)
        is_new = apart > _FROM_A_STOP * spacing
        points, found = points[is_new], [found[at] for at in np.flatnonzero(is_new)]
    labels = named_after([name for _, name in found], names.labels + names.plain + names.ids)
    costs = instance.rules.stop_costs
    if costs is not None:
        costs = np.append(costs, np.full(len(labels), np.nan))
    longer = replace(
        instance,
        labels=instance.labels + labels,
        metric="great_circle",
        weights=None,
        coordinates=np.concatenate([instance.positions, points]),
        rules=replace(instance.rules, stop_costs=costs),
    )

    def extended(column: Texts) -> Texts:
        return column + ("",) * len(labels) if column else ()

    return Named(
        longer,
        replace(
            names,
            labels=names.labels + labels,
            plain=names.plain + labels if names.plain else (),
            ids=extended(names.ids),
            others=tuple(map(extended, names.others)),
            sides=extended(names.sides),
            proposed=frozenset(labels),
        ),
    )


def _suits_a_stop(tags: Tags) -> bool:
    """By its tags. Whether the ring's profile can really come and go is asked of OSRM later."""
    kind = tags["highway"]
    access = next((tags[key] for key in _ACCESS if key in tags), None)
    is_for_buses = tags.get("bus", tags.get("psv")) in _FOR_BUSES or access in ("bus", "psv")
    if kind == "motorway" or kind.endswith("_link") or tags.get("motorroad") == "yes":
        return False
    if tags.get("junction") in ("roundabout", "circular") or tags.get("area") == "yes":
        return False
    if tags.get("bridge", "no") != "no" or tags.get("tunnel", "no") != "no":
        return False
    if kind == "service":
        return is_for_buses or tags.get("service") == "bus"
    return access not in _CLOSED or (kind == "busway" and "bus" not in tags)


def _pieces(roads: Sequence[Element]) -> Iterator[_Piece]:
    """The roads that suit a stop, cut wherever any road meets them."""
    uses = defaultdict[Point, int](int)
    for road in roads:
        for line in road.lines:
            for point in line:
                uses[point] += 1
    for road in roads:
        for line in road.lines if _suits_a_stop(road.tags) else []:
            start = 0
            for at in range(1, len(line)):
                if uses[line[at]] > 1 or at == len(line) - 1:
                    if len(set(part := line[start : at + 1])) > 1:
                        yield _Piece(part, street_name(road.tags))
                    start = at


_End = tuple[int, bool]  # a piece, and whether this is its last point


def _streets(pieces: Sequence[_Piece]) -> Iterator[list[_Piece]]:
    """Runs of pieces that go on into each other, since a map splits a street at will."""
    onward = _continuations(pieces)
    ends = [(at, is_last) for at in range(len(pieces)) for is_last in (False, True)]
    unused = set(range(len(pieces)))
    for first in sorted(ends, key=onward.__contains__):  # circles last, as they have no end
        street: list[_Piece] = []
        end: _End | None = first
        while end is not None and end[0] in unused:
            at, is_backwards = end
            unused.remove(at)
            line, name = pieces[at]
            street.append(_Piece(line[::-1] if is_backwards else line, name))
            end = onward.get((at, not is_backwards))
        if street:
            yield street


def _continuations(pieces: Sequence[_Piece]) -> dict[_End, _End]:
    """At each junction, the straightest pairs of pieces."""
    headings = defaultdict[Point, dict[_End, float]](dict)
    for at, piece in enumerate(pieces):
        for is_last, line in ((False, piece.line), (True, piece.line[::-1])):
            (x, y), (next_x, next_y) = line[:2]
            east = (next_x - x) * math.cos(math.radians(y))
            headings[x, y][at, is_last] = math.atan2(next_y - y, east)
    onward: dict[_End, _End] = {}
    for meeting in headings.values():
        bends = [
            (abs(abs(meeting[one] - meeting[other]) - math.pi), one, other)
            for one, other in combinations(meeting, 2)
        ]
        for bend, one, other in sorted(bends):
            goes_on = bend <= _SHARPEST_BEND or len(meeting) == 2
            if goes_on and one not in onward and other not in onward:
                onward[one], onward[other] = other, one
    return onward


def _along(street: Sequence[_Piece], spacing: float) -> Iterator[tuple[Point, str]]:
    """Evenly spaced points with the street's name, each moved clear of the junctions."""
    lines = [np.array(piece.line) for piece in street]
    marks = [_metres_along(line) for line in lines]
    ends = np.cumsum([each[-1] for each in marks])
    count = round(ends[-1] / spacing)
    usual_name = max((piece.name for piece in street), key=bool)
    margin = min(_FROM_A_JUNCTION_METRES, spacing / 4)
    for metres in (np.arange(count) + 0.5) * ends[-1] / max(count, 1):
        at = int(np.searchsorted(ends, metres))
        length = marks[at][-1]
        clear = min(margin, length / 2)
        into = np.clip(metres - (ends[at] - length), clear, length - clear)
        east, north = (float(np.interp(into, marks[at], axis)) for axis in lines[at].T)
        yield (east, north), street[at].name or usual_name


def _metres_along(line: Floats) -> Floats:
    return np.append(0, 1000 * METRICS["great_circle"](line[:-1], line[1:]).cumsum())
