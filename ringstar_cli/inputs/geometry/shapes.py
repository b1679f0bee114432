"""The point that stands for a shape. Shapes are nested lists, as in GeoJSON."""

from bisect import bisect
from collections.abc import Sequence
from typing import Any

from ringstar_cli.inputs.limits import MAX_COST, MAX_DEPTH

Point = tuple[float, float]
Shape = tuple[str, Any]  # a kind in capitals, and its coordinates or member shapes

COLLECTION = "GEOMETRYCOLLECTION"


class ShapeError(ValueError):
    """A shape that gives no place. The message says why."""


class LineError(ShapeError):
    """A line, which is a route or a street but no place."""


def point_of(shape: Shape) -> Point:
    """A point itself, the most central of several, or one within a polygon."""
    try:
        if shape[0] == "POINT" and shape[1]:
            return _point(shape[1])
        if shape[0] == "POLYGON" and shape[1]:
            return _point(_widest_stretch(shape[1])[1])
        parts: dict[str, list[Any]] = {"POINT": [], "POLYGON": [], "LINESTRING": []}
        _gather(shape, parts, 0)
        if parts["POINT"]:
            return _central([_point(each) for each in parts["POINT"]])
        if parts["POLYGON"]:
            return _point(max(map(_widest_stretch, parts["POLYGON"]))[1])
    except ShapeError:
        raise
    except (TypeError, ValueError, LookupError, OverflowError):
        raise ShapeError("the geometry is damaged") from None
    if parts["LINESTRING"]:
        raise LineError("the geometry is a line")
    raise ShapeError("the geometry is empty")


def polygons_of(shape: Shape) -> list[list[list[Point]]]:
    """The rings of each polygon in a shape."""
    parts: dict[str, list[Any]] = {"POINT": [], "POLYGON": [], "LINESTRING": []}
    try:
        _gather(shape, parts, 0)
        polygons = [[list(map(_point, ring)) for ring in rings] for rings in parts["POLYGON"]]
    except ShapeError:
        raise
    except (TypeError, ValueError, LookupError, OverflowError):
        raise ShapeError("the geometry is damaged") from None
    if any(len(ring) < 3 for rings in polygons for ring in rings):
        raise ShapeError("a polygon has fewer than three corners")
    return polygons


def check_depth(depth: int) -> None:
    """Refuse collections within collections without end."""
    if depth > MAX_DEPTH:
        raise ShapeError(f"the geometry is nested deeper than the limit of {MAX_DEPTH} levels")


def _gather(shape: Shape, parts: dict[str, list[Any]], depth: int) -> None:
    kind, content = shape
    check_depth(depth)
    if not content:
        return
    if kind == COLLECTION:
        for member in content:
            _gather(member, parts, depth + 1)
    elif kind.startswith("MULTI"):
        parts[kind.removeprefix("MULTI")] += filter(None, content)
    else:
        parts[kind].append(content)


def _point(position: Sequence[Any]) -> Point:
    x, y = float(position[0]), float(position[1])
    if isinstance(position, str) or not (abs(x) <= MAX_COST and abs(y) <= MAX_COST):
        raise ShapeError("the geometry has no finite coordinates")
    return x, y


def _central(points: list[Point]) -> Point:
    x, y = (sum(axis) / len(points) for axis in zip(*points, strict=True))
    return min(points, key=lambda point: (point[0] - x) ** 2 + (point[1] - y) ** 2)


def _widest_stretch(rings: Sequence[Sequence[Sequence[float]]]) -> tuple[float, Sequence[float]]:
    """The width and the middle of the widest stretch within a polygon, half way up it.

    Unlike the centroid, that is never in a courtyard or a bay. The line passes between vertices.
    """
    heights = sorted([vertex[1] for ring in rings for vertex in ring])
    above = bisect(heights, (heights[0] + heights[-1]) / 2, hi=len(heights) - 1)
    y, crossings = (heights[above - 1] + heights[above]) / 2, []
    for ring in rings:
        a = ring[-1]
        for b in ring:
            if (a[1] > y) != (b[1] > y):
                crossings.append(a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]))
            a = b
    crossings.sort()
    widest = 0.0, rings[0][0]
    while crossings:
        right, left = crossings.pop(), crossings.pop()
        if right - left > widest[0]:
            widest = right - left, ((left + right) / 2, y)
    return widest
