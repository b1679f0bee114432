"""Half a matrix, as mileage charts are printed: rows that grow or shrink by one cost."""

import logging
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ringstar_cli.inputs.costs.layout import DIAGONAL, is_label, notes_apart
from ringstar_cli.inputs.costs.matching import Axis, Costs
from ringstar_cli.inputs.costs.values import CostCells, is_cost
from ringstar_cli.inputs.limits import check_node_count
from ringstar_cli.inputs.names import Texts, check_distinct
from ringstar_cli.inputs.tables.cells import Cell, cell_text, is_nothing
from ringstar_cli.inputs.tables.grid import Grid, Row
from ringstar_cli.problem.metrics import Floats

log = logging.getLogger(__name__)


class _Step(NamedTuple):
    """A row without its blanks."""

    line: int
    label: str
    costs: list[Cell]


class _Shape(NamedTuple):
    header: Row | None
    has_label_column: bool
    first_line: int
    growth: int  # from row to row: 1 in a lower triangle, -1 in an upper one


def looks_like_triangle(grid: Grid) -> bool:
    """Whether the first rows of a grid are the steps of a triangle."""
    return _shape(grid) is not None or _shape(notes_apart(grid)[0]) is not None


def read_triangle(grid: Grid, decimal: str | None) -> Costs | None:
    """The whole matrix, if a grid holds half of one, with or without its diagonal."""
    return _read(grid, decimal) or _read(notes_apart(grid)[0], decimal)


def _read(grid: Grid, decimal: str | None) -> Costs | None:
    if (shape := _shape(grid)) is None:
        return None

    def steps() -> Iterator[_Step]:
        rows = (row for row in grid.rows() if row.line >= shape.first_line)
        return (_step(row, shape.has_label_column) for row in rows)

    cells = CostCells(grid, decimal, lambda: ((s.line, c) for s in steps() for c in s.costs))
    labels, rows = list[str](), list[Floats]()
    for step in steps():
        if rows and len(step.costs) != len(rows[-1]) + shape.growth:
            return None
        check_node_count(max(1, len(step.costs)), grid.where(step.line))
        labels.append(step.label)
        rows.append(cells.read(step.costs, lambda _: (step.line, "a cost")))  # noqa: B023

    # From here on the triangle is a lower one, for an upper one is that read backwards.
    order = slice(None, None, shape.growth)
    labels, rows = labels[order], [row[order] for row in rows[order]]
    if len(rows[0]) > 1:
        return None
    if all(row[-1] in (0, np.inf) for row in rows if len(row)):  # the diagonal
        if len(rows[0]) == 0:  # a title
            del labels[0], rows[0]
        rows = [row[:-1] for row in rows]
    elif len(rows[0]) == 1:  # the site with no cost to list has no row
        if shape.header and list(map(cell_text, shape.header.cells[1:])) == labels[order]:
            return None  # or else the diagonal is not zero, and the corner would become a site
        labels, rows = ["", *labels], [np.zeros(0), *rows]
    headings = [cell_text(cell) for cell in _filled(shape.header.cells)] if shape.header else []
    names = _names(labels[order], headings)
    if names is None:
        return None
    matrix = np.zeros((len(rows), len(rows)))
    matrix[np.tri(len(rows), k=-1, dtype=bool)] = np.concatenate(rows)
    where = grid.where(shape.first_line)
    check_distinct(names, lambda _: where)
    sites = Axis(len(rows), lambda _: where, names or None)
    log.info("%s: a triangle of costs for %d sites; each serves both ways.", grid.path, sites.size)
    unit = cells.unit(headings[0] if headings and headings[0] not in names else "")
    return Costs(str(grid.path), sites, sites, (matrix + matrix.T)[order, order], unit=unit)


def _filled(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell not in DIAGONAL and not is_nothing(cell)]


def _step(row: Row, has_label_column: bool) -> _Step:
    """The name may stand before the costs, or behind them on the diagonal."""
    cells, label = _filled(row.cells), ""
    if cells and (has_label_column or is_label(cells[0])):
        label = cell_text(cells.pop(0))
    if cells and is_label(cells[-1]):
        last = cell_text(cells.pop())
        label = label or last
    return _Step(row.line, label, cells)


def _shape(grid: Grid) -> _Shape | None:
    if grid.crs is not None:
        return None
    header, has_label_column = _header(grid.start)
    rows = [row for row in grid.start if header is None or row.line > header.line]
    steps = [_step(row, has_label_column) for row in rows]
    while header is None and len(steps) > 1 and not steps[0].costs and len(steps[1].costs) != 1:
        del steps[0]  # a title
    growths = {len(below.costs) - len(above.costs) for above, below in pairwise(steps)}
    if growths not in ({1}, {-1}) or (len(steps) < 3 and not has_label_column):
        return None
    if not all(is_cost(cell) for step in steps for cell in step.costs):
        return None
    return _Shape(header, has_label_column, steps[0].line, growths.pop())


def _header(rows: list[Row]) -> tuple[Row | None, bool]:
    """The row that names the columns, and whether the first column repeats those names."""
    for at, row in enumerate(rows):
        firsts = [below.cells[0] for below in rows[at + 1 :]]
        shared = set(firsts).intersection(_filled(row.cells[1:]))
        if not is_cost(row.cells[0]) and len(shared) >= max(2, len(firsts) - 1):
            return row, True
        if len(texts := _filled(row.cells)) > 1 and all(map(is_label, texts)):
            return row, False
    return None, False


def _names(labels: list[str], headings: list[str]) -> Texts | None:
    """The sites' names, if rows and header agree. Either may lack the site at one end."""
    size = len(labels)
    if not any(labels):
        return tuple(headings[-size:]) if len(headings) in (0, size, size + 1) else None
    if not headings:
        return tuple(labels) if all(labels) else None
    short = headings[-(size - 1) :]
    for columns in (headings[-size:], [*short, ""], ["", *short]):
        pairs = list(zip(labels, columns, strict=False))
        names = tuple(row or column for row, column in pairs)
        agree = all(row.casefold() == column.casefold() for row, column in pairs if row and column)
        if agree and len(names) == size and all(names):
            return names
    return None
