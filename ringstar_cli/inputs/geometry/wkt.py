"""Well-known text, such as `POINT (10.7 59.91)`, with PostGIS's `SRID=4326;` or without."""

import re
from typing import Any

from ringstar_cli.inputs.geometry.shapes import (
    COLLECTION,
    Point,
    Shape,
    ShapeError,
    check_depth,
    point_of,
)

_KIND = r"((?:MULTI)?(?:POINT|POLYGON|LINESTRING)|GEOMETRYCOLLECTION)\s*(?:ZM|Z|M)?\s*"
_START = re.compile(rf"(?:SRID=([0-9]{{1,9}});\s*)?{_KIND}(?:\(\s*[-+.0-9(A-Z]|EMPTY$)", re.I)
_POINT = re.compile(r"POINT ?\((-?[0-9]{1,20}(?:\.[0-9]+)?) (-?[0-9]{1,20}(?:\.[0-9]+)?)\)")
_TOKEN = re.compile(rf"{_KIND}|([()]|EMPTY)|([^(),]+)")


def looks_like_wkt(text: str) -> bool:
    """Whether a text starts as well-known text does."""
    return _START.match(text) is not None and re.search(r"[0-9]|EMPTY", text) is not None


def wkt_point(text: str) -> tuple[Point, str | None]:
    """The point that stands for a shape, and the coordinate system if the text names one."""
    if plain := _POINT.fullmatch(text):
        return (float(plain[1]), float(plain[2])), None
    shape, system = wkt_shape(text)
    return point_of(shape), system


def wkt_shape(text: str) -> tuple[Shape, str | None]:
    """The shape itself, likewise."""
    srid = start[1] if (start := _START.match(text)) else None
    try:
        [shape] = _shapes(_nested(text.upper().rpartition(";")[2]))
    except ShapeError:
        raise
    except (ValueError, IndexError, TypeError):
        raise ShapeError("the geometry is damaged or cut short") from None
    return shape, f"EPSG:{srid}" if srid and int(srid) else None


def _nested(text: str) -> list[Any]:
    """Kinds, vertices and lists of them, nested as the brackets are."""
    stack: list[list[Any]] = [[]]
    for kind, mark, numbers in _TOKEN.findall(re.sub(r"(?<=[(),])\s+", "", text)):
        if mark == "(":
            check_depth(len(stack))
            stack.append([])
        elif mark == ")":
            closed = stack.pop()
            stack[-1].append(closed)
        else:
            stack[-1].append(kind or [float(word) for word in numbers.split()])
    [whole] = stack
    return whole


def _shapes(items: list[Any]) -> list[Shape]:
    shapes: list[Shape] = []
    for kind, content in zip(items[::2], items[1::2], strict=True):
        if kind == COLLECTION:
            content = _shapes(content)
        elif kind == "POINT" and content:
            [content] = content
        elif kind == "MULTIPOINT":  # its members may have brackets of their own
            content = [each[0] if each and isinstance(each[0], list) else each for each in content]
        shapes.append((str(kind), content))
    return shapes
