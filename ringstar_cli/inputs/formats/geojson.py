"""GeoJSON (RFC 7946), and the older kind that names its coordinate system."""

import re
from typing import Any

from ringstar_cli.errors import InputError
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.formats.foreign import unread
from ringstar_cli.inputs.geometry.features import attribute_grid, columns_of, feature_grid
from ringstar_cli.inputs.geometry.shapes import (
    COLLECTION,
    Shape,
    ShapeError,
    check_depth,
)
from ringstar_cli.inputs.tables.grid import DEGREES, Grid


def read(file: File) -> Grid:
    """A row for each feature."""
    top = file.json if isinstance(file.json, dict) else {"features": file.json}
    for key in ("Topology", "geometryType", "elements"):
        if key in top or top.get("type") == key:
            raise unread(file, key)
    features = top.get("features", [top])
    if top.get("type") == "MultiPoint" and isinstance(top.get("coordinates"), list):
        features = [{"type": "Point", "coordinates": each} for each in top["coordinates"]]
    elif top.get("type") == "GeometryCollection":
        features = top.get("geometries")
    if not isinstance(features, list) or not all(map(_is_feature, features)):
        raise unread(file, "json")
    records = list(map(_record, features))
    if file.holds_costs:
        return attribute_grid(file.path, columns_of(records))
    shapes = [each.get("geometry", each) for each in features]
    return feature_grid(file.path, shapes, _shape, records, _system(file, top))


def _is_feature(value: Any) -> bool:
    return isinstance(value, dict) and ("geometry" in value or isinstance(value.get("type"), str))


def _record(feature: dict[str, Any]) -> dict[str, Any]:
    record = feature.get("properties")
    record = record if isinstance(record, dict) else {}
    return {"id": feature["id"]} | record if "id" in feature else record


def _shape(geometry: Any, depth: int = 0) -> Shape:
    check_depth(depth)
    if not isinstance(geometry, dict):
        raise ShapeError("the geometry is empty")
    kind, members = str(geometry.get("type")).upper(), geometry.get("geometries")
    if kind == COLLECTION and isinstance(members, list):
        return kind, [_shape(member, depth + 1) for member in members]
    return kind, geometry.get("coordinates")


def _system(file: File, top: dict[str, Any]) -> str:
    """Only a code is taken from the file, never a link or a definition."""
    if not (crs := top.get("crs")):
        return DEGREES
    is_link = isinstance(crs, dict) and crs.get("type") == "link"
    if not is_link and "CRS84" in str(crs):
        return DEGREES
    if not is_link and (
        code := re.search(r"(EPSG|ESRI)\b.*?\b([0-9]{4,6})\b", str(crs)[:300], re.I)
    ):
        return f"{code[1].upper()}:{code[2]}"
    raise InputError(
        f'{file.path}: its "crs" is no EPSG code, and links are never followed. Export the places '
        "in EPSG:4326."
    )
