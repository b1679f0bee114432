"""Finding the header of a sheet of sites or places, and what its columns mean."""

from dataclasses import dataclass
from math import inf

from ringstar_cli.errors import InputError, listing, option, unknown
from ringstar_cli.inputs.costs.layout import heads_bare_matrix
from ringstar_cli.inputs.costs.pair_header import pair_header
from ringstar_cli.inputs.options import NO_COLUMN, RULE_ROLES, ReadOptions
from ringstar_cli.inputs.places.locations import location_columns
from ringstar_cli.inputs.tables.cells import cell_text
from ringstar_cli.inputs.tables.decimals import is_number
from ringstar_cli.inputs.tables.grid import Grid, Row, columns_called
from ringstar_cli.inputs.tables.headings import role_of

_WIDEST = 1000  # columns in a sheet of sites
_PAIRS = (("x", "y"), ("lon", "lat"))
_FLAGGED = -1  # the rank of a column that the user named
_OPTIONAL = ("weight", *RULE_ROLES)
NAMING = ("name", "site", "town", "id", "other name")

_Ranked = dict[str, list[tuple[int, int]]]  # for each role its ranks and columns, the best first


@dataclass(frozen=True)
class Header:
    """The header row, the column of each role, and the columns that could name the rows."""

    row: Row
    columns: dict[str, int]  # x and y, or lon and lat, or location; then weight and the rules
    naming: _Ranked

    def heading(self, column: int) -> str:
        """A column as the user knows it."""
        return cell_text(self.row.cell(column)) or f"column {column + 1}"


def _ranked(row: Row, flags: dict[str, str]) -> _Ranked:
    """The columns that could fill each role. A flag overrules the usual spellings."""
    found = {
        role: [(_FLAGGED, at) for at in columns_called(row, name)] for role, name in flags.items()
    }
    flagged = {column for columns in found.values() for _, column in columns}
    for column, cell in enumerate(row.cells):
        usual = role_of(cell) if isinstance(cell, str) and column not in flagged else None
        if usual and usual[0] not in flags:
            found.setdefault(usual[0], []).append((usual[1], column))
    return {role: sorted(columns) for role, columns in found.items() if columns}


def _pairs(found: _Ranked) -> dict[tuple[str, str], int]:
    """The pairs of coordinates that are there, each with its rank."""
    ranks = {pair: [found[role][0][0] for role in pair if role in found] for pair in _PAIRS}
    return {
        pair: _FLAGGED if _FLAGGED in both else max(both)
        for pair, both in ranks.items()
        if len(both) == 2
    }


def header_row(grid: Grid, flags: dict[str, str], needs_coordinates: bool = True) -> Row | None:
    """The row that best names coordinates. Where costs are given, any known heading will do."""
    if grid.crs is not None:
        return grid.start[0]
    if any(len(row.cells) > _WIDEST for row in grid.start):
        return None
    rows = [(row, _ranked(row, flags)) for row in grid.start]
    located = [(min(pairs.values()), row) for row, found in rows if (pairs := _pairs(found))]
    # Guesswork yields to a row of numbers above it, and to tables of costs.
    top = next((row.line for row in grid.start if _holds_data(row)), inf)
    located = [
        (rank, row)
        for rank, row in located
        if rank < 1 or (row.line < top and not _heads_costs(grid, row, rank))
    ]
    if located:
        return min(located)[1]
    if named := [row for row, found in rows if "location" in found]:
        return named[0]
    if by_content := location_columns(grid.start):
        return by_content[0]
    known = [(_is_far_fetched(found), row) for row, found in rows if found]
    return None if needs_coordinates or not known else min(known)[1]


def _is_far_fetched(found: _Ranked) -> bool:
    return all(rank > 1 for columns in found.values() for rank, _ in columns)


def _heads_costs(grid: Grid, row: Row, rank: int) -> bool:
    return heads_bare_matrix(grid, row) or (rank > 1 and bool(pair_header(grid, ReadOptions())))


def read_header(grid: Grid, flags: dict[str, str], needs_coordinates: bool) -> Header:
    """The header of a sheet. If two columns compete for a role, the user chooses."""
    row = header_row(grid, flags, needs_coordinates) or _likely_header(grid)
    where, found = grid.where(row.line), _ranked(row, flags)
    headings = [cell_text(cell) for cell in row.cells if cell != ""]
    if grid.crs is None and not found and _holds_data(row):
        raise InputError(
            f"{where}: found no header, only data. Add a first line that names the columns, such "
            "as name,lat,lon or name,x,y,weight."
        )
    for role, name in flags.items():
        if role not in found and not (role in _OPTIONAL and name.casefold() == NO_COLUMN):
            raise unknown("column", name, headings, where)
    columns = _coordinates(grid, row, found)
    if not columns and (needs_coordinates or not found):
        raise InputError(
            f"{where}: found no header with x and y, or latitude and longitude. The headings here "
            f"are {listing(headings, 40)}. Name the columns with {_choices()}, or with "
            f"{option('location_column')} if one holds both; or add a header."
        )
    for role in _OPTIONAL:
        if role in found:
            columns[role] = only_column(row, found[role], role, where)
    naming = {
        role: [each for each in found.get(role, []) if each[1] not in columns.values()]
        for role in NAMING
    }
    if len(set(columns.values())) < len(columns) or ("name" in flags and not naming["name"]):
        raise InputError(f"{where}: one column was given two roles.")
    return Header(row, columns, naming)


def _holds_data(row: Row) -> bool:
    return sum(map(is_number, row.cells)) > 1


def _coordinates(grid: Grid, row: Row, found: _Ranked) -> dict[str, int]:
    where, pairs = grid.where(row.line), _pairs(found)
    best = [pair for pair, rank in pairs.items() if rank == min(pairs.values())]
    if "location" in found:
        return {"location": only_column(row, found["location"], "location", where)}
    if grid.crs is not None and _FLAGGED not in pairs.values():
        return {"x": 0, "y": 1}
    if len(best) > 1 and pairs[best[0]] <= 0:
        raise InputError(
            f"{where}: there are both x, y and latitude, longitude columns. Choose with "
            f"{_choices()}."
        )
    if best:
        return {role: only_column(row, found[role], role, where) for role in best[-1]}
    if (by_content := location_columns(grid.start)) and by_content[0] == row:
        return {"location": only_column(row, by_content[1], "location", where)}
    return {}


def only_column(row: Row, ranked: list[tuple[int, int]], role: str, where: str) -> int:
    """The column of the best rank, if there is one only."""
    rivals = [column for rank, column in ranked if rank == ranked[0][0]]
    if len(rivals) > 1:
        names = " and ".join(f"'{cell_text(row.cell(at))}'" for at in rivals[:4])
        raise InputError(
            f"{where}: {names} could each be the {role}. Choose with {option(f'{role}_column')}."
        )
    return rivals[0]


def _choices() -> str:
    x, y, lat, lon = (option(f"{role}_column") for role in ("x", "y", "lat", "lon"))
    return f"{x} and {y}, or {lat} and {lon}"


def _likely_header(grid: Grid) -> Row:
    if not (rows := grid.start):
        raise InputError(f"{grid.path} is empty.")
    widest = max(len(row.cells) for row in rows)
    return next(
        (row for row in rows if len(row.cells) == widest and not any(map(is_number, row.cells))),
        next(row for row in rows if len(row.cells) > 1 or widest == 1),
    )
