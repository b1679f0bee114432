"""A sheet of an xlsx, xls or ods workbook, as a grid."""

import io
import struct
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from ringstar_cli.errors import InputError, listing, option
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.limits import MAX_WORKBOOK_BYTES
from ringstar_cli.inputs.tables.cells import Cell, Fault
from ringstar_cli.inputs.tables.grid import Grid, Row, trimmed
from ringstar_cli.inputs.tables.text import too_large

_DAMAGE = (
    CalamineError,
    RuntimeError,
    OSError,
    ValueError,
    LookupError,
    OverflowError,
    struct.error,
)


def read(file: File) -> Grid:
    """The named sheet; or else the only visible one with content, or the only one that fits."""
    try:
        grids, hidden = _sheets(file)
    except InputError:
        raise
    except BaseException as error:
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"{file.path} is not a readable workbook ({error}).") from None
    grids = [grid for grid in grids if grid.start]
    if not grids:
        hint = f" {option(file.chooser or 'sheet')} reads a hidden one: {listing(hidden)}."
        what = "workbook" if file.options.part is None else "sheet"
        raise InputError(f"{file.path}: the {what} is empty.{hint if hidden else ''}")
    fitting = {str(grid.sheet): grid for grid in grids if len(grids) == 1 or file.fits(grid)}
    fitting = fitting or {str(grid.sheet): grid for grid in grids}
    return fitting[file.layer(list(fitting), "sheet")]


def _sheets(file: File) -> tuple[list[Grid], list[str]]:
    """The sheets that may be meant, and the names of the hidden ones."""
    if not file.data:
        raise InputError(f"{file.path} is a folder, not a file.")
    kind = "xls"
    if file.data.startswith(b"PK"):
        kind = "xlsx" if file.members.ending("/xl/workbook.xml") else "ods"
        file.members.check_size(MAX_WORKBOOK_BYTES)
    elif len(file.data) > MAX_WORKBOOK_BYTES:
        raise too_large(file.path, MAX_WORKBOOK_BYTES, "is")
    faults = import_module(f"{__package__}.{kind}").survey(file).faults
    book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
    hidden = [
        each.name for each in book.sheets_metadata if each.visible != SheetVisibleEnum.Visible
    ]
    wanted = [name for name in book.sheet_names if name not in hidden]
    if file.options.part is not None:
        wanted, hidden = [file.layer(book.sheet_names, "sheet")], []
    grids = [
        _grid(file.path, name, book.get_sheet_by_name(name), faults.get(number, {}))
        for number, name in enumerate(book.sheet_names)
        if name in wanted
    ]
    return grids, hidden


def _grid(path: Path, name: str, sheet: Any, faults: dict[tuple[int, int], Fault]) -> Grid:
    table = sheet.to_python(skip_empty_area=False) if sheet.height else []
    for (row, column), fault in faults.items():
        table += [[] for _ in range(row - len(table))]
        table[row - 1] += [""] * (column - len(table[row - 1]))
        table[row - 1][column - 1] = fault

    def rows() -> Iterator[Row]:
        for line, values in enumerate(table, 1):
            if cells := trimmed([_cell(value) for value in values]):
                yield Row(line, cells)

    return Grid(path, rows, sheet=name, noun="row")


def _cell(value: Any) -> Cell:
    """Dates, durations and truth values become text, so that they cannot pass for numbers."""
    if type(value) in (int, float):
        return float(value)
    return value if isinstance(value, Fault) else str(value).strip()
