"""Costs in long form: a row for each pair, in any order."""

import logging
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ringstar_cli.errors import InputError, plural, quoted
from ringstar_cli.inputs.costs.matching import Axis, Costs
from ringstar_cli.inputs.costs.pair_header import PairHeader
from ringstar_cli.inputs.costs.values import CostCells
from ringstar_cli.inputs.limits import check_place_count
from ringstar_cli.inputs.names import Positions
from ringstar_cli.inputs.tables.body import body
from ringstar_cli.inputs.tables.cells import Cell, Fault, cell_text
from ringstar_cli.inputs.tables.grid import Grid, Row, header_key

log = logging.getLogger(__name__)

_BLOCK = 2000  # rows at a time


class _End(dict[Cell, int]):
    """Numbers the labels at one end of the pairs as they turn up."""

    def __init__(self, grid: Grid, header: PairHeader, side: int) -> None:
        self._grid, self._header, self._side = grid, header, side
        self._numbers: dict[str, int] = {}
        self._lines: list[int] = []
        self._aliases: list[str] = []

    def numbers(self, rows: list[Row]) -> Positions:
        """The number of each row's label."""
        column = self._header.ends[self._side]
        cells = [row.cells[column] for row in rows]
        if not self.keys() >= set(cells):
            for cell, row in zip(cells, rows, strict=True):
                if cell not in self:
                    self[cell] = self._add(cell, row)
            check_place_count(len(self._numbers), self._grid.where(rows[-1].line))
        return np.fromiter(map(self.__getitem__, cells), np.int32, len(cells))

    def _add(self, cell: Cell, row: Row) -> int:
        if isinstance(cell, Fault) or cell == "":
            cause = cell or f"the {('origin', 'destination')[self._side]} is empty"
            raise InputError(f"{self._grid.where(row.line)}: {cause}.")
        number = self._numbers.setdefault(cell_text(cell), len(self._numbers))
        if number == len(self._lines):
            self._lines.append(row.line)
            if names := self._header.names:
                both = [cell_text(row.cell(at)) for at in names]
                both = both[0].split(" - ") if names[0] == names[1] else both
                self._aliases.append(both[self._side] if len(both) == 2 else "")
        return number

    def axis(self) -> Axis:
        """All the labels that turned up."""
        grid, lines, aliases = self._grid, self._lines, self._aliases
        usable = tuple(aliases) if len(set(aliases) - {""}) == len(lines) else None
        return Axis(len(lines), lambda at: grid.where(lines[at]), tuple(self._numbers), usable)


def read_pairs(grid: Grid, header: PairHeader, column: int, decimal: str | None) -> Costs:
    """The pairs below a header. One without a cost is a missing link."""
    width, heading = 1 + max(column, *header.ends), header.row.cell(column)

    def padded() -> Iterator[Row]:
        for row in body(grid, header.row):
            if len(row.cells) < width:
                if 0 < row.width < width:
                    raise InputError(
                        f"{grid.where(row.line)}: the row ends early. Is the file cut short?"
                    )
                row = Row(row.line, row.cells + [""] * width)
            yield row

    cells = CostCells(grid, decimal, lambda: ((r.line, r.cells[column]) for r in padded()), True)
    ends, rows, parts = (_End(grid, header, 0), _End(grid, header, 1)), padded(), []
    while block := list(islice(rows, _BLOCK)):
        costs = cells.read(
            [row.cells[column] for row in block], lambda at: (block[at].line, "the cost")
        )
        parts.append((ends[0].numbers(block), ends[1].numbers(block), costs))
    if not parts:
        raise InputError(f"{grid.where(header.row.line)}: there is no pair below the header.")
    origins, targets, values = (np.concatenate(each) for each in zip(*parts, strict=True))
    axes = ends[0].axis(), ends[1].axis()
    keys = origins.astype(np.int64) * axes[1].size + targets
    _, first, same = np.unique(keys, return_index=True, return_inverse=True)
    differs = values != values[first][same]
    if differs.any():
        at = int(differs.argmax())
        earlier, later = (next(islice(padded(), each, None)) for each in (first[same[at]], at))
        start, end = (quoted(cell_text(later.cells[each])) for each in header.ends)
        raise InputError(
            f"{grid.where(later.line)}: {start} to {end} has another cost in {grid.noun} "
            f"{earlier.line}."
        )
    names = (quoted(cell_text(header.row.cell(at))) for at in (*header.ends, column))
    log.info("%s: %s, from %s to %s, costing %s.", grid.where(), plural(len(first), "pair"), *names)
    has_own_numbers = header_key(header.row.cell(header.ends[0])) == "originid"
    has_joined_names = header.names is not None and header.names[0] == header.names[1]
    if has_own_numbers and has_joined_names and not (axes[0].aliases and axes[1].aliases):
        log.warning(
            "%s: its names cannot all be split into 'from - to', so its numbers are used. ArcGIS's "
            "OriginID need not be the id of your input, as OriginOID is.",
            grid.where(),
        )
    pairs = origins[first], targets[first]
    return Costs(str(grid.path), *axes, values[first], pairs, cells.unit(heading))
