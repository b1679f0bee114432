"""A GeoPackage."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

from ringstar_cli.errors import InputError, quoted
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.formats.gdal import copied, layer_grid
from ringstar_cli.inputs.geometry.crs import refuse_references
from ringstar_cli.inputs.tables.grid import Grid
from ringstar_cli.inputs.tables.text import is_file, read_bytes

_INDEX = re.compile(r"""CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING rtree ?\(""", re.IGNORECASE)


def read(file: File) -> Grid:
    """A row for each feature of one layer."""
    parts = {".gpkg": file.data}
    if is_file(journal := Path(f"{file.path}-wal")):  # the edits of a program that has it open
        parts[".gpkg-wal"] = read_bytes(journal)
    with copied(parts) as copy:
        try:
            with closing(sqlite3.connect(copy)) as database:
                shapes = _layers(database, file.path)
        except (sqlite3.Error, UnicodeError) as error:
            raise InputError(f"{file.path} is damaged or cut short ({error}).") from None
        if file.holds_costs:
            grids = {name: layer_grid(file, copy, name) for name in shapes}
            fitting = [name for name, grid in grids.items() if file.fits(grid)]
            return grids[file.layer(fitting or list(grids))]
        tables = [name for name, kind in shapes.items() if kind is None]
        layers = [name for name, kind in shapes.items() if kind and "LINESTRING" not in kind]
        layer = file.layer(layers + tables if file.options.part or not layers else layers)
        return layer_grid(file, copy, layer, is_table=layer in tables)


def _layers(database: sqlite3.Connection, path: Path) -> dict[str, str | None]:
    """Each table's kind of shape. Views and virtual tables can run code and open files."""
    tables = set()
    for kind, name, sql, page in database.execute(
        "SELECT type, name, sql, rootpage FROM sqlite_master"
    ):
        is_virtual = kind == "table" and not page and not _INDEX.match(str(sql))
        if is_virtual or (kind == "view" and str(name).lower().startswith(("gpkg", "rtree"))):
            raise InputError(
                f"{path}: {quoted(name)} is a virtual table, which may refer to other files. "
                "Export the layer on its own."
            )
        if kind == "table":
            tables.add(name)
    if "gpkg_contents" not in tables:
        raise InputError(
            f"{path} is an SQLite database, but no GeoPackage. Export the places as GeoPackage."
        )
    if "gpkg_spatial_ref_sys" in tables:
        for definition in database.execute("SELECT * FROM gpkg_spatial_ref_sys"):
            refuse_references(str(definition), path)
    plain = database.execute("SELECT table_name FROM gpkg_contents WHERE data_type = 'attributes'")
    shapes: dict[str, str | None] = {name: None for (name,) in plain}
    if "gpkg_geometry_columns" in tables:
        layers = database.execute(
            "SELECT table_name, geometry_type_name FROM gpkg_geometry_columns"
        )
        shapes |= {name: str(kind).upper() for name, kind in layers}
    return {name: kind for name, kind in shapes.items() if name in tables}
