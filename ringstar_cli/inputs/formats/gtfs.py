"""The stops of a GTFS feed: a zip file, a folder, or stops.txt alone."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ringstar_cli.errors import InputError, listing, plural
from ringstar_cli.inputs.formats import delimited
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.tables.cells import cell_text
from ringstar_cli.inputs.tables.grid import Grid, Row, header_key

log = logging.getLogger(__name__)

_STATION, _OTHERS = "1", ("1", "2", "3", "4")  # stations, doors, path nodes, boarding areas


def read(file: File) -> Grid:
    """The table of stops. The rest of the feed is not unpacked."""
    names = file.members.ending("/stops.txt")
    if len(names) > 1:
        raise InputError(
            f"{file.path} holds several feeds. Unzip it, and name one: {listing(names)}."
        )
    path = file.path / names[0].lstrip("/")
    return delimited.read(replace(file, path=path, data=file.members.read(names[0])))


def boarding_places(grid: Grid) -> Grid:
    """Of a table with GTFS's columns, the rows where vehicles stop, or else the stations."""
    keyed = ((row, [header_key(cell) for cell in row.cells[:100]]) for row in grid.start)
    found = next((each for each in keyed if {"stopid", "locationtype"} <= set(each[1])), None)
    if found is None:
        return grid
    line, column = found[0].line, found[1].index("locationtype")

    def kind(row: Row) -> str:
        return cell_text(row.cell(column)).removesuffix(".0")

    kinds = [kind(row) for row in islice(grid.rows(), 1_000_000) if row.line > line]
    has_stops = not set(kinds) <= set(_OTHERS)
    unwanted = set(_OTHERS) if has_stops else set(_OTHERS) - {_STATION}

    def rows() -> Iterator[Row]:
        return (row for row in grid.rows() if row.line <= line or kind(row) not in unwanted)

    if count := sum(each in unwanted for each in kinds):
        log.info(
            "%s: the sites are the %s. Left out: %s of %sdoors, path nodes and boarding areas.",
            grid.where(),
            "stops and platforms, where vehicles stop" if has_stops else "stations",
            plural(count, "row"),
            "stations, " if has_stops else "",
        )
    return replace(grid, rows=rows)
