"""Where the rows of a sheet lie: on a plane, or on the globe."""

import logging
from functools import partial

import numpy as np

from ringstar_cli.errors import InputError, option, quoted
from ringstar_cli.inputs.geometry import crs as systems
from ringstar_cli.inputs.geometry.shapes import ShapeError
from ringstar_cli.inputs.geometry.wkt import looks_like_wkt, wkt_point
from ringstar_cli.inputs.limits import MAX_COST
from ringstar_cli.inputs.places.locations import has_longitude_first, two_angles
from ringstar_cli.inputs.places.table import Table
from ringstar_cli.inputs.tables.cells import angle
from ringstar_cli.inputs.tables.grid import DEGREES, PLANAR, UNSTATED
from ringstar_cli.problem.metrics import Floats

log = logging.getLogger(__name__)

_RANGES = (180, 90)


def read_coordinates(table: Table) -> tuple[Floats, bool] | None:
    """(x, y) of each row, NaN in gaps, and whether they are (longitude, latitude)."""
    if "location" in table.cells:
        points, own = _locations(table)
    elif "lat" in table.cells:
        north = table.numbers("lat", "latitude", otherwise=partial(angle, letters="NS"))
        east = table.numbers("lon", "longitude", otherwise=partial(angle, letters="EW"))
        points, own = np.column_stack([east, north]), DEGREES
    elif "x" in table.cells:
        points = np.column_stack([table.numbers("x", "x"), table.numbers("y", "y")])
        own = (table.grid.crs if table.header.columns["x"] == 0 else None) or PLANAR
    else:
        return None
    system = _system(table, points, own)
    if system == PLANAR:
        return points, False
    if system != DEGREES:
        points = systems.to_degrees(points, system, table.grid.where(), table.where)
    _check_ranges(table, points)
    return points, True


def _system(table: Table, points: Floats, own: str) -> str:
    """The file's own system, unless it states none or its degrees cannot be degrees."""
    if table.options.crs is None:
        return _guessed_system(table, points) if own == UNSTATED else own
    given = str(table.options.crs).strip()
    given = PLANAR if given.casefold() == PLANAR else given
    if own in (PLANAR, UNSTATED) or (own == DEGREES and (given == PLANAR or not _in_range(points))):
        return given
    if (
        own == DEGREES
        and table.grid.crs is None
        and systems.is_geographic(given, table.grid.where())
    ):
        return given
    where, flag = table.grid.where(), option("crs")
    log.info("%s has a coordinate system of its own; %s is not used for it.", where, flag)
    return own


def _in_range(points: Floats) -> bool:
    return not np.any(np.abs(points) > _RANGES)


def _locations(table: Table) -> tuple[Floats, str]:
    heading = table.header.heading(table.header.columns["location"])
    step, stated, has_pairs = 1 if has_longitude_first(heading) else -1, set(), False
    points = np.full((len(table.lines), 2), np.nan)
    for row, cell in enumerate(table.cells["location"]):
        if table.lacks(row, cell, "the location"):
            continue
        if looks_like_wkt(text := str(cell)):
            try:
                points[row], system = wkt_point(text)
                stated.add(system)
            except ShapeError as error:
                table.gaps[row] = str(error)
        elif (pair := two_angles(text)) and max(map(abs, pair)) <= MAX_COST:
            points[row], has_pairs = pair[::step], True
        else:
            raise InputError(f"{table.where(row)}: {quoted(cell)} is neither 'lat, lon' nor WKT.")
    if len(stated) > 1:
        raise InputError(f"{table.grid.where()}: the rows have different coordinate systems.")
    if system := next(iter(stated), None):
        return points, system
    if not has_pairs or heading.casefold().endswith("y"):
        return points, UNSTATED
    order = "latitude, longitude" if step < 0 else "longitude, latitude"
    log.info("%s: %s is read as %s.", table.grid.where(), quoted(heading), order)
    return points, DEGREES


def _guessed_system(table: Table, points: Floats) -> str:
    """Degrees, if the numbers are within their range, not whole, and not in a unit square."""
    given = np.nan_to_num(points)
    is_degrees = _in_range(given) and np.any(given % 1 != 0) and np.abs(given).max() > 1
    log.warning(
        "%s states no coordinate system, and is read as %s. %s settles it.",
        table.grid.where(),
        "longitude and latitude" if is_degrees else "planar",
        f"{option('crs', 'EPSG:4326')}, another code, or {option('crs', PLANAR)}",
    )
    return DEGREES if is_degrees else PLANAR


def _check_ranges(table: Table, points: Floats) -> None:
    is_outside = np.abs(points) > _RANGES
    if is_outside.any():
        row, axis = np.argwhere(is_outside)[0]
        value, most, hint = points[row, axis], _RANGES[axis], ""
        if axis == 1 and abs(value) <= 180:
            hint = " Are the lat and lon columns swapped?"
        elif np.nanmedian(np.abs(points)) > 360:
            hint = (
                f" If these are projected, name their system, as in {option('crs', 'EPSG:27700')}."
            )
        raise InputError(
            f"{table.where(row)}: {('longitude', 'latitude')[axis]} {value:.10g} is outside "
            f"-{most}..{most}.{hint}"
        )
