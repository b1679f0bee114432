"""Where in a grid a matrix has its title, labels, costs and notes."""

import logging
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from ringstar_cli.errors import InputError, listing
from ringstar_cli.inputs.costs.values import is_cost
from ringstar_cli.inputs.limits import MAX_NODES, check_node_count
from ringstar_cli.inputs.tables.cells import Cell, Fault, cell_text
from ringstar_cli.inputs.tables.decimals import is_number
from ringstar_cli.inputs.tables.grid import TITLE_ROWS, Grid, Row, trimmed

log = logging.getLogger(__name__)

DIAGONAL = ("", "-", "–")  # what people put for the cost from a site to itself
_WIDEST_SHEET = 12  # more columns of numbers are rather costs than facts about a site
_WIDEST_POINTS = 5  # such as a name, an id, x, y and a weight


@dataclass(frozen=True)
class Layout:
    """The costs start below `skipped` rows and in column `first`."""

    skipped: int
    header: Row | None
    first: int
    width: int  # columns of costs


def looks_like_matrix(grid: Grid) -> bool:
    """Whether a grid is mostly costs and about as wide as long."""
    if grid.crs is not None or not grid.start:
        return False
    if max(len(row.cells) for row in grid.start[:3]) > MAX_NODES or has_same_labels(grid):
        return True
    rows, width = _below_titles(notes_apart(grid)[0])
    cells = [cell for cell in rows[-1].cells if cell != ""]
    if 3 * sum(is_cost(cell) or isinstance(cell, Fault) for cell in cells) < len(cells):
        return False
    has_headings = not any(map(is_cost, rows[0].cells)) and not _has_zeros(rows[1:], 0, 1)
    firsts = {cell_text(row.cells[0]).casefold() for row in rows[1:] if is_label(row.cells[0])}
    if has_headings and firsts and not firsts & {cell_text(c).casefold() for c in rows[0].cells}:
        return False
    if len(grid.start) < TITLE_ROWS:
        return abs(len(rows) - width) <= 1 or (width > _WIDEST_SHEET and not has_headings)
    count = sum(1 for _ in islice(grid.rows(), width + TITLE_ROWS)) if has_headings else width
    return width > _WIDEST_SHEET and abs(count - (TITLE_ROWS - len(rows)) - width) <= 1


def looks_like_bare_points(grid: Grid) -> bool:
    """Whether a few rows of numbers have no header, no diagonal and no symmetry to be costs."""
    rows = [row for row in grid.start if len(row.cells) > 1]
    if len(rows) < 2 or any(sum(map(is_number, row.cells)) < 2 for row in rows):
        return False
    if (width := max(len(row.cells) for row in rows)) > _WIDEST_POINTS:
        return False
    if _has_zeros(rows, 0):
        return False
    table = [row.cells for row in rows]
    has_labels = table[0][1:] == [cells[0] for cells in table[1:]]
    if has_labels or table == [[row.cell(at) for row in rows] for at in range(len(rows))]:
        return False
    diagonals = [
        {"0" if row.cell(at) in DIAGONAL else row.cell(at) for at, row in enumerate(body, shift)}
        for body in (rows, rows[1:])
        for shift in (0, 1)
        if len(body) + shift == width
    ]
    return all(len(diagonal) > 1 for diagonal in diagonals)


def has_same_labels(grid: Grid) -> bool:
    """Whether the first column repeats the texts of a row above, as only a matrix does."""
    for at, top in enumerate(grid.start[:-2]):
        below = grid.start[at + 1 :]
        firsts = {row.cells[0] for row in below}
        if len(firsts) == len(below) and firsts <= set(top.cells) and all(map(is_label, firsts)):
            return not any(row.cell(1) in firsts or is_label(row.cell(1)) for row in below)
    return False


def heads_bare_matrix(grid: Grid, top: Row) -> bool:
    """Whether a row stands over a square with a zero diagonal, and so holds the names of sites."""
    below = [row for row in grid.start if row.line > top.line]
    is_square = len(below) == len(top.cells) or len(top.cells) > len(below) > 20
    return is_square and _has_zeros(below, 0)


def without_notes(grid: Grid) -> Grid:
    """The grid without its columns that hold neither labels nor costs."""
    grid, notes = notes_apart(grid)
    if notes:
        log.info("%s: left out as notes: %s.", grid.where(), listing(notes))
    return grid


def notes_apart(grid: Grid) -> tuple[Grid, list[str]]:
    """The same in silence, and the headings of those columns."""
    rows = [row for row in grid.start if any(map(is_cost, row.cells))]
    if len(rows) < 2:
        return grid, []
    margin = min(next(at for at, cell in enumerate(row.cells) if cell != "") for row in rows)
    labels = {row.cell(margin) for row in rows} - {""}
    top = next((row for row in grid.start if len(row.cells) > margin + 1), rows[0])
    idle = {
        at
        for at in range(margin + 1, max(len(row.cells) for row in [top, *rows]))
        if top.cell(at) not in labels
        and not all(row.cell(at) != "" and row.cell(at) in top.cells for row in rows[1:])
        and not any(is_cost(row.cell(at)) or isinstance(row.cell(at), Fault) for row in rows)
    }
    if not idle and not margin:
        return grid, []

    def kept() -> Iterator[Row]:
        for row in grid.rows():
            cells = [cell for at, cell in enumerate(row.cells) if at >= margin and at not in idle]
            if trimmed(cells):
                yield Row(row.line, cells)

    notes = [cell_text(top.cell(at)) or f"column {at + 1}" for at in sorted(idle)]
    return replace(grid, rows=kept), notes


def _below_titles(grid: Grid) -> tuple[list[Row], int]:
    """The first rows, from the header or the first costs on, and their width."""
    if not (rows := grid.start):
        raise InputError(f"{grid.path} is empty.")
    for row in rows:
        check_node_count(max(1, len(row.cells) - 1), grid.where(row.line))
    width, titles = max(len(row.cells) for row in rows[-3:]), 0
    while titles + 1 < len(rows) and _is_title(rows[titles], width):
        titles += 1
    return rows[titles:], width


def _is_title(row: Row, width: int) -> bool:
    filled = [cell for cell in row.cells if cell != ""]
    return len(filled) < width - 1 and not all(map(is_cost, filled))


def is_label(cell: Cell) -> bool:
    """Whether a cell can only be a name."""
    return not is_cost(cell) and cell not in DIAGONAL and not isinstance(cell, Fault)


def _has_zeros(rows: list[Row], *shifts: int) -> bool:
    """Whether the diagonal's zeros lie so many columns to the right."""
    return any(
        all(cell_text(row.cell(at + shift)) in ("0", "0.0") for at, row in enumerate(rows))
        for shift in shifts
    )


def square_layout(grid: Grid) -> Layout:
    """The layout of costs between sites, whose number is not known."""
    rows, width = _below_titles(grid)
    titles, top, body = len(grid.start) - len(rows), rows[0], rows[1:]
    count = sum(1 for _ in islice(grid.rows(), titles, titles + width + 3))
    labelled = is_label(rows[-1].cells[0])
    if body and (count == width + 1 or len(top.cells) == width - 1 == count - 1):
        # A header as wide as the costs, over rows with or without labels.
        has_row_labels = labelled or count == width or top.cells[0] == ""
    elif body and _is_header(top, labelled) and (count == width or not is_cost(top.cells[-1])):
        has_row_labels = labelled or count == width
    else:
        has_row_labels = labelled or (count == width - 1 and _has_zeros(rows, 1))
        return _layout(titles, None, has_row_labels, width)
    return _layout(titles, top, has_row_labels, width)


def _layout(titles: int, header: Row | None, has_row_labels: bool, width: int) -> Layout:
    first = 1 if has_row_labels else 0
    return Layout(titles if header is None else titles + 1, header, first, width - first)


def _is_header(row: Row, labelled: bool) -> bool:
    """Numeric labels show themselves by a corner that is no number."""
    if not any(map(is_cost, row.cells[1:])):
        return True
    return not is_cost(row.cells[0]) and (not labelled or row.cells[0] == "")


def oblong_layout(grid: Grid, places: Collection[int], stops: Collection[int]) -> Layout:
    """The layout of places x stops, given how many of each there may be."""
    rows, width = _below_titles(grid)
    titles, top = len(grid.start) - len(rows), rows[0]
    labelled = is_label(rows[-1].cells[0])
    has_corner = not is_cost(top.cells[0]) and not labelled and len(top.cells) == width
    has_row_labels = labelled or top.cells[0] == "" or (width not in stops and width - 1 in stops)
    has_header = has_corner or top.cells[0] == "" or any(map(is_label, top.cells[1:]))
    if not has_header and len(rows) > 1:
        count = sum(1 for _ in islice(grid.rows(), titles, titles + max(places) + 2))
        has_header = count not in places and count - 1 in places
    return _layout(titles, top if has_header else None, has_row_labels, width)
