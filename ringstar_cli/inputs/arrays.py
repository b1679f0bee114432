"""An instance from arrays, checked as a file would be."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ringstar_cli.errors import InputError, quoted
from ringstar_cli.inputs.costs.checks import without_diagonal
from ringstar_cli.inputs.formats.frame import frame_grid, is_frame
from ringstar_cli.inputs.limits import MAX_COST, check_node_count, check_place_count
from ringstar_cli.inputs.load import finished
from ringstar_cli.inputs.names import Named, Names, Positions, Texts, told_apart
from ringstar_cli.inputs.options import ReadOptions, Site, read_options
from ringstar_cli.inputs.places.demand import with_places
from ringstar_cli.inputs.places.sheet import PLACES, read_sheet
from ringstar_cli.inputs.tables.cells import cell_text
from ringstar_cli.inputs.tables.numbers import checked_array
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.rules import RULE_OPTIONS, Rules


def from_arrays(
    *,
    xy: ArrayLike | None = None,
    lat_lon: ArrayLike | None = None,
    ring_costs: ArrayLike | None = None,
    assignment_costs: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    labels: Iterable[object] | None = None,
    depot: Site | None = None,
    symmetrise: str | None = None,
    name: str = "sites",
    demand: Any = None,
    stop_cost: ArrayLike | None = None,
    skip_unreachable: bool = False,
    ring_unit: str | None = None,
    walk_unit: str | None = None,
    **rules: Any,
) -> Instance:
    """An instance from coordinates (n x 2), cost matrices, or both.

    A row of `ring_costs` is where a leg starts. A row of `assignment_costs` is a place, and a
    column a stop. `inf` is a missing link. The places are the sites, unless `demand` gives others:
    as coordinates of the sites' kind, as a DataFrame like a sheet, or as names or a count.
    `weights` are the places'. `stop_cost` is one number, or one for each site. Sites are given by
    label, or else by number counted from 1 as on the command line. Pandas objects whose index or
    columns hold names are matched by name; all else goes by position. The other keywords are the
    rules of `load`.
    """
    if strays := sorted(rules.keys() - RULE_OPTIONS):
        raise TypeError(f"from_arrays() got an unexpected keyword argument {strays[0]!r}")
    points = xy if lat_lon is None else lat_lon
    if (xy is not None and lat_lon is not None) or (points is None and ring_costs is None):
        raise InputError("Give one of xy and lat_lon, or ring_costs, or one of each.")
    size = _length(ring_costs if points is None else points)
    check_node_count(size, name)
    if labels is None:
        sides = [
            (points, "index"),
            (ring_costs, "index"),
            (assignment_costs, "index" if demand is None else "columns"),
            (ring_costs, "columns"),
        ]
        labels = next(filter(None, (_axis(*side) for side in sides)), None)
    names, geographic = _names(labels, size), lat_lon is not None
    is_usual = np.ndim(stop_cost) == 0  # type: ignore[arg-type]
    instance = replace(
        _located(name, names, points, "lat_lon" if geographic else "xy", geographic),
        ring_matrix=_matrix(ring_costs, "ring_costs", names, names),
        rules=Rules(
            stop_costs=None if is_usual else _per_row(stop_cost, "stop_cost", names, (), 0)
        ),
    )
    places = names
    if demand is not None:
        served, places = _places(demand, geographic, assignment_costs)
        instance = with_places(
            Named(instance, names), served, assignment_costs is not None
        ).instance
    if weights is not None:
        instance = replace(instance, weights=_per_row(weights, "weights", places, (), 0))
    walks = _matrix(assignment_costs, "assignment_costs", places, names)
    instance = replace(instance, assignment_matrix=walks)
    options = read_options(
        depot=depot,
        symmetrise=symmetrise,
        stop_cost=stop_cost if is_usual else None,
        skip_unreachable=skip_unreachable,
        ring_unit=ring_unit,
        walk_unit=walk_unit,
        **rules,
    )
    return finished(Named(instance, names), options)


def _length(values: Any) -> int:
    return len(values) if hasattr(values, "__len__") else 0


def _located(name: str, names: Names, points: Any, what: str, geographic: bool) -> Instance:
    coordinates = _per_row(points, what, names, (2,), -MAX_COST)
    if coordinates is not None and geographic:
        is_outside = np.any(np.abs(coordinates) > [90, 180], axis=1)
        if is_outside.any():
            row = is_outside.argmax()
            raise InputError(
                f"{what}[{row}] is {coordinates[row]}, outside ±90 and ±180. Are the "
                "columns swapped?"
            )
        coordinates = coordinates[:, ::-1].copy()
    metric = "great_circle" if geographic else "euclidean"
    return Instance(
        name, names.labels, metric=metric, coordinates=coordinates, aliases=names.aliases
    )


def _places(demand: Any, geographic: bool, walks: ArrayLike | None) -> Named:
    if is_frame(demand):
        options = ReadOptions(assignment_matrix=None if walks is None else "assignment_costs")
        return read_sheet(
            frame_grid(demand, "demand", check_place_count), "demand", options, PLACES
        )
    count = int(demand) if isinstance(demand, int | np.integer) else _length(demand)
    check_place_count(0 if isinstance(demand, str) else count, "demand")
    is_list = _length(demand) > 0 and isinstance(next(iter(demand)), str)
    names = _names(demand if is_list else _axis(walks, "index"), count)
    points = None if is_list or not _length(demand) else demand
    return Named(_located("demand", names, points, "demand", geographic), names)


def _per_row(
    values: ArrayLike | None, what: str, names: Names, shape: tuple[int, ...], least: float
) -> Floats | None:
    if values is None:
        return None
    array = checked_array(values, what, (len(names.labels), *shape), least)
    return array[_order(_axis(values, "index"), names, what)]


def _matrix(values: ArrayLike | None, what: str, origins: Names, stops: Names) -> Floats | None:
    if values is None:
        return None
    matrix = checked_array(values, what, (len(origins.labels), len(stops.labels)), 0, links=True)
    rows, columns = _axis(values, "index"), _axis(values, "columns")
    if origins is stops:
        rows, columns = rows or columns, columns or rows
    matrix = matrix[np.ix_(_order(rows, origins, what), _order(columns, stops, what))]
    return without_diagonal(matrix, what) if origins is stops else matrix


def _axis(values: object, axis: str) -> Texts | None:
    """The labels of a pandas object along an axis, unless they are mere numbers."""
    index = getattr(values, axis, None)
    if index is None or not hasattr(index, "dtype") or index.dtype.kind in "iu":
        return None
    return tuple(cell_text(str(label)) for label in index)


def _order(keys: Texts | None, names: Names, what: str) -> Positions:
    """Where each of the names stands among the keys."""
    if keys is None or keys == names.plain:
        return np.arange(len(names.labels))
    if (found := names.find_all(keys)) is None:
        lacking = next((label for label in names.labels if label not in keys), keys[0])
        raise InputError(
            f"{what} has labels, but not {quoted(lacking)}. To go by position, pass .to_numpy()."
        )
    return np.argsort(found)


def _names(labels: Iterable[object] | None, size: int) -> Names:
    plain = numbered(size) if labels is None else tuple(cell_text(str(each)) for each in labels)
    if len(plain) != size:
        raise InputError(f"There are {len(plain)} labels for {size} rows.")
    return Names(told_apart(plain, None), plain)
