"""The numbers in OSRM's answers. Whatever OSRM cannot have written is refused."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from types import NoneType
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, quoted
from ringstar_cli.inputs.formats.osrm import LEAST_COSTS
from ringstar_cli.problem.metrics import Floats

DURATION, DISTANCE = "duration", "distance"  # in seconds and in metres

_LOWEST = {DURATION: LEAST_COSTS["s"], DISTANCE: LEAST_COSTS["m"]}  # from there up to 0 is 0
_HIGHEST = 1e8  # three years, or more than twice round the globe


class _ImpossibleError(ValueError):
    """Says which value of an answer cannot be true."""


@contextmanager
def reading(name: str) -> Iterator[None]:
    """Turn whatever is amiss in an answer into an error that names who gave it."""
    try:
        yield
    except _ImpossibleError as error:
        raise InputError(f"{name} answers, but not as OSRM does: it gives {error}.") from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"{name} answers, but not as OSRM does.") from None


def costs_in(answer: Any, measure: str, shape: tuple[int, int]) -> Floats:
    """One measure of a table, with `inf` where there is no route."""
    rows = [list(row) for row in answer[f"{measure}s"]]
    costs = _numbers(rows, measure)
    if costs.shape != shape:
        raise _ImpossibleError(f"a table of another size than {shape[0]} by {shape[1]}")
    for row, column in np.argwhere(~((costs >= _LOWEST[measure]) & (costs <= _HIGHEST))).tolist():
        if rows[row][column] is not None:
            raise _ImpossibleError(f"a {measure} of {costs[row, column]:g}")
    return np.where(np.isnan(costs), np.inf, costs.clip(0))


def locations_of(waypoints: Any, count: int) -> Floats:
    """Where OSRM put so many points."""
    locations = _positions([each["location"] for each in waypoints])
    if len(locations) != count:
        raise _ImpossibleError(f"{len(locations)} waypoints for {count}")
    return locations


def line_of(leg: Any) -> Floats:
    """The way of one leg of a route, without repeated points."""
    points = _positions([at for step in leg["steps"] for at in step["geometry"]["coordinates"]])
    return points[np.any(np.diff(points, axis=0, prepend=np.inf) != 0, axis=1)]


def _positions(pairs: list[Any]) -> Floats:
    positions = _numbers([list(pair) for pair in pairs], "coordinate")
    if positions.shape[1:] != (2,):
        raise _ImpossibleError("no longitude and latitude where they belong")
    is_on_globe = np.all(np.abs(positions) <= (180, 90), axis=1)
    if not is_on_globe.all():
        east, north = positions[~is_on_globe][0]
        raise _ImpossibleError(f"a point at longitude {east:g} and latitude {north:g}")
    return positions


def _numbers(rows: list[list[Any]], noun: str) -> Floats:
    """A null becomes NaN. Left alone, numpy would take "7" and `true` for numbers too."""
    strange = set(map(type, chain.from_iterable(rows))) - {int, float, NoneType}
    if strange:
        first = next(value for value in chain.from_iterable(rows) if type(value) in strange)
        raise _ImpossibleError(f"the {noun} {quoted(first)}, which is no number")
    try:
        return np.array(rows, float)
    except OverflowError:
        raise _ImpossibleError(f"a {noun} of over 300 digits") from None
