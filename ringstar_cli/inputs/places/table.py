"""The columns of a sheet that matter, with a record of the rows that lack something."""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

import numpy as np

from ringstar_cli.errors import InputError, option, plural, quoted
from ringstar_cli.inputs.limits import MAX_COST
from ringstar_cli.inputs.options import NO_COLUMN, ReadOptions
from ringstar_cli.inputs.places.header import Header
from ringstar_cli.inputs.tables.cells import Cell, Fault
from ringstar_cli.inputs.tables.decimals import Decimals, find_decimals
from ringstar_cli.inputs.tables.grid import Grid
from ringstar_cli.problem.metrics import Floats

log = logging.getLogger(__name__)

NUMERIC = ("x", "y", "lon", "lat", "weight", "stop_cost")
_DIGITS_AND_MARKS = re.compile(r"[-+0-9.,]*°?")
_MOST_LISTED = 500  # stretches of incomplete rows, for each cause


@dataclass(frozen=True)
class Table:
    """Cells by role. `gaps` fills as they are read."""

    grid: Grid
    header: Header
    options: ReadOptions
    lines: list[int]
    cells: dict[str, list[Cell]]
    gaps: dict[int, str] = field(default_factory=dict)  # what each incomplete row lacks

    def where(self, row: int) -> str:
        """A row's place, for a message."""
        return self.grid.where(self.lines[row])

    @cached_property
    def decimals(self) -> Decimals:
        """The sheet's way with numbers."""
        roles = [role for role in NUMERIC if role in self.cells]
        cells = (
            (line, self.cells[role][row], role not in ("lat", "lon"))
            for row, line in enumerate(self.lines)
            for role in roles
        )
        return find_decimals(self.grid, self.options.decimal, cells)

    def lacks(self, row: int, cell: Cell, what: str) -> bool:
        """Whether a cell has no value at all, which is then recorded."""
        if isinstance(cell, Fault):
            cause = str(cell)
        elif isinstance(cell, str) and (cell[:1] == "#" or not any(map(str.isdigit, cell))):
            cause = f"{what} {quoted(cell)} is not a number" if cell else f"{what} is empty"
        else:
            return False
        self.gaps.setdefault(row, cause)
        return True

    def numbers(
        self,
        role: str,
        what: str,
        least: float = -MAX_COST,
        otherwise: Callable[[str], float | None] = lambda _: None,
    ) -> Floats:
        """A column's values, NaN in its gaps. `otherwise` reads what is no plain number."""
        cells = self.cells[role]
        values = np.full(len(cells), np.nan)
        for start in range(0, len(cells), 100):
            if (quick := self.decimals.quickly(cells[start : start + 100], least)) is not None:
                values[start : start + 100] = quick + 0.0 if least == 0 else quick
                continue
            for row, cell in enumerate(cells[start : start + 100], start):
                is_other = isinstance(cell, str) and not _DIGITS_AND_MARKS.fullmatch(cell)
                if is_other and (value := otherwise(str(cell))) is not None:
                    values[row] = value
                elif not self.lacks(row, cell, what):
                    values[row] = self.decimals.number(cell, self.lines[row], what, least)
        return values

    def settle_gaps(self) -> None:
        """Refuse the incomplete rows, all at once, unless they are to be skipped."""
        if not self.gaps:
            return
        causes: dict[str, list[int]] = {}
        for row, cause in sorted(self.gaps.items()):
            causes.setdefault(cause, []).append(self.lines[row])
        parts = [f"{self._listed(lines)}: {cause}" for cause, lines in causes.items()]
        listed = "; ".join(parts[:_MOST_LISTED]) + ("; ..." if len(parts) > _MOST_LISTED else "")
        count, where = plural(len(self.gaps), "incomplete row"), self.grid.where()
        is_weight = any(cause.startswith("the weight") for cause in causes)
        otherwise = (
            f" {option('weight_column', NO_COLUMN)} ignores the weights." if is_weight else ""
        )
        if len(self.gaps) == len(self.lines):
            raise InputError(f"{where}, {listed}. No row is complete.{otherwise}")
        if not self.options.skip_incomplete:
            raise InputError(
                f"{where}, {listed}. That makes {count}; mend that, or add "
                f"{option('skip_incomplete', True)} to go on without.{otherwise}"
            )
        log.warning("%s: left out %s; %s.", where, count, listed)

    def _listed(self, lines: list[int]) -> str:
        """`lines 4, 6, 9-12`."""
        words = []
        for _, stretch in groupby(enumerate(lines), lambda each: each[1] - each[0]):
            run = [str(line) for _, line in stretch]
            words += run if len(run) < 4 else [f"{run[0]}-{run[-1]}"]
        more = ", ..." if len(words) > _MOST_LISTED else ""
        noun = f"{self.grid.noun}s" if len(lines) > 1 else self.grid.noun
        return f"{noun} {', '.join(words[:_MOST_LISTED])}{more}"
