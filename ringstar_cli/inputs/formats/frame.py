"""A pandas DataFrame or a GeoDataFrame."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ringstar_cli.inputs.tables.cells import Cell
from ringstar_cli.inputs.tables.grid import UNSTATED, Grid, Row, trimmed


def is_frame(source: object) -> bool:
    """Whether something is a data frame, which cannot be if nobody has imported pandas."""
    return "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame)


def frame_grid(frame: Any, name: str, check_count: Callable[[int, str], None]) -> Grid:
    """A frame as a sheet whose line 1 is the header. An index of names is a column."""
    check_count(len(frame), name)
    if frame.index.name is not None or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    if getattr(frame, "active_geometry_name", None) is not None:
        return _located(frame, Path(name))
    columns = _columns(frame)

    def rows() -> Iterator[Row]:
        yield Row(1, [str(column) for column in frame.columns])
        for line, values in enumerate(zip(*columns, strict=True), 2):
            if cells := trimmed(list(values)):
                yield Row(line, cells)

    return Grid(Path(name), rows)


def _columns(frame: Any) -> list[list[Cell]]:
    def cell(value: Any, is_missing: bool) -> Cell:
        return (
            "" if is_missing else float(value) if isinstance(value, float) else str(value).strip()
        )

    return [list(map(cell, column.tolist(), column.isna().tolist())) for _, column in frame.items()]


def _located(frame: Any, path: Path) -> Grid:
    from ringstar_cli.inputs.geometry.features import feature_grid, records_of
    from ringstar_cli.inputs.geometry.wkb import wkb_shape

    shapes = frame.geometry.to_wkb(output_dimension=2)
    others = frame.loc[:, [dtype.name != "geometry" for dtype in frame.dtypes]]
    fields = dict(zip(map(str, others.columns), _columns(others), strict=True))
    crs = UNSTATED if frame.crs is None else frame.crs.to_string()
    return feature_grid(
        path,
        shapes.where(shapes.notna(), b"").tolist(),
        wkb_shape,
        records_of(fields, len(frame)),
        crs,
    )
