"""The cells of a table of costs: numbers, durations and missing links."""

import logging
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import numpy as np

from ringstar_cli.errors import InputError, quoted
from ringstar_cli.inputs.limits import MAX_COST
from ringstar_cli.inputs.tables.cells import Cell, duration, is_nothing
from ringstar_cli.inputs.tables.decimals import Decimals, find_decimals, is_number, number_under
from ringstar_cli.inputs.tables.grid import Grid, header_words, spelled
from ringstar_cli.inputs.tables.numbers import NO_LINK
from ringstar_cli.problem.metrics import Floats

log = logging.getLogger(__name__)

_UNITS = spelled(
    {
        "s": "s sec secs second seconds sekunden secondes segundos secondi 秒",
        "min": "min mins minu minute minutes minuten minutos minuti 分 分钟",
        "h": "h hr hrs hour hours stunden heures horas",
        "m": "m meter meters metre metres metros metri 米",
        "km": "km kilo kilometer kilometers kilometre kilometres 公里",
        "mi": "mi mile miles",
    }
)


def unit_in(heading: Cell) -> str:
    """The unit that a heading names, if it names one."""
    units = {_UNITS[word] for word in header_words(heading) if word in _UNITS}
    return units.pop() if len(units) == 1 else ""


def is_cost(cell: Cell) -> bool:
    """Whether a cell could be a cost."""
    return is_number(cell) or cell in NO_LINK or duration(str(cell)) is not None


class CostCells:
    """Reads a table's costs, some at a time. `every` gives each with its line."""

    def __init__(
        self,
        grid: Grid,
        decimal: str | None,
        every: Callable[[], Iterable[tuple[int, Cell]]],
        empty_is_missing: bool = False,
    ) -> None:
        self._grid, self._decimal, self._every = grid, decimal, every
        self._empty_is_missing = empty_is_missing
        self._duration: tuple[int, str] | None = None  # the first one
        self._has_numbers = False

    @cached_property
    def _decimals(self) -> Decimals:
        cells = ((line, cell, True) for line, cell in self._every())
        return find_decimals(self._grid, self._decimal, cells)

    def read(self, cells: Sequence[Cell], place: Callable[[int], tuple[int, str]]) -> Floats:
        """The values of some cells. `place` gives a cell's line, and what to call it."""
        missing = [at for at, cell in enumerate(cells) if cell in NO_LINK]
        if missing:
            cells = ["0" if cell in NO_LINK else cell for cell in cells]
        # Finding the decimal mark may take a pass over the file, which whole numbers can spare.
        text = "".join(map(str, cells))
        has_marks = "." in text or "," in text
        decimals = self._decimals if has_marks or self._decimal else Decimals(self._grid, ".")
        values = decimals.quickly(cells, least=0)
        if values is None:
            values = np.array([self._one(decimals, c, *place(at)) for at, c in enumerate(cells)])
        else:
            self._has_numbers |= bool(values.any())
        values[missing] = np.inf
        return values

    def _one(self, decimals: Decimals, cell: Cell, line: int, what: str) -> float:
        if is_nothing(cell):
            if self._empty_is_missing:
                return np.inf
            cause = f"{quoted(cell)} is not a number" if cell else "is empty"
            raise InputError(f"{self._grid.where(line)}: {what} {cause}. Write inf for no link.")
        if isinstance(cell, str) and (seconds := duration(cell)) is not None:
            self._duration = self._duration or (line, cell)
            return seconds
        number = number_under(cell, decimals.mark)
        if number is not None and not 0 <= number <= MAX_COST:
            cause = "negative" if number < 0 else "too large"
            raise InputError(
                f"{self._grid.where(line)}: {what} {number:.10g} is {cause}. If that stands for "
                "no link or no data, write inf instead."
            )
        value = decimals.number(cell, line, what, least=0)
        self._has_numbers |= value > 0
        return value

    def unit(self, heading: Cell) -> str:
        """The unit of all that was read."""
        if self._duration is None:
            return unit_in(heading)
        line, cell = self._duration
        where = f"{self._grid.where(line)}: {quoted(cell)}"
        if self._has_numbers:
            raise InputError(f"{where} is a duration, but other costs are plain numbers.")
        is_short = cell.count(":") == 1
        doubt = " If it means hours and minutes, the costs are minutes." if is_short else ""
        log.info("%s and its like are read as seconds: %g.%s", where, duration(cell), doubt)
        return "" if is_short else "s"
