"""Shapes with attributes, as the table that a sheet would be."""

import logging
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from ringstar_cli.errors import InputError, plural
from ringstar_cli.inputs.geometry.shapes import LineError, Shape, ShapeError, point_of
from ringstar_cli.inputs.limits import MAX_COST, check_place_count
from ringstar_cli.inputs.tables.cells import Cell, Fault
from ringstar_cli.inputs.tables.grid import Grid, Row, trimmed

log = logging.getLogger(__name__)

_MOST_FIELDS = 900


def cell_of(value: Any) -> Cell:
    """An attribute as a cell. Whole numbers are text, since an id may have any length."""
    if type(value) is str and value.isascii():
        return value.strip()
    if type(value) is int:
        return str(value)
    if isinstance(value, float) and abs(value) <= MAX_COST:
        return value
    is_nothing = value is None or value != value or isinstance(value, list | dict | bytes)
    return "" if is_nothing else str(value).strip().encode(errors="replace").decode()


def feature_grid(
    path: Path,
    shapes: Sequence[Any],
    parse: Callable[[Any], Shape],
    records: Sequence[Mapping[str, Any]],
    crs: str,
    layer: str | None = None,
) -> Grid:
    """A row for each shape, with its record. Lines are left out."""
    check_place_count(max(1, len(shapes)), str(path))
    points: dict[int, Sequence[Cell]] = {}
    for at, shape in enumerate(shapes):
        try:
            points[at] = point_of(parse(shape))
        except LineError:
            pass
        except ShapeError as error:
            points[at] = (Fault(error),) * 2
    if not points:
        raise InputError(f"{path} holds no points or polygons{', only lines' if shapes else ''}.")
    if len(points) < len(shapes):
        log.info("%s: left out %s.", path, plural(len(shapes) - len(points), "line"))
    fields = _fields([records[at] for at in points])

    def rows() -> Iterator[Row]:
        yield Row(0, ["", "", *map(cell_of, fields)])
        for at, point in points.items():
            yield Row(at + 1, [*point, *map(cell_of, map(records[at].get, fields))])

    return Grid(path, rows, sheet=layer, crs=crs, noun="feature", shapes=lambda: map(parse, shapes))


def attribute_grid(
    path: Path, fields: Mapping[str, Sequence[Any]], layer: str | None = None
) -> Grid:
    """A layer's columns without its shapes, if it has any."""

    def rows() -> Iterator[Row]:
        lines = chain([tuple(fields)], zip(*fields.values(), strict=True))
        for line, values in enumerate(lines, 1):
            if cells := trimmed(list(map(cell_of, values))):
                yield Row(line, cells)

    return Grid(path, rows, sheet=layer, noun="row")


def columns_of(records: Sequence[Mapping[str, Any]]) -> dict[str, list[Any]]:
    """Records as columns."""
    return {key: [record.get(key) for record in records] for key in _fields(records)}


def _fields(records: Sequence[Mapping[str, Any]]) -> list[str]:
    """The keys, in order. Of OpenStreetMap's thousands of tags, only the commonest are kept."""
    counts = Counter(chain.from_iterable(records))
    common = dict(counts.most_common(_MOST_FIELDS))
    return [key for key in counts if key in common]


def records_of(fields: Mapping[str, Sequence[Any]], count: int) -> list[dict[str, Any]]:
    """Columns as records."""
    rows = zip(*fields.values(), strict=True) if fields else [()] * count
    return [dict(zip(fields, row, strict=True)) for row in rows]
