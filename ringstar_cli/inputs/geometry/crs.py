"""Coordinate systems, through pyproj."""

import logging
import re
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, quoted
from ringstar_cli.extras import missing_extra
from ringstar_cli.problem.metrics import Floats

log = logging.getLogger(__name__)

_WGS84 = re.compile(r"(EPSG:)?4326|EPSG:4979|(OGC:)?CRS84|WGS ?84", re.IGNORECASE)
_NAMES_A_FILE = re.compile(
    r"PARAMETERFILE|PROJ4_GRIDS|(init|file|model|grids)\s*=(?!@null\b)", re.I
)
_MARGIN = 3  # degrees beyond a system's area, in which it is still in use


def gis_module(name: str, what: str) -> ModuleType:
    """A module of the extra `gis`, or the error that says how to get it."""
    try:
        return import_module(name)
    except ImportError:
        raise missing_extra("gis", what) from None


def refuse_references(definition: str, where: object) -> None:
    """Refuse a file's coordinate system if PROJ would open another file for it."""
    if _NAMES_A_FILE.search(definition):
        raise InputError(
            f"{where}: its coordinate system refers to another file, which is never opened. "
            "Export the places in EPSG:4326."
        )


def _parsed(system: str, where: str) -> Any:
    pyproj = gis_module("pyproj", f"{where}: the coordinate system {quoted(system)}")
    try:
        return pyproj.CRS.from_user_input(system)
    except pyproj.exceptions.CRSError:
        raise InputError(
            f"{where}: {quoted(system)} is no known coordinate system, such as EPSG:27700."
        ) from None


def is_geographic(system: str, where: str) -> bool:
    """Whether a system's coordinates are angles."""
    return bool(_WGS84.fullmatch(system) or _parsed(system, where).is_geographic)


def to_degrees(points: Floats, system: str, table: str, where: Callable[[int], str]) -> Floats:
    """(longitude, latitude) on WGS 84 from (east, north), whatever order the system prescribes."""
    if _WGS84.fullmatch(system):
        return points
    source, pyproj = _parsed(system, table), import_module("pyproj")
    was_online = pyproj.network.is_network_enabled()
    pyproj.network.set_network_enabled(False)  # or PROJ may download grids
    try:
        transformer = pyproj.Transformer.from_crs(source, "EPSG:4326", always_xy=True)
        degrees = np.array(transformer.transform(*points.T.tolist())).T
    except pyproj.exceptions.ProjError:
        raise InputError(f"{table}: {quoted(source.name)} has no known place on Earth.") from None
    finally:
        pyproj.network.set_network_enabled(was_online)
    is_given = ~np.isnan(points).any(axis=1)
    is_outside = is_given & ~np.isfinite(degrees).all(axis=1)
    if is_outside.any():
        row = int(is_outside.argmax())
        raise InputError(f"{where(row)}: {points[row].tolist()} lies outside {source.name}.")
    log.info("%s: the coordinates are converted from %s to degrees.", table, source.name)
    if is_given.any() and (area := source.area_of_use):
        east, north = np.median(degrees[is_given], axis=0)
        span = (area.east - area.west) % 360 or 360
        is_beside = (east - area.west + _MARGIN) % 360 > span + 2 * _MARGIN
        if is_beside or not area.south - _MARGIN <= north <= area.north + _MARGIN:
            log.warning(
                "%s: the places come out near latitude %.1f, longitude %.1f, outside the area of "
                "%s. Is it the right system, with x to the east and y to the north?",
                *(table, north, east, source.name),
            )
    return np.where(np.isfinite(degrees) & ~np.isnan(points), degrees, np.nan)
