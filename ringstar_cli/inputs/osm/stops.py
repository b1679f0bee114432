"""The bus stops that are mapped: one for each side of the road, however often it is mapped."""

import logging
from collections import defaultdict
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ringstar_cli.errors import plural
from ringstar_cli.inputs.geometry.polygons import metres_a_degree
from ringstar_cli.inputs.geometry.shapes import Point, point_of
from ringstar_cli.inputs.names import Named, Names, Texts, told_apart
from ringstar_cli.inputs.osm.file import Element, Elements, OsmFile, Tags
from ringstar_cli.inputs.osm.roads import beside, is_road, named_after
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats

log = logging.getLogger(__name__)

_BUSES = ("bus", "trolleybus", "share_taxi", "minibus", "school_bus", "coach")
_OTHER_MODES = (
    *("railway", "train", "tram", "subway", "light_rail", "monorail", "funicular"),
    *("ferry", "aerialway"),
)
# In metres.
_ON_THE_ROAD = 1
_BY_THE_ROAD = 20  # a platform that names no vehicle is a bus's only if it is so near
_ONE_POLE = 3
_ONE_BAY = 15  # between parts that could each be a stop of its own
_ONE_STOP = 40  # from a pole to its platform, or to where the bus halts
_ONE_STATION = 120
_ONE_NAME = 500  # between the sides of a stop; farther apart, the name is a coincidence


class Part(IntEnum):
    """What of a stop is mapped. The lowest tells best where people board."""

    POLE = 0  # highway=bus_stop
    PLATFORM = 1
    HALT = 2  # a point of the road itself
    STATION = 3


@dataclass
class _Mapped:
    element: Element
    part: Part
    name: str
    point: Floats
    street: str
    offset: Floats  # from the road


def read_stops(file: OsmFile) -> Named:
    """A site for each. There may be none."""
    found = file.elements("highway", "public_transport", "amenity")
    mapped = _mapped(found)
    stops = _distinct(mapped)
    points = np.array([stop.point for stop in stops]).reshape(-1, 2).round(7)
    names = _names(stops, points)
    notes = [f"{file.path}: {plural(len(stops), 'bus stop')}."]
    if len(mapped) > len(stops):
        notes.append(f"{len(mapped) - len(stops):,} more points or platforms belong to these.")
    if nameless := sum(not stop.name for stop in stops):
        notes.append(f"Named after their street, for lack of a name: {nameless:,}.")
    log.info("%s", " ".join(notes))
    return Named(
        Instance(file.name, names.labels, metric="great_circle", coordinates=points), names
    )


def _part(tags: Tags) -> Part | None:
    is_closed = "yes" in (tags.get("disused"), tags.get("abandoned"))
    if is_closed or (tags.get("bus") == "no" and not _has_any(tags, _BUSES)):
        return None
    role = tags.get("public_transport")
    if tags.get("highway") == "bus_stop":
        return Part.POLE
    if tags.get("amenity") == "bus_station" or (role == "station" and _has_any(tags, _BUSES)):
        return Part.STATION
    is_of_others = _has_any(tags, _OTHER_MODES) or tags.get("amenity") == "ferry_terminal"
    if is_of_others and not _has_any(tags, _BUSES):
        return None
    if "platform" in (role, tags.get("highway")):
        return Part.PLATFORM
    return Part.HALT if role == "stop_position" else None


def _has_any(tags: Tags, keys: tuple[str, ...]) -> bool:
    return any(tags.get(key, "no") != "no" for key in keys)


def _mapped(found: Elements) -> list[_Mapped]:
    """Every part of every stop."""
    elements = (each for each in found.nodes + found.ways + found.multipolygons if each.lines)
    parts = [(each, part) for each in elements if (part := _part(each.tags)) is not None]
    points = np.array([_middle(each) for each, _ in parts]).reshape(-1, 2)
    near = beside([way for way in found.ways if is_road(way.tags)], points)
    area_names = {
        member: tags.get("name", "")
        for tags, members in found.groups
        if tags.get("public_transport") == "stop_area"
        for member in members
    }
    mapped = []
    for (element, part), point, street, offset in zip(parts, points, *near, strict=True):
        tags, gap = element.tags, np.linalg.norm(offset)
        names_buses = _has_any(tags, _BUSES) or part in (Part.POLE, Part.STATION)
        if names_buses or gap <= (_ON_THE_ROAD if part is Part.HALT else _BY_THE_ROAD):
            name = " ".join((tags.get("name") or area_names.get(element.id, "")).split())
            is_halt = gap <= _ON_THE_ROAD and part is not Part.STATION
            mapped.append(
                _Mapped(element, Part.HALT if is_halt else part, name, point, street, offset)
            )
    return mapped


def _middle(element: Element) -> Point:
    if element.rings:
        return point_of(("POLYGON", element.rings))
    line = np.array(element.lines[0])
    along = np.append(0, np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum())
    east, north = (float(np.interp(along[-1] / 2, along, axis)) for axis in line.T)
    return east, north


def _distinct(mapped: list[_Mapped]) -> list[_Mapped]:
    """The best part of each stop. It takes the name of the others, if it has none."""
    from scipy.spatial import KDTree

    if not mapped:
        return []
    points = np.array([each.point for each in mapped])
    points = points * metres_a_degree(points[:, 1].mean())
    neighbours, kept = KDTree(points).query_ball_point(points, _ONE_STATION), set[int]()
    for at in sorted(range(len(mapped)), key=lambda at: mapped[at].part):
        same = [
            mapped[other]
            for other in neighbours[at]
            if other in kept
            and _is_same(mapped[other], mapped[at], np.linalg.norm(points[at] - points[other]))
        ]
        for stop in same:
            stop.name = stop.name or mapped[at].name
        if not same:
            kept.add(at)
    return [mapped[at] for at in sorted(kept)]


def _is_same(stop: _Mapped, other: _Mapped, metres: float | np.floating) -> bool:
    """Whether another part, which is no better, belongs to a stop."""
    names = {stop.name.casefold(), other.name.casefold()} - {""}
    if len(names) > 1:
        return False
    if other.part is Part.STATION:
        return True
    if other.part is not Part.HALT and stop.offset @ other.offset < 0:  # across the road
        return False
    is_same_part = stop.part is other.part
    are_signed = stop.element.tags.get("highway") == other.element.tags.get("highway") == "bus_stop"
    if is_same_part and are_signed:
        return bool(metres <= _ONE_POLE)
    return bool(metres <= (_ONE_BAY if is_same_part or are_signed else _ONE_STOP))


def _names(stops: list[_Mapped], points: Floats) -> Names:
    own = tuple(stop.name for stop in stops)
    taken = own + told_apart(tuple(filter(None, own)), None)
    lent = iter(named_after([stop.street for stop in stops if not stop.name], taken))
    plain = tuple(name or next(lent) for name in own)
    return Names(
        told_apart(plain, None),
        plain,
        ids=tuple(stop.element.id for stop in stops),
        others=(tuple(stop.element.tags.get("ref", "") for stop in stops),),
        sides=_shared_by_sides(plain, points),
        has_depot=False,
    )


def _shared_by_sides(names: Texts, points: Floats) -> Texts:
    """Each name that several stops bear, all close together; and nothing for the others."""
    bearers = defaultdict[str, list[int]](list)
    for at, name in enumerate(names):
        bearers[name.casefold()].append(at)

    def is_shared(name: str) -> bool:
        group = points[bearers[name.casefold()]]
        extent = np.linalg.norm(np.ptp(group, axis=0) * metres_a_degree(group[0, 1]))
        return len(group) > 1 and bool(extent <= _ONE_NAME)

    return tuple(name if is_shared(name) else "" for name in names)
