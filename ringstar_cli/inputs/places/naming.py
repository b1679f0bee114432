"""Which column names the rows of a sheet."""

import logging
from collections.abc import Sequence
from functools import cache

from ringstar_cli.errors import listing, plural
from ringstar_cli.inputs.names import Names, told_apart
from ringstar_cli.inputs.places.header import Header, only_column
from ringstar_cli.inputs.places.table import Table
from ringstar_cli.inputs.tables.cells import Cell, Fault, cell_text
from ringstar_cli.inputs.tables.decimals import is_number
from ringstar_cli.inputs.tables.grid import Grid, Row, header_key
from ringstar_cli.problem.instance import numbered

log = logging.getLogger(__name__)

_MOST_ALIASES = 3


def naming_columns(grid: Grid, header: Header, rows: Sequence[Row]) -> dict[str, int]:
    """The columns "name", "id", "alias 0", "alias 1" and so on, as far as there are any."""
    if (name := _name_column(grid, header, rows)) is None:
        return {}

    def telling(role: str) -> list[int]:
        """A column such as GTFS's zone_id mostly repeats itself, and names no row."""
        found = []
        for _, at in header.naming[role]:
            cells = [row.cell(at) for row in rows if row.cell(at) != ""]
            if at != name and 2 * len(set(cells)) > len(cells):
                found.append(at)
        return found

    ids = telling("id")
    aliases = (ids[1:] + telling("name") + telling("site"))[:_MOST_ALIASES]
    columns = {"name": name} | {f"alias {number}": at for number, at in enumerate(aliases)}
    return columns | {"id": ids[0]} if ids else columns


def _name_column(grid: Grid, header: Header, rows: Sequence[Row]) -> int | None:
    @cache
    def distinct(column: int) -> int:
        return len({row.cell(column) for row in rows} - {""})

    def best(role: str, least: float, ranks: range = range(-1, 3)) -> int | None:
        columns = [at for rank, at in header.naming[role] if rank in ranks]
        return max((at for at in columns if distinct(at) >= least), key=distinct, default=None)

    names = [(rank, at) for rank, at in header.naming["name"] if rank < 0 or distinct(at)]
    plain = [(rank, at) for rank, at in names if header_key(header.row.cell(at)) == "name"]
    if names:
        return only_column(header.row, plain or names, "name", grid.where(header.row.line))
    texts = [
        column
        for column in range(len(header.row.cells))
        if column not in header.columns.values()
        and distinct(column) == len(rows)
        and not all(is_number(row.cell(column)) for row in rows)
    ]
    choices = (
        best("site", len(rows) / 3),
        best("town", len(rows)),
        best("id", len(rows), range(-1, 1)),
        texts[0] if len(texts) == 1 else None,
        best("other name", len(rows) / 2),
        best("id", len(rows) / 2),
        best("town", len(rows) / 2),
    )
    return next((column for column in choices if column is not None), None)


def _texts(cells: list[Cell]) -> tuple[str, ...]:
    return tuple("" if isinstance(cell, Fault) else cell_text(cell) for cell in cells)


def read_names(table: Table) -> Names:
    """The names of all rows, made distinct."""
    skipped = frozenset(table.gaps)
    if "name" not in table.cells:
        return Names(numbered(len(table.lines)), skipped=skipped)
    plain = _texts(table.cells["name"])
    ids = _texts(table.cells.get("id", []))
    others = tuple(_texts(cells) for role, cells in table.cells.items() if role.startswith("alias"))
    if len(set(plain) - {""}) == len(plain):
        return Names(plain, (), ids, others, skipped)
    distinct = (column for column in (ids, *others) if len(set(column)) == len(plain))
    labels = told_apart(plain, next(distinct, None))
    where = table.grid.where()
    if twins := [new for old, new in zip(plain, labels, strict=True) if old and old != new]:
        log.info("%s: names repeat, and are told apart as %s.", where, listing(twins, 4))
    if nameless := plain.count(""):
        log.info("%s: an id or number stands in for %s.", where, plural(nameless, "empty name"))
    return Names(labels, plain, ids, others, skipped)
