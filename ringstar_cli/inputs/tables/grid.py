"""Rows of cells: the one table that every format yields."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ringstar_cli.inputs.geometry.shapes import Shape
from ringstar_cli.inputs.tables.cells import Cell, cell_text

TITLE_ROWS = 30  # how far down a header is looked for
DEGREES = "degrees"  # as a `crs`: longitude and latitude, because the format prescribes them
PLANAR = "planar"  # as a `crs`: none
UNSTATED = "unstated"  # as a `crs`: either of the two, for all that the file says


class Row(NamedTuple):
    """A row that is not blank. Text is trimmed, and empty cells at the end are cut off."""

    line: int
    cells: list[Cell]
    width: int = 0  # with those empty cells, in delimited text

    def cell(self, column: int) -> Cell:
        """One cell; empty past the end."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    """`rows` reads afresh at each call, so a large file is never held as cells.

    With a `crs`, the first row is the header, and the first two columns are x and y.
    """

    path: Path
    rows: Callable[[], Iterator[Row]]
    delimiter: str | None = None
    sheet: str | None = None
    crs: str | None = None
    noun: str = "line"  # what `Row.line` counts
    shapes: Callable[[], Iterator[Shape]] | None = None  # of a GIS file: those behind x and y

    @cached_property
    def start(self) -> list[Row]:
        """The rows among which a header is looked for."""
        return list(islice(self.rows(), TITLE_ROWS))

    def where(self, line: int = 0) -> str:
        """A row's place, or the table's, for a message."""
        part = "sheet" if self.crs is None else "layer"
        table = f"{self.path}" if self.sheet is None else f"{self.path}, {part} '{self.sheet}'"
        return f"{table}, {self.noun} {line}" if line else table


def trimmed(cells: list[Cell]) -> list[Cell]:
    """Cells without the empty ones at the end."""
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def header_key(cell: Cell) -> str:
    """A heading without case, accents, punctuation or a bracketed unit."""
    text = unicodedata.normalize("NFKD", cell_text(cell)[:200].casefold())
    return "".join(filter(str.isalnum, re.sub(r"[(\[].*?[)\]]", "", text)))


def header_words(cell: Cell) -> list[str]:
    """The words of a heading such as `stopLatitude` or `Total_Minutes`, each as a key."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFC", cell_text(cell)[:200]))
    return [header_key(word) for word in re.findall(r"[^\W\d_]+", text)]


def spelled(spellings: dict[str, str]) -> dict[str, str]:
    """The role of each heading's key, from the spellings of each role."""
    return {header_key(word): role for role, words in spellings.items() for word in words.split()}


def columns_called(row: Row, heading: str) -> list[int]:
    """The columns under a heading that the user gave, or else under one spelled much like it."""
    for same in (lambda cell: cell_text(cell).casefold(), header_key):
        wanted = same(heading)
        if wanted and (found := [at for at, cell in enumerate(row.cells) if same(cell) == wanted]):
            return found
    return []
