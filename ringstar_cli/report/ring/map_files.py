"""One ring for map programs and navigation devices: GeoJSON, GPX and KML."""

import logging
from itertools import cycle
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from ringstar_cli.errors import InputError
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.ring import Ring, ring_title, route_text, walks_text
from ringstar_cli.problem.streets import CREDIT
from ringstar_cli.problem.wording import load_text
from ringstar_cli.report.ring.files import Record, json_text, site_records
from ringstar_cli.report.ring.route import route_of
from ringstar_cli.report.text import for_xml
from ringstar_cli.version import __version__

log = logging.getLogger(__name__)

Position = list[float]
Located = list[tuple[Position, Record]]

# For one route after another. KML writes alpha, blue, green, red.
_KML_COLOURS = ("ffb27200", "ff005ed5", "ff739e00", "ffa779cc", "ff009fe6", "ffe9b456", "ff000000")


class Line(NamedTuple):
    """The way of one vehicle."""

    name: str
    points: list[Position]
    facts: Record
    about: str | None = None  # without any user's text


def ring_geojson(ring: Ring) -> str:
    """A line per route and per assignment, and a point per call and place."""
    lines, stops, places = _geometry(ring, "GeoJSON", needs_globe=False)
    if not ring.instance.geographic:
        log.warning(
            "The GeoJSON holds your x and y as they are; tell the map program their system."
        )

    def feature(kind: str, coordinates: Any, properties: Record) -> Record:
        geometry = {"type": kind, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    features = [feature("LineString", it.points, {"role": "ring", **it.facts}) for it in lines]
    position_of = {record["number"]: position for position, record in stops}
    for position, record in places:
        if record["role"] != "assigned":
            continue
        about = {key: record[key] for key in ("site", "assigned_to", "assignment_cost", "walk")}
        spoke = [position, position_of[ring.served_by[record["number"] - 1] + 1]]
        features.append(feature("LineString", spoke, {"role": "assignment", **about}))
    features += [feature("Point", at, {"name": it["site"], **it}) for at, it in stops + places]
    credit = {"attribution": CREDIT} if ring.instance.streets else {}
    plan = {"plan": _totals(ring)} if ring.instance.rules.is_fleet else {}
    collection = {"type": "FeatureCollection", **credit, **plan, "features": features}
    return json_text(collection, "features")


def ring_gpx(ring: Ring) -> str:
    """GPX 1.1: a waypoint per call in order, and a track per route."""
    lines, stops, _ = _geometry(ring, "GPX")
    creator = f"ringstar {__version__}"
    root = Element("gpx", xmlns="http://www.topografix.com/GPX/1/1", version="1.1", creator=creator)
    _add(root, "metadata", name=ring.instance.name, desc=_description(ring))

    def point(parent: Element, tag: str, position: Position, **texts: str) -> None:
        longitude, latitude = _degrees(position)
        _add(parent, tag, **texts).attrib.update(lat=latitude, lon=longitude)

    for position, stop in stops:
        point(root, "wpt", position, name=stop["site"], desc=_about(stop), type=stop["role"])
    for line in lines:
        segment = _add(_add(root, "trk", name=line.name, desc=line.about), "trkseg")
        for position in line.points:
            point(segment, "trkpt", position)
    return _xml_text(root)


def ring_kml(ring: Ring) -> str:
    """KML 2.2: the routes, their stops, and the places, which start hidden.

    Viewers read descriptions as HTML, so no user's text goes into one.
    """
    lines, stops, places = _geometry(ring, "KML")
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _add(root, "Document", name=ring.instance.name, description=_description(ring))

    def placemark(parent: Element, facts: Record, **texts: str | None) -> Element:
        mark = _add(parent, "Placemark", **texts)
        data = _add(mark, "ExtendedData")
        for name, value in facts.items():
            if value is not None:
                _add(data, "Data", value=str(value)).set("name", name)
        return mark

    styles = ["ring", *(f"ring{number}" for number in range(2, len(_KML_COLOURS) + 1))]
    for name, colour in zip(styles[: len(lines)], _KML_COLOURS, strict=False):
        style = _add(document, "Style")
        style.set("id", name)
        _add(style, "LineStyle", color=colour, width="4")
    folder = _add(document, "Folder", name="Routes" if ring.instance.rules.is_fleet else "Ring")
    for line, name in zip(lines, cycle(styles)):
        texts = {"name": line.name, "description": line.about, "styleUrl": f"#{name}"}
        mark = placemark(folder, line.facts, **texts)
        _add(mark, "LineString", tessellate="1", coordinates=_kml_coordinates(line.points))
    for name, located, keys, shown in (
        ("Stops", stops, ("role", "route", "order", "load"), "1"),
        ("Places", places, ("assigned_to", "walk"), "0"),
    ):
        folder = _add(document, "Folder", name=name, visibility=shown) if located else document
        for position, record in located:
            facts = {key: record.get(key) for key in keys}
            mark = placemark(folder, facts, name=record["site"], visibility=shown)
            _add(mark, "Point", coordinates=_kml_coordinates([position]))
    return _xml_text(root)


def _geometry(
    ring: Ring, kind: str, needs_globe: bool = True
) -> tuple[list[Line], Located, Located]:
    """The routes, the calls, and the places that have a position."""
    instance, positions = ring.instance, ring.instance.positions
    if positions is None or (needs_globe and not instance.geographic):
        lack = "latitudes and longitudes" if needs_globe else "coordinates"
        raise InputError(f"{instance.name} has no {lack}, so there is no {kind} to write.")
    x, y = ("longitude", "latitude") if instance.geographic else ("x", "y")
    located = [([it[x], it[y]], it) for it in site_records(ring) if it[x] is not None]
    count = sum(record["role"] in ("depot", "stop") for _, record in located)
    return _lines(ring, positions), located[:count], located[count:]


def _lines(ring: Ring, positions: Floats) -> list[Line]:
    instance, lines = ring.instance, []
    if not instance.rules.is_fleet:
        points = route_of(instance, ring.nodes, positions).tolist()
        return [Line(instance.name, points, _totals(ring))]
    for number, route in enumerate(ring.routes, 1):
        points = route_of(instance, np.array([instance.depot, *route.nodes]), positions).tolist()
        facts = {"route": number, "stops": len(route.nodes), "load": route.load, "cost": route.cost}
        lines.append(Line(f"Route {number}", points, facts, route_text(instance, route)))
    return lines


def _totals(ring: Ring) -> Record:
    return {
        "ring_cost": ring.ring_cost,
        "assignment_cost": ring.assignment_cost,
        "stops": len(ring.stop_nodes),
        "mean_walk": ring.mean_walk,
        "longest_walk": ring.longest_walk,
    }


def _description(ring: Ring) -> str:
    credit = f" {CREDIT}" if ring.instance.streets else ""
    return f"{ring_title(ring)}, {walks_text(ring)}.{credit}"


def _about(stop: Record) -> str:
    load = load_text(stop["load"])
    if "route" not in stop:
        return f"Stop {stop['order']}, load {load}"
    if stop["route"] is None:
        return f"Depot, load {load}"
    return f"Route {stop['route']}, stop {stop['order']}, boarding {load}"


def _degrees(position: Position) -> tuple[str, str]:
    """Both formats want plain decimals, and longitudes from -180 to under 180."""
    return f"{(position[0] + 180) % 360 - 180:.7f}", f"{position[1]:.7f}"


def _kml_coordinates(positions: list[Position]) -> str:
    return " ".join(",".join(_degrees(position)) for position in positions)


def _add(parent: Element, tag: str, /, **texts: str | None) -> Element:
    """A new element, with a child for each text that is given."""
    element = SubElement(parent, tag)
    for name, text in texts.items():
        if text is not None:
            SubElement(element, name).text = for_xml(text)
    return element


def _xml_text(root: Element) -> str:
    indent(root, " ")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'
