"""One ring for map programs and navigation devices: GeoJSON, GPX and KML."""

import logging
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ringstar_cli.errors import InputError
from ringstar_cli.problem.ring import Ring, ring_title, walks_text
from ringstar_cli.problem.streets import CREDIT
from ringstar_cli.problem.wording import load_text
from ringstar_cli.report.ring.files import Record, json_text, site_records
from ringstar_cli.report.ring.route import route_of
from ringstar_cli.report.text import for_xml
from ringstar_cli.version import __version__

log = logging.getLogger(__name__)

Position = list[float]


def ring_geojson(ring: Ring) -> str:
    """The ring, a line per assignment, and a point per stop and place."""
    route, stops, places = _geometry(ring, "GeoJSON", needs_globe=False)
    if not ring.instance.geographic:
        log.warning(
            "The GeoJSON holds your x and y as they are; tell the map program their system."
        )

    def feature(kind: str, coordinates: Any, properties: Record) -> Record:
        geometry = {"type": kind, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    features = [feature("LineString", route, {"role": "ring", **_totals(ring)})]
    position_of = {record["number"]: position for position, record in stops}
    for position, record in places:
        if record["role"] != "assigned":
            continue
        about = {key: record[key] for key in ("site", "assigned_to", "assignment_cost", "walk")}
        spoke = [position, position_of[ring.served_by[record["number"] - 1] + 1]]
        features.append(feature("LineString", spoke, {"role": "assignment", **about}))
    features += [feature("Point", at, {"name": it["site"], **it}) for at, it in stops + places]
    credit = {"attribution": CREDIT} if ring.instance.streets else {}
    return json_text({"type": "FeatureCollection", **credit, "features": features}, "features")


def ring_gpx(ring: Ring) -> str:
    """GPX 1.1: a waypoint per stop in order, and the ring as a track."""
    route, stops, _ = _geometry(ring, "GPX")
    creator = f"ringstar {__version__}"
    root = Element("gpx", xmlns="http://www.topografix.com/GPX/1/1", version="1.1", creator=creator)
    _add(root, "metadata", name=ring.instance.name, desc=_description(ring))

    def point(parent: Element, tag: str, position: Position, **texts: str) -> None:
        longitude, latitude = _degrees(position)
        _add(parent, tag, **texts).attrib.update(lat=latitude, lon=longitude)

    for position, stop in stops:
        point(root, "wpt", position, name=stop["site"], desc=_about(stop), type=stop["role"])
    segment = _add(_add(root, "trk", name=ring.instance.name), "trkseg")
    for position in route:
        point(segment, "trkpt", position)
    return _xml_text(root)


def ring_kml(ring: Ring) -> str:
    """KML 2.2: the ring, its stops, and the places, which start hidden.

    Viewers read descriptions as HTML, so no user's text goes into one.
    """
    route, stops, places = _geometry(ring, "KML")
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _add(root, "Document", name=ring.instance.name, description=_description(ring))

    def placemark(parent: Element, facts: Record, **texts: str) -> Element:
        mark = _add(parent, "Placemark", **texts)
        data = _add(mark, "ExtendedData")
        for name, value in facts.items():
            _add(data, "Data", value=str(value)).set("name", name)
        return mark

    style = _add(document, "Style")
    style.set("id", "ring")
    _add(style, "LineStyle", color="ffb27200", width="4")  # alpha, blue, green, red
    folder = _add(document, "Folder", name="Ring")
    line = placemark(folder, _totals(ring), name=ring.instance.name, styleUrl="#ring")
    _add(line, "LineString", tessellate="1", coordinates=_kml_coordinates(route))
    for name, located, keys, shown in (
        ("Stops", stops, ("role", "order", "load"), "1"),
        ("Places", places, ("assigned_to", "walk"), "0"),
    ):
        folder = _add(document, "Folder", name=name, visibility=shown) if located else document
        for position, record in located:
            facts = {key: record[key] for key in keys}
            mark = placemark(folder, facts, name=record["site"], visibility=shown)
            _add(mark, "Point", coordinates=_kml_coordinates([position]))
    return _xml_text(root)


Located = list[tuple[Position, Record]]


def _geometry(
    ring: Ring, kind: str, needs_globe: bool = True
) -> tuple[list[Position], Located, Located]:
    """The route, the stops, and the places that have a position."""
    instance, positions = ring.instance, ring.instance.positions
    if positions is None or (needs_globe and not instance.geographic):
        lack = "latitudes and longitudes" if needs_globe else "coordinates"
        raise InputError(f"{instance.name} has no {lack}, so there is no {kind} to write.")
    x, y = ("longitude", "latitude") if instance.geographic else ("x", "y")
    located = [([it[x], it[y]], it) for it in site_records(ring) if it[x] is not None]
    count = len(ring.nodes)
    return route_of(instance, ring.nodes, positions).tolist(), located[:count], located[count:]


def _totals(ring: Ring) -> Record:
    return {
        "ring_cost": ring.ring_cost,
        "assignment_cost": ring.assignment_cost,
        "stops": len(ring.nodes),
        "mean_walk": ring.mean_walk,
        "longest_walk": ring.longest_walk,
    }


def _description(ring: Ring) -> str:
    credit = f" {CREDIT}" if ring.instance.streets else ""
    return f"{ring_title(ring)}, {walks_text(ring)}.{credit}"


def _about(stop: Record) -> str:
    return f"Stop {stop['order']}, load {load_text(stop['load'])}"


def _degrees(position: Position) -> tuple[str, str]:
    """Both formats want plain decimals, and longitudes from -180 to under 180."""
    return f"{(position[0] + 180) % 360 - 180:.7f}", f"{position[1]:.7f}"


def _kml_coordinates(positions: list[Position]) -> str:
    return " ".join(",".join(_degrees(position)) for position in positions)


def _add(parent: Element, tag: str, /, **texts: str) -> Element:
    """A new element, with a child for each text."""
    element = SubElement(parent, tag)
    for name, text in texts.items():
        SubElement(element, name).text = for_xml(text)
    return element


def _xml_text(root: Element) -> str:
    indent(root, " ")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'
