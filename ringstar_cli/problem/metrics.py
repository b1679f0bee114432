"""Distances between coordinates: TSPLIB's, rounded or not, and those for users' sites.

Each takes two broadcastable arrays whose last axis holds the coordinates.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

EARTH_RADIUS_KM = 6371.0088  # the mean radius
TSPLIB_EARTH_RADIUS_KM = 6378.388
TSPLIB_PI = 3.141592


UNROUNDED = " unrounded"  # after the name of one of TSPLIB's metrics

Metric = Callable[[Floats, Floats], Floats]


def _nearest_integer(values: Floats) -> Floats:
    """TSPLIB rounds halves up, where `np.rint` rounds them to even."""
    return np.floor(values + 0.5)


def _gaps(a: Floats, b: Floats) -> list[Floats]:
    return [np.abs(a[..., axis] - b[..., axis]) for axis in range(a.shape[-1])]


def _squared(a: Floats, b: Floats) -> Floats:
    total = np.square(a[..., 0] - b[..., 0])
    for axis in range(1, a.shape[-1]):
        total += np.square(a[..., axis] - b[..., axis])
    return np.asarray(total)


def _euclidean(a: Floats, b: Floats) -> Floats:
    return np.sqrt(_squared(a, b))


def _manhattan(a: Floats, b: Floats) -> Floats:
    return np.asarray(sum(_gaps(a, b)))


def _maximum(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.max(_gaps(a, b), axis=0))


def tsplib_degrees(values: Floats) -> Floats:
    """Decimal degrees from TSPLIB's DDD.MM notation."""
    whole = np.trunc(values)
    return whole + 5.0 * (values - whole) / 3.0


def _tsplib_geographic(a: Floats, b: Floats) -> Floats:
    a, b = (TSPLIB_PI * tsplib_degrees(points) / 180.0 for points in (a, b))
    q1 = np.cos(a[..., 1] - b[..., 1])
    q2 = np.cos(a[..., 0] - b[..., 0])
    q3 = np.cos(a[..., 0] + b[..., 0])
    angle = np.arccos(np.clip(0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3), -1.0, 1.0))
    return np.asarray(TSPLIB_EARTH_RADIUS_KM * angle)


def _great_circle(a: Floats, b: Floats) -> Floats:
    """Kilometres between (longitude, latitude) points, by the haversine formula."""
    east, north = (np.sin(np.radians(gap) / 2) ** 2 for gap in _gaps(a, b))
    haversine = north + np.cos(np.radians(a[..., 1])) * np.cos(np.radians(b[..., 1])) * east
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))


def _crystal(a: Floats, b: Floats) -> Floats:
    """TSPLIB's XRAY1: the slowest of three motors, the first of which turns full circle."""
    phi, chi, two_theta = _gaps(a, b)
    phi = np.minimum(phi, np.abs(phi - 360.0))
    return np.asarray(100.0 * np.maximum(phi, np.maximum(chi, two_theta)))


def _crystal_with_speeds(a: Floats, b: Floats) -> Floats:
    """TSPLIB's XRAY2: as XRAY1, with motors of unequal speed."""
    phi, chi, two_theta = _gaps(a, b)
    phi = np.minimum(phi, np.abs(phi - 360.0))
    return np.asarray(100.0 * np.maximum(phi / 1.25, np.maximum(chi / 1.5, two_theta / 1.15)))


def _rounded(metric: Metric, rounding: Callable[[Floats], Floats]) -> Metric:
    return lambda a, b: rounding(metric(a, b))


_TSPLIB: dict[str, tuple[Metric, Callable[[Floats], Floats]]] = {
    "EUC_2D": (_euclidean, _nearest_integer),
    "EUC_3D": (_euclidean, _nearest_integer),
    "CEIL_2D": (_euclidean, np.ceil),
    "MAN_2D": (_manhattan, _nearest_integer),
    "MAN_3D": (_manhattan, _nearest_integer),
    "MAX_2D": (_maximum, _nearest_integer),
    "MAX_3D": (_maximum, _nearest_integer),
    "ATT": (lambda a, b: np.sqrt(_squared(a, b) / 10.0), np.ceil),
    "GEO": (_tsplib_geographic, lambda values: np.floor(values + 1.0)),
    "XRAY1": (_crystal, _nearest_integer),
    "XRAY2": (_crystal_with_speeds, _nearest_integer),
}
TSPLIB_METRICS = tuple(_TSPLIB)
METRICS: dict[str, Metric] = {
    "euclidean": _euclidean,
    "great_circle": _great_circle,
    **{name: _rounded(*parts) for name, parts in _TSPLIB.items()},
    **{name + UNROUNDED: metric for name, (metric, _) in _TSPLIB.items()},
}


def metres_between(a: Floats, b: Floats) -> Floats:
    """From each longitude and latitude to its counterpart; the two arrays broadcast."""
    return 1000 * _great_circle(a, b)
