"""Layers through pyogrio, which sees only copies, in a folder that holds nothing else."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from ringstar_cli.errors import InputError
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.geometry.crs import gis_module
from ringstar_cli.inputs.geometry.features import attribute_grid, feature_grid, records_of
from ringstar_cli.inputs.geometry.wkb import wkb_shape
from ringstar_cli.inputs.tables.grid import UNSTATED, Grid
from ringstar_cli.problem.places import MAX_PLACES

log = logging.getLogger(__name__)

_NO_SYSTEM = ("LOCAL_CS", "ENGCRS", 'GEOGCS["Undefined', 'GEOGCRS["Undefined')


@contextmanager
def copied(parts: dict[str, bytes]) -> Iterator[Path]:
    """The path of the first of some files, given by their endings."""
    with TemporaryDirectory() as folder:
        paths = [Path(folder, f"copy{ending}") for ending in parts]
        for path, data in zip(paths, parts.values(), strict=True):
            path.write_bytes(data)
        yield paths[0]


def layer_grid(
    file: File, copy: Path, layer: str | None, encoding: str | None = None, is_table: bool = False
) -> Grid:
    """A row for each feature of a layer. A table has no shapes, or none that count."""
    is_table = is_table or file.holds_costs
    raw = gis_module("pyogrio.raw", f"Reading {file.path}")
    try:
        with warnings.catch_warnings(record=True) as complaints:
            warnings.simplefilter("always")
            about, _, shapes, columns = raw.read(
                copy,
                layer,
                encoding,
                force_2d=True,
                read_geometry=not is_table,
                max_features=None if is_table else MAX_PLACES + 1,
                datetime_as_string=True,
            )
    except (RuntimeError, ValueError, LookupError) as error:
        cause = str(error).replace(str(copy.with_suffix("")), file.name)
        raise InputError(f"{file.path} is damaged or cut short ({cause}).") from None
    for complaint in complaints[:3]:
        log.warning("%s: %s", file.path, str(complaint.message).replace(str(copy), file.path.name))
    fields = {name: column.tolist() for name, column in zip(about["fields"], columns, strict=True)}
    if shapes is None:
        return attribute_grid(file.path, fields, layer)
    crs = about["crs"] if about["crs"] and not about["crs"].startswith(_NO_SYSTEM) else UNSTATED
    return feature_grid(
        file.path, shapes.tolist(), wkb_shape, records_of(fields, len(shapes)), crs, layer
    )
