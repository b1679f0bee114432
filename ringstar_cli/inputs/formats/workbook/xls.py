"""The survey of an old Excel workbook, record by record ([MS-XLS], section 2.4)."""

import io
import struct

import olefile

from ringstar_cli.errors import InputError
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.formats.workbook.survey import Survey

_SHEET, _DIMENSIONS, _FORMULA, _BOOL_OR_ERROR, _NUMBERS = 0x85, 0x200, 0x6, 0x205, 0xBD
_CELLS = {_FORMULA, _BOOL_OR_ERROR, _NUMBERS, 0x203, 0x204, 0x27E, 0xFD, 0xD6}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_MOST_ROWS, _MOST_COLUMNS = 65_536, 256


def survey(file: File) -> Survey:
    """The extent and the faults of each sheet."""
    data, found = _stream(file), Survey(file.path)
    starts: dict[int, int] = {}  # the number of the sheet that starts at a byte
    at = sheet = rows = columns = 0
    while at + 4 <= len(data):
        if at in starts:
            found.add_sheet(rows, columns)
            sheet, rows, columns = starts[at], 0, 0
        kind, size = struct.unpack_from("<HH", data, at)
        record, at = data[at + 4 : at + 4 + size], at + 4 + size
        if kind == _SHEET:
            starts[int.from_bytes(record[:4], "little")] = len(starts)
        elif kind == _DIMENSIONS and size == 14:
            top, bottom, left, right = struct.unpack_from("<IIHH", record)
            if max(top, bottom) > _MOST_ROWS or max(left, right) > _MOST_COLUMNS + 1:
                raise ValueError("a sheet claims more cells than the format allows")
        elif kind in _CELLS:
            row, column = (each + 1 for each in struct.unpack_from("<HH", record))
            last = column + ((size - 12) // 6 if kind == _NUMBERS else 0)
            rows, columns = max(rows, row), max(columns, last)
            if kind == _BOOL_OR_ERROR and record[7:8] == b"\1":
                found.add_fault(sheet, row, column, _ERRORS.get(record[6], "#N/A"))
            elif kind == _FORMULA and record[6:7] == b"\2" and record[12:14] == b"\xff\xff":
                found.add_fault(sheet, row, column, _ERRORS.get(record[8], "#N/A"))
    found.add_sheet(rows, columns)
    return found


def _stream(file: File) -> bytes:
    with olefile.OleFileIO(io.BytesIO(file.data)) as container:
        for name in ("Workbook", "Book"):
            if container.exists(name) and container.get_size(name) <= len(file.data):
                return bytes(container.openstream(name).read())
    raise InputError(
        f"{file.path} is an encrypted workbook or another Office file. Save the table as plain "
        "xlsx or CSV."
    )
