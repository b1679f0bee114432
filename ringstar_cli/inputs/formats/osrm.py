"""The answer of OSRM's table service, or of openrouteservice's. A null is a missing link."""

import logging
from dataclasses import replace
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, option, plural, quoted, unknown
from ringstar_cli.inputs.costs.matching import Axis, Costs
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.tables.numbers import checked_array

log = logging.getLogger(__name__)

_UNITS = {"durations": "s", "distances": "m"}
# Between stops on one stretch of street OSRM's rounding can give a little less than nothing.
LEAST_COSTS = {"s": -3.0, "m": -30.0, "km": -0.03, "mi": -0.02}


def read(file: File) -> Costs:
    """Costs from the sources to the destinations, which have no labels."""
    answer, path, key = file.json, file.path, _table(file)
    try:
        table = [[np.inf if cost is None else cost for cost in row] for row in answer[key]]
        shape = len(table), len(table[0])
    except (TypeError, LookupError):
        raise InputError(f"{path}: {key} is no table of numbers.") from None
    unit = _unit(file, key)
    values = checked_array(
        _raised(table, LEAST_COSTS[unit], file), f"{path}: {key}", shape, least=0, links=True
    )
    rows, columns = _axis(file, "sources", shape[0]), _axis(file, "destinations", shape[1])
    has_both = rows.points is not None and columns.points is not None
    if has_both and np.array_equal(rows.points, columns.points):  # type: ignore[arg-type]
        columns = rows
    elif has_both and file.options.demand is None:
        raise InputError(
            f"{path}: the sources are not the destinations, so this can only be the "
            f"{option('assignment_matrix')} of a {option('demand')}."
        )
    elif file.options.demand is None and shape[0] == shape[1]:
        rows = columns = columns if rows.points is None else rows
    log.info("%s: a table of %s, from %d sources to %d destinations.", path, key, *shape)
    return Costs(str(path), rows, columns, values, unit=unit)


def _raised(table: list[list[Any]], least: float, file: File) -> list[list[Any]]:
    """The table with 0 for its slightly negative costs."""
    count = 0
    for row in table:
        for at, cost in enumerate(row):
            if isinstance(cost, int | float) and least <= cost < 0:
                row[at], count = 0, count + 1
    if count:
        log.info("%s: 0 is taken for %s slightly below it.", file.path, plural(count, "cost"))
    return table


def _unit(file: File, key: str) -> str:
    """Only openrouteservice states a unit, which is that of its distances."""
    stated = file.json
    for part in ("metadata", "query", "units"):
        stated = stated.get(part) if isinstance(stated, dict) else None
    if key == "durations" or stated is None:
        return _UNITS[key]
    if stated not in ("m", "km", "mi"):
        raise unknown("unit", str(stated), ("m", "km", "mi"), str(file.path))
    return str(stated)


def _table(file: File) -> str:
    keys, wanted = [key for key in _UNITS if key in file.json], file.options.cost_column
    if not keys:
        said = file.json.get("message") or file.json.get("code")
        raise InputError(
            f"{file.path} holds no table of durations or distances; it says {quoted(said)}."
        )
    if wanted is None and len(keys) > 1:
        choices = " or ".join(option("cost_column", key) for key in keys)
        raise InputError(f"{file.path} has two tables. Choose with {choices}.")
    key = keys[0] if wanted is None else wanted.casefold().removesuffix("s") + "s"
    if key not in keys:
        raise unknown("table", str(wanted), keys, str(file.path))
    return key


def _axis(file: File, end: str, count: int) -> Axis:
    axis = Axis(count, lambda _: str(file.path))
    waypoints: Any = file.json.get(end)
    if not isinstance(waypoints, list) or not all(
        isinstance(w, dict) and "location" in w for w in waypoints
    ):
        return axis
    points = checked_array([w["location"] for w in waypoints], f"{file.path}: {end}", (count, 2))
    if np.any(np.abs(points) > (180, 90)):
        raise InputError(f"{file.path}: the {end} are no longitudes and latitudes.")
    metres = [w.get("distance") or w.get("snapped_distance") or 0 for w in waypoints]
    snapped = checked_array(metres, f"{file.path}: the distances of the {end}", (count,))
    return replace(axis, points=points, snapped=snapped)
