"""From any file of costs to the matrices of an instance."""

import re
from dataclasses import replace
from pathlib import Path

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.costs.layout import looks_like_bare_points, looks_like_matrix
from ringstar_cli.inputs.costs.matching import Axis, Costs, between_sites, from_places, list_advice
from ringstar_cli.inputs.costs.matrix import read_oblong, read_square
from ringstar_cli.inputs.costs.pair_header import (
    PairHeader,
    cost_column,
    looks_like_list,
    pair_header,
    three_columns,
)
from ringstar_cli.inputs.costs.pairs import read_pairs
from ringstar_cli.inputs.costs.triangle import looks_like_triangle, read_triangle
from ringstar_cli.inputs.costs.typos import warn_of_typos
from ringstar_cli.inputs.costs.waypoints import by_coordinates
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.formats.recognise import read_file
from ringstar_cli.inputs.limits import check_node_count
from ringstar_cli.inputs.names import Named, Names
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.inputs.tables.decimals import is_number
from ringstar_cli.inputs.tables.grid import Grid
from ringstar_cli.inputs.tables.text import read_bytes
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.links import Links
from ringstar_cli.problem.metrics import Floats


def costs_in(grid: Grid, options: ReadOptions) -> Costs | None:
    """The costs between sites in a grid that is not known to hold any."""
    if triangle := read_triangle(grid, options.decimal):
        return triangle
    if header := pair_header(grid, options):
        return _pairs(grid, header, options, "cost_column")
    # Unlike in a sheet whose headings are unknown, the names at one end recur at the other.
    origins, targets = ({row.cell(at) for row in grid.start} for at in (0, 1))
    if origins & targets and (header := three_columns(grid)):
        return _pairs(grid, header, options, "cost_column")
    if looks_like_matrix(grid) and not looks_like_bare_points(grid):
        return read_square(grid, options.decimal)
    if looks_like_list(grid) and not any(sum(map(is_number, row.cells)) > 1 for row in grid.start):
        raise InputError(f"{grid.where()} has no coordinates, and is no matrix. {list_advice()}")
    return None


def sites_of(costs: Costs, name: str) -> Named:
    """The instance that costs make alone."""
    points = costs.rows.points
    if costs.pairs is not None:
        names = _listed_names(costs.rows, costs.columns)
    elif costs.rows.size == costs.columns.size:
        names = Names(costs.rows.labels or numbered(costs.rows.size))
        sites = Axis(costs.rows.size, costs.rows.where, names.labels)
        costs = replace(costs, rows=sites, columns=sites)
    else:
        raise InputError(
            f"{costs.source}: {costs.rows.size} sources and {costs.columns.size} destinations make "
            f"no instance. Give it as {option('assignment_matrix')}, beside the stops and places."
        )
    check_node_count(len(names.labels), costs.source)
    matrix = between_sites(costs, names)
    if costs.pairs is not None:
        warn_of_typos(matrix, names.labels, costs.source)
    instance = Instance(
        name,
        names.labels,
        metric="euclidean" if points is None else "great_circle",
        coordinates=points,
        ring_matrix=matrix,
        matrix_units=(costs.unit, ""),
    )
    return Named(instance, names)


def _listed_names(origins: Axis, targets: Axis) -> Names:
    """The sites of a list, in the order of first mention or of number."""
    keys = (origins.labels or ()) + (targets.labels or ())
    if origins.aliases and targets.aliases:
        named = list(zip(origins.aliases + targets.aliases, keys, strict=True))
        ids = dict(named)
        # ArcGIS numbers the origins and the destinations apart; those are no ids of sites.
        has_ids = len(set(named)) == len(ids) == len(set(keys))
        return Names(tuple(ids), ids=tuple(ids.values()) if has_ids else ())
    labels = tuple(dict.fromkeys(keys))
    if all(re.fullmatch(r"[0-9]{1,18}", label) for label in labels):
        return Names(tuple(sorted(labels, key=int)))
    return Names(labels)


def with_matrices(sites: Named, places: Names | None, options: ReadOptions) -> Named:
    """The sites with the costs that the options name. Without names, they take the matrix's."""
    instance, names = sites
    ring_unit, walk_unit = instance.matrix_units
    stops = instance.positions if instance.geographic else None
    homes = instance.place_positions if instance.geographic else None

    def of_sites(path: str | Path, flag: str) -> tuple[Floats, str, Names]:
        costs = _read(Path(path), options, flag, names, None)
        costs = by_coordinates(costs, (names, stops), (names, stops))
        return between_sites(costs, names), costs.unit, _with_lent_names(names, costs)

    if options.ring_matrix is not None:
        ring, ring_unit, names = of_sites(options.ring_matrix, "cost_column")
        instance = replace(instance, ring_matrix=ring)
    if options.assignment_matrix is not None:
        flag = "walk_column" if options.walk_column or options.ring_matrix else "cost_column"
        walks: Floats | Links
        if places is None:
            walks, walk_unit, names = of_sites(options.assignment_matrix, flag)
        else:
            costs = _read(Path(options.assignment_matrix), options, flag, names, places)
            costs = by_coordinates(costs, (places, homes), (names, stops))
            walks, walk_unit = from_places(costs, places, names), costs.unit
        instance = replace(instance, assignment_matrix=walks)
    instance = replace(
        instance, labels=names.kept, aliases=names.aliases, matrix_units=(ring_unit, walk_unit)
    )
    return Named(instance, names)


def _with_lent_names(names: Names, costs: Costs) -> Names:
    """Sites that are merely numbered take a matrix's labels, unless it only shuffles numbers."""
    labels = costs.rows.labels
    if not labels or not names.are_numbers or names.skipped or costs.pairs is not None:
        return names
    from_zero = tuple(map(str, range(len(labels))))
    is_shuffled = labels != from_zero and set(labels) == set(from_zero)
    if is_shuffled or names.find_all(labels) is not None:
        return names
    return Names(labels, others=(names.labels,))


def _pairs(grid: Grid, header: PairHeader, options: ReadOptions, flag: str) -> Costs:
    column = cost_column(grid, header, flag, getattr(options, flag) or options.cost_column)
    return read_pairs(grid, header, column, options.decimal)


def _read(path: Path, options: ReadOptions, flag: str, stops: Names, places: Names | None) -> Costs:
    def fits(grid: Grid) -> bool:
        is_list = bool(pair_header(grid, options) or three_columns(grid))
        return is_list or looks_like_triangle(grid) or looks_like_matrix(grid)

    column = getattr(options, flag) or options.cost_column
    own = replace(options, sheet=None, layer=None, cost_column=column)
    content = read_file(File(path, read_bytes(path), own, fits, chooser="", holds_costs=True))
    if isinstance(content, Costs):
        return content
    if isinstance(content, Instance):
        if content.ring_matrix is None or content.assignment_matrix is not None:
            raise InputError(f"{path} is an instance, and holds no single matrix.")
        axis = Axis(content.size, lambda _: str(path))
        return Costs(str(path), axis, axis, content.ring_matrix)
    if places is None and (triangle := read_triangle(content, options.decimal)):
        return triangle
    if header := pair_header(content, options) or three_columns(content):
        return _pairs(content, header, options, flag)
    if looks_like_list(content):
        raise InputError(f"{path} is no matrix, as its names repeat. {list_advice()}")
    if places is not None:
        return read_oblong(content, options.decimal, places, stops)
    if len(content.start) > 5 and {len(row.cells) for row in content.start} == {3}:
        raise InputError(
            f"{path} is no square matrix. {list_advice()} Or give it the header from, to, cost."
        )
    return read_square(content, options.decimal)
