"""From any file of costs to the matrices of an instance."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.costs.layout import looks_like_matrix
from ringstar_cli.inputs.costs.matching import Axis, Costs, between_sites, from_places
from ringstar_cli.inputs.costs.matrix import read_oblong, read_square
from ringstar_cli.inputs.costs.pair_header import (
    PairHeader,
    cost_column,
    pair_header,
    three_columns,
)
from ringstar_cli.inputs.costs.pairs import read_pairs
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.formats.recognise import read_file
from ringstar_cli.inputs.limits import check_node_count
from ringstar_cli.inputs.names import Named, Names
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.inputs.tables.grid import Grid
from ringstar_cli.inputs.tables.text import read_bytes
from ringstar_cli.problem.instance import Instance, numbered


def costs_in(grid: Grid, options: ReadOptions) -> Costs | None:
    """The costs between sites in a grid that is not known to hold any."""
    if header := pair_header(grid, options):
        return _pairs(grid, header, options, "cost_column")
    # Unlike in a sheet whose headings are unknown, the names at one end recur at the other.
    origins, targets = ({row.cell(at) for row in grid.start} for at in (0, 1))
    if origins & targets and (header := three_columns(grid)):
        return _pairs(grid, header, options, "cost_column")
    return read_square(grid, options.decimal) if looks_like_matrix(grid) else None


def sites_of(costs: Costs, name: str) -> Named:
    """The instance that costs make alone. Those of a list are in the order of first mention."""
    labels = costs.rows.labels or numbered(costs.rows.size)
    if costs.pairs is not None:
        has_names = costs.rows.aliases and costs.columns.aliases
        sides = [
            (side.aliases if has_names else side.labels) or ()
            for side in (costs.rows, costs.columns)
        ]
        labels = tuple(dict.fromkeys(sides[0] + sides[1]))
        if all(label.isascii() and label.isdecimal() and len(label) < 19 for label in labels):
            labels = tuple(sorted(labels, key=int))
    elif costs.rows.size != costs.columns.size:
        raise InputError(
            f"{costs.source}: {costs.rows.size} sources and {costs.columns.size} destinations make "
            f"no instance. Give it as {option('assignment_matrix')}, beside the stops and places."
        )
    else:
        sites = Axis(len(labels), costs.rows.where, labels)
        costs = replace(costs, rows=sites, columns=sites)
    check_node_count(len(labels), costs.source)
    instance = Instance(
        name,
        labels,
        metric="euclidean" if costs.points is None else "great_circle",
        coordinates=costs.points,
        ring_matrix=between_sites(costs, Names(labels)),
        matrix_units=(costs.unit, ""),
    )
    return Named(instance, Names(labels))


def with_matrices(sites: Named, places: Names | None, options: ReadOptions) -> Named:
    """The sites with the costs that the options name. Without names, they take the matrix's."""
    instance, names = sites
    units = list(instance.matrix_units)
    for at, path in enumerate((options.ring_matrix, options.assignment_matrix)):
        if path is None:
            continue
        origins = places if at else None
        flag = (
            "walk_column" if at and (options.walk_column or options.ring_matrix) else "cost_column"
        )
        costs = _read(Path(path), options, flag, names, origins)
        matrix = (
            between_sites(costs, names) if origins is None else from_places(costs, origins, names)
        )
        instance = replace(instance, **{("ring_matrix", "assignment_matrix")[at]: matrix})  # type: ignore[arg-type]
        units[at] = costs.unit
        if origins is None and _lends_names(costs, names):
            names = Names(costs.rows.labels or names.labels, others=(names.labels,))
    instance = replace(
        instance, labels=names.kept, aliases=names.aliases, matrix_units=(units[0], units[1])
    )
    return Named(instance, names)


def _lends_names(costs: Costs, names: Names) -> bool:
    labels = costs.rows.labels or ()
    is_in_order = labels == tuple(map(str, np.arange(len(labels))))
    is_numbering = set(labels) in (set(names.labels), set(map(str, range(len(labels)))))
    is_free = names.are_numbers and not names.skipped and costs.pairs is None
    return is_free and (is_in_order or not is_numbering) and names.find_all(labels) is None


def _pairs(grid: Grid, header: PairHeader, options: ReadOptions, flag: str) -> Costs:
    column = cost_column(grid, header, flag, getattr(options, flag) or options.cost_column)
    return read_pairs(grid, header, column, options.decimal)


def _read(path: Path, options: ReadOptions, flag: str, stops: Names, places: Names | None) -> Costs:
    def fits(grid: Grid) -> bool:
        return bool(pair_header(grid, options) or three_columns(grid)) or looks_like_matrix(grid)

    column = getattr(options, flag) or options.cost_column
    own = replace(options, sheet=None, layer=None, cost_column=column)
    content = read_file(File(path, read_bytes(path), own, fits, chooser=""))
    if isinstance(content, Costs):
        return content
    if isinstance(content, Instance):
        if content.ring_matrix is None or content.assignment_matrix is not None:
            raise InputError(f"{path} is an instance, and holds no single matrix.")
        axis = Axis(content.size, lambda _: str(path))
        return Costs(str(path), axis, axis, content.ring_matrix)
    if header := pair_header(content, options) or three_columns(content):
        return _pairs(content, header, options, flag)
    if places is not None:
        return read_oblong(content, options.decimal, places, stops)
    if len(content.start) > 5 and {len(row.cells) for row in content.start} == {3}:
        raise InputError(
            f"{path} is no square matrix. If it lists pairs, give it the header from, to, cost; "
            f"or name its columns with {option('from_column')} and {option('to_column')}."
        )
    return read_square(content, options.decimal)
