"""CSV, TSV and white-space separated text."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from ringstar_cli.errors import InputError
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.limits import MAX_FILE_BYTES
from ringstar_cli.inputs.tables.cells import Cell
from ringstar_cli.inputs.tables.decimals import is_number
from ringstar_cli.inputs.tables.grid import Grid, Row, trimmed

WHITE_SPACE = " "
_DELIMITERS = "\t;,|"  # in order of preference: a comma may also be a decimal mark
_QUOTED = re.compile(r'(?<![^\t;,|\n ])"(?:[^"]|"")*+"(?= *[\t;,|\n])')
_SAMPLED = 40  # lines that decide the delimiter
_CHUNK = 50_000  # characters split into lines at a time


def read(file: File) -> Grid:
    """The grid of a file."""
    return text_grid(file.text, file.path)


def text_grid(text: str, path: Path) -> Grid:
    """The grid of a text."""
    declared = re.match(r'\s*"?sep=(.)"?[ ]*\n', text, re.IGNORECASE)  # Excel's hint
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    delimiter = declared[1] if declared else _delimiter(text)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))  # a cell may hold a polygon
    return Grid(path, lambda: _rows(text, delimiter, path), delimiter)


def _lines(text: str) -> Iterator[str]:
    def chunks() -> Iterator[list[str]]:
        start = 0
        while start < len(text):
            end = text.find("\n", start + _CHUNK) + 1 or len(text)
            yield re.findall(r".*\n|.+", text[start:end])
            start = end

    return chain.from_iterable(chunks())


def _sample(text: str) -> list[str]:
    """The first lines, with a quoted cell that runs over several joined up."""
    first = islice(filter(str.strip, _lines(text)), 10 * _SAMPLED)
    start = "".join(line[:20_000].removesuffix("\n") + "\n" for line in first if line[0] != "#")
    joined = _QUOTED.sub(lambda cell: cell[0].replace("\n", " "), start)
    return list(islice(_lines(joined), _SAMPLED))


def _delimiter(text: str) -> str:
    """The delimiter that gives most of the first lines the same number of cells."""
    sample = _sample(text)

    def agreeing_lines(delimiter: str) -> int:
        unquoted = (re.sub(r'(?<![0-9])"[^"]*("|$)', "x", line).strip() for line in sample)
        counts = Counter(min(line.count(delimiter), 500) for line in unquoted if delimiter in line)
        is_triangle = len(counts) >= max(
            3, counts.total() - 2
        )  # nearly each line has its own width
        return counts.total() if is_triangle else max(counts.values(), default=0)

    best = max(_DELIMITERS, key=agreeing_lines)
    if best == "," and all(re.fullmatch(r"\s*([\d+-]+(,\d+)?\s+){2,}", line) for line in sample):
        return WHITE_SPACE  # with decimal commas
    words = [line.split(maxsplit=4) for line in sample]
    if 3 * agreeing_lines(best) > sum(len(each) > 1 for each in words):
        return best
    is_one_column = [len(each) for each in words[:1]] == [1] and all(
        sum(map(is_number, each)) < 2 or each[0].upper().startswith(("POINT", '"'))
        for each in words
    )
    return "\t" if is_one_column else WHITE_SPACE


def _rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    if delimiter == WHITE_SPACE:
        for number, words in enumerate(map(str.split, _lines(text)), 1):
            if words:
                yield Row(number, list(words))
        return
    reader, line = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for fields in reader:
            if reader.line_num > line and any(_swallows_rows(each, delimiter) for each in fields):
                raise InputError(f"{path}, line {line}: a quotation mark is not closed.")
            cells: list[Cell] = list(map(str.strip, fields))
            if cells and (cells[-1] or trimmed(cells)):
                yield Row(line, cells, len(fields))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: not readable as CSV ({error}).") from None


def _swallows_rows(field: str, delimiter: str) -> bool:
    """An address may run over lines too, but has at most one number alone, below its first line."""
    lines = [line for line in field.split("\n", 50)[:50] if line.strip()]
    numbers = [
        sum(is_number(part.strip()) for part in line.split(delimiter)) if delimiter in line else 0
        for line in lines
    ]
    return len(lines) > 1 and (numbers[0] > 0 or sum(numbers) > 1)
