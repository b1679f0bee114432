"""Which points lie within polygons, and how large a small polygon on the globe is."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.inputs.geometry.shapes import Point
from ringstar_cli.problem.metrics import EARTH_RADIUS_KM, Floats

Marks = NDArray[np.bool_]
Polygon = Sequence[Floats]  # its rings; a ring within another is a hole

METRES_A_DEGREE = math.radians(1000 * EARTH_RADIUS_KM)  # of latitude


def within(points: Floats, polygons: Iterable[Polygon]) -> Marks:
    """The points that lie in any polygon: those with an odd number of its edges to their east."""
    order = np.argsort(points[:, 1], kind="stable")
    x, y = points[order, 0], points[order, 1]
    is_inside = np.zeros(len(points), bool)
    for polygon in polygons:
        is_odd = np.zeros(len(points), bool)
        for ring in polygon:
            starts, ends = ring, np.roll(ring, -1, axis=0)
            level_with = np.searchsorted(y, np.sort([starts[:, 1], ends[:, 1]], axis=0))
            for edge in np.flatnonzero(level_with[0] < level_with[1]):
                (x0, y0), (x1, y1), beside = starts[edge], ends[edge], slice(*level_with[:, edge])
                is_odd[beside] ^= x[beside] < x0 + (x1 - x0) * (y[beside] - y0) / (y1 - y0)
        is_inside[order[is_odd]] = True
    return is_inside


def square_metres(rings: Sequence[Sequence[Point]]) -> float:
    """The area within closed rings of longitudes and latitudes, without their holes."""
    areas = [_enclosed(ring) for ring in rings]
    if len(rings) == 1:
        return areas[0]
    # Rings may touch, so most of a ring's corners decide whether it lies in another.
    arrays, total = [np.array(ring) for ring in rings], 0.0
    for ring, area in zip(arrays, areas, strict=True):
        larger = (other for other, size in zip(arrays, areas, strict=True) if size > area)
        depth = sum(within(ring, [[other]]).mean() > 0.5 for other in larger)
        total += -area if depth % 2 else area
    return total


def _enclosed(ring: Sequence[Point]) -> float:
    east, north = ring[0]
    twice = sum((a[0] + b[0] - 2 * east) * (b[1] - a[1]) for a, b in pairwise(ring))
    return abs(twice) / 2 * METRES_A_DEGREE**2 * math.cos(math.radians(north))


def metres_a_degree(latitude: float) -> Floats:
    """To the east and to the north. Within a town, degrees times these are a plane."""
    return METRES_A_DEGREE * np.array([math.cos(math.radians(latitude)), 1.0])
