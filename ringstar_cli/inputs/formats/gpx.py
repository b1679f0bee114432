"""GPX. Its waypoints are the places; the points of routes and tracks are layers of their own."""

import logging
from typing import Any
from xml.etree.ElementTree import Element

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.geometry.features import feature_grid
from ringstar_cli.inputs.geometry.shapes import Shape
from ringstar_cli.inputs.tables.grid import DEGREES, Grid
from ringstar_cli.inputs.tables.headings import role_of
from ringstar_cli.inputs.tables.markup import local, records

log = logging.getLogger(__name__)

_LAYERS = {"wpt": "waypoints", "rtept": "route_points", "trkpt": "track_points"}


def read(file: File) -> Grid:
    """A row for each point of one layer."""
    layers: dict[str, list[tuple[Any, dict[str, Any]]]] = {}
    for element, _ in records(file.text, file.path, _LAYERS):
        position = element.get("lon"), element.get("lat")
        layers.setdefault(_LAYERS[local(element.tag)], []).append((position, _record(element)))
    names = [name for name in _LAYERS.values() if name in layers]
    chooser = file.chooser or "layer"
    if file.options.part is None and names == ["track_points"]:
        raise InputError(
            f"{file.path} holds a track, but no waypoints. To take each of its points as a place, "
            f"add {option(chooser, 'track_points')}."
        )
    layer = file.layer(names[:1] if file.options.part is None else names)
    if file.options.part is None and len(names) > 1:
        others = " or ".join(option(chooser, name) for name in names[1:])
        log.info("%s: the places are its %s; %s takes others.", file.path, layer, others)
    positions, fields = zip(*layers[layer], strict=True)
    return feature_grid(file.path, positions, _shape, fields, DEGREES)


def _record(point: Element) -> dict[str, Any]:
    """A point's own fields, and those of its extensions that cannot pass for its name."""
    record = {local(each.tag): each.text for each in point if not len(each)}
    for extensions in (each for each in point if local(each.tag) == "extensions"):
        for each in extensions.iter():
            role = role_of(local(each.tag))
            if not len(each) and not (role and role[0] == "name"):
                record.setdefault(local(each.tag), each.text)
    return record


def _shape(position: Any) -> Shape:
    return "POINT", position
