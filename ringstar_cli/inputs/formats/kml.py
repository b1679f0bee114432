"""KML and KMZ. Folders are layers, and network links are never followed."""

import logging
import re
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element

from ringstar_cli.errors import InputError
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.geometry.features import feature_grid
from ringstar_cli.inputs.geometry.shapes import COLLECTION, Shape
from ringstar_cli.inputs.limits import check_place_count
from ringstar_cli.inputs.tables.grid import DEGREES, Grid
from ringstar_cli.inputs.tables.markup import child_text, local, records
from ringstar_cli.problem.places import MAX_PLACES

log = logging.getLogger(__name__)

ALL = "all"
_LINES = ("LineString", "Track")
_Placemark = tuple[list[Shape], dict[str, Any]]


def read(file: File) -> Grid:
    """A row for each placemark of a folder, or of all."""
    if file.data.startswith(b"PK") or not file.data:
        name = (file.members.ending("/doc.kml") or file.members.ending(".kml"))[0]
        file = replace(file, data=file.members.read(name))
    folders: dict[Element, list[_Placemark]] = {}
    has_links, count = False, 0
    for element, around in records(file.text, file.path, ("Placemark", "NetworkLink")):
        if local(element.tag) == "NetworkLink":
            has_links = True
            continue
        if (count := count + 1) > MAX_PLACES:
            check_place_count(count, str(file.path))
        folders.setdefault(around[-1], []).append(_placemark(element))
    if has_links:
        advice = "network links, which are never followed. Export the places themselves as KML."
        if not folders:
            raise InputError(f"{file.path} holds only {advice}")
        log.warning("%s also holds %s", file.path, advice)
    layers: dict[str, list[_Placemark]] = {}
    for folder, marks in folders.items():
        if any(kind != "LINESTRING" for shapes, _ in marks for kind, _ in shapes):
            layers.setdefault(child_text(folder, "name") or "unnamed", []).extend(marks)
    several = len(layers) > 1
    if several:
        layers.setdefault(ALL, [mark for marks in layers.values() for mark in marks])
    layer = file.layer(list(layers))
    shapes, fields = zip(*layers[layer], strict=True)
    return feature_grid(file.path, shapes, _joined, fields, DEGREES, layer if several else None)


def _joined(shapes: list[Shape]) -> Shape:
    return shapes[0] if len(shapes) == 1 else (COLLECTION, shapes)


def _placemark(element: Element) -> _Placemark:
    shapes: list[Shape] = []
    record = {"name": child_text(element, "name")}
    for each in element.iter():
        tag = local(each.tag)
        if tag == "Point":
            parts = child_text(each, "coordinates").split(",")
            shapes.append(("POINT", parts if len(parts) in (2, 3) else None))
        elif tag == "Polygon":
            rings = [ring.text or "" for ring in each.iter() if local(ring.tag) == "coordinates"]
            shapes.append(("POLYGON", list(map(_vertices, rings))))
        elif tag in _LINES:
            shapes.append(("LINESTRING", True))
        elif tag in ("Data", "SimpleData"):
            value = child_text(each, "value") if tag == "Data" else each.text or ""
            key = each.get("name", "")
            key = "name" if key.casefold() == "name" else key
            record[key] = record.get(key) or value
    return shapes, record


def _vertices(text: str) -> list[Any]:
    """Vertices from `lon,lat,height lon,lat,height`; None for a damaged one."""
    try:
        vertices = [
            list(map(float, word.split(","))) for word in re.sub(r"\s?,\s*", ",", text).split()
        ]
    except ValueError:
        return [None]
    return vertices if all(len(vertex) in (2, 3) for vertex in vertices) else [None]
