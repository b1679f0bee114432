"""A cost matrix in a grid, with or without labels."""

import logging
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ringstar_cli.errors import InputError
from ringstar_cli.inputs.costs.layout import (
    DIAGONAL,
    Layout,
    oblong_layout,
    square_layout,
    without_notes,
)
from ringstar_cli.inputs.costs.matching import Axis, Costs, list_advice
from ringstar_cli.inputs.costs.values import CostCells, is_cost
from ringstar_cli.inputs.limits import check_node_count, check_place_count
from ringstar_cli.inputs.names import Names, Texts, check_distinct
from ringstar_cli.inputs.tables.cells import Fault, cell_text
from ringstar_cli.inputs.tables.grid import Grid, Row
from ringstar_cli.problem.metrics import Floats

log = logging.getLogger(__name__)


def read_square(grid: Grid, decimal: str | None) -> Costs:
    """Costs between sites. Labels on one side serve both; on both, they may differ in order."""
    grid = without_notes(grid)
    layout = square_layout(grid)
    check_node_count(layout.width, str(grid.path))
    costs = _read(grid, layout, decimal, square=True)
    rows, columns, values = costs.rows, costs.columns, costs.values
    if rows.size < layout.width:
        raise InputError(
            f"{rows.where(-1)}: the matrix has {layout.width} columns but ends after "
            f"{rows.size} rows."
        )
    for side in (rows, columns):
        check_distinct(side.labels or (), side.where)
    if rows.labels and columns.labels:
        if (order := Names(rows.labels).find_all(columns.labels)) is None:
            raise Names(rows.labels).mismatch(columns.labels, columns.where)
        values = values[:, np.argsort(order)]
    sites = Axis(rows.size, rows.where, rows.labels or columns.labels)
    how = "with" if sites.labels else "without"
    log.info("%s: a cost matrix of %d sites, %s labels.", grid.path, sites.size, how)
    return Costs(costs.source, sites, sites, values, unit=costs.unit)


def read_oblong(grid: Grid, decimal: str | None, places: Names, stops: Names) -> Costs:
    """Costs from places to stops."""
    grid = without_notes(grid)
    counts = ({len(each.labels), len(each.kept)} for each in (places, stops))
    return _read(grid, oblong_layout(grid, *counts), decimal, square=False)


def _read(grid: Grid, layout: Layout, decimal: str | None, square: bool) -> Costs:
    first, width, header = layout.first, layout.width, layout.header

    def body() -> Iterator[Row]:
        return islice(grid.rows(), layout.skipped, None)

    cells = CostCells(grid, decimal, lambda: ((r.line, c) for r in body() for c in r.cells[first:]))
    columns = _labels(grid, header, width) if header else None
    own = _diagonal(layout, columns) if square else {}
    names, lines, rows = list[str](), list[int](), list[Floats]()
    for row in body():
        lines.append(row.line)
        names.append(_labels(grid, Row(row.line, row.cells[:1]), 1)[0] if first else "")
        check_place_count(len(lines), grid.where(row.line))
        if len(row.cells) > first + width or (square and len(rows) == width):
            shape = f"is not square; expected {width} rows" if square else "has rows"
            raise InputError(
                f"{grid.where(row.line)}: the matrix {shape} of {width} costs. {list_advice()}"
            )
        costs = row.cells[first:] + [""] * (first + width - len(row.cells))
        if (at := own.get(names[-1])) is not None and costs[at] in DIAGONAL:
            costs[at] = "0"
        rows.append(
            cells.read(costs, lambda at: (lines[-1], f"the cost in column {first + at + 1}"))
        )
    if not rows or not width:
        raise InputError(f"{grid.path} holds no costs.")
    top = grid.where(header.line if header else lines[0])
    corner = header.cells[0] if header and len(header.cells) > width else ""
    return Costs(
        str(grid.path),
        Axis(len(rows), lambda at: grid.where(lines[at]), tuple(names) if first else None),
        Axis(width, lambda _: top, columns),
        np.array(rows),
        unit=cells.unit(corner),
    )


def _labels(grid: Grid, row: Row, count: int) -> Texts:
    """The last cells of a row."""
    cells = row.cells[-count:]
    if len(cells) != count:
        raise InputError(f"{grid.where(row.line)}: {len(cells)} labels for {count} columns.")
    for cell in cells:
        if isinstance(cell, Fault):
            raise InputError(f"{grid.where(row.line)}: {cell}.")
    return tuple(map(cell_text, cells))


def _diagonal(layout: Layout, columns: Texts | None) -> dict[str, int]:
    """Each label's own column, whose cost may be left out.

    Not so if the labels could be the first costs of a bare matrix with an empty diagonal.
    """
    if not (columns and layout.header and layout.first):
        return {}
    size = len(columns)
    counts = size > 2 and columns in (tuple(map(str, range(at, at + size))) for at in (0, 1))
    could_be_costs = layout.header.cells[0] in DIAGONAL and all(map(is_cost, columns))
    return {} if could_be_costs and not counts else {name: at for at, name in enumerate(columns)}
