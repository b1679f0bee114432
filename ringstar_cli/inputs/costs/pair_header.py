"""The header of a list of pairs, as QGIS, ArcGIS, r5py and people write it."""

import re
from dataclasses import dataclass

from ringstar_cli.errors import InputError, listing, option, unknown
from ringstar_cli.inputs.costs.layout import has_same_labels, heads_bare_matrix, is_label
from ringstar_cli.inputs.costs.values import is_cost, unit_in
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.inputs.tables.cells import cell_text, is_nothing
from ringstar_cli.inputs.tables.grid import (
    Grid,
    Row,
    columns_called,
    header_key,
    header_words,
    spelled,
)

_ENDS = spelled(
    {
        "from": "from origin orig source src start input in o von quelle de origine depart origen "
        "desde da van od z откуда 出発 出発地 起点 起點",
        "to": "to destination dest dst target end near d nach ziel vers a arrivee destino hasta "
        "destinazione naar do куда 到着 到着地 目的地 終点 终点 終點",
    }
)
_TAILS = (
    "oid",  # in ArcGIS this is the id of the input, and "id" is one of its own
    "id",
    "fid",
    "stopid",
    "index",
    "code",
    "",
    "stop",
    "node",
    "place",
    "site",
    "name",
)
_CUT = re.compile(r"destinatio|destina?t?_[0-9]+", re.IGNORECASE)  # to a shapefile's ten letters
_COST_WORDS = {"cost", "time", "duration", "distance", "dist", "length", "walk", "dauer", "zeit"}
_NO_COSTS = {"id", "oid", "fid", "objectid", "rank", "lat", "lon", "lng", "x", "y", "wkt", "index"}


@dataclass(frozen=True)
class PairHeader:
    """The columns of the two ends, and of their names if the ends are ids."""

    row: Row  # of line 0 if there is none
    ends: tuple[int, int]
    names: tuple[int, int] | None = None  # one column twice, if it holds "from - to"


def _end_of(cell: str | float) -> tuple[str, int] | None:
    key = header_key(cell)
    for rank, tail in enumerate(_TAILS):
        for stem in (key.removesuffix(tail), key.removeprefix(tail)):
            if len(stem) + len(tail) == len(key) and stem in _ENDS:
                return _ENDS[stem], rank
    return None


def _known_ends(row: Row) -> list[tuple[str, int, int]]:
    """The end, rank and column of each heading that names an end, the best first."""
    headings = [cell_text(cell) for cell in row.cells]
    origins = [heading for heading in headings if heading.casefold().startswith("origin")]
    cut = [at for at, heading in enumerate(headings) if _CUT.fullmatch(heading)]
    for at, origin in zip(cut, origins, strict=False):  # the two ends list their fields alike
        headings[at] = "destination" + origin[len("origin") :]
    if "did" not in map(header_key, headings):  # OID_ numbers ArcGIS's rows
        headings = ["" if header_words(each) == ["oid"] else each for each in headings]
    return sorted((*end, at) for at, heading in enumerate(headings) if (end := _end_of(heading)))


def pair_header(grid: Grid, options: ReadOptions) -> PairHeader | None:
    """The header, if the grid is a list of pairs."""
    flags = {"from": options.from_column, "to": options.to_column}
    if has_same_labels(grid) or any(len(row.cells) > 100 for row in grid.start):
        return None
    for row in grid.start:
        known = _known_ends(row)
        found = {
            end: columns_called(row, flag) if flag else [at for side, _, at in known if side == end]
            for end, flag in flags.items()
        }
        origins, targets = found.values()
        is_flagged = all(flags.values())
        if (
            origins
            and targets
            and origins[0] != targets[0]
            and (is_flagged or _is_list(grid, row, origins[0], targets[0]))
        ):
            names = [at for _, rank, at in known if _TAILS[rank] == "name"]
            if header_key(row.cells[origins[0]]) in ("originid", "originoid") and len(names) != 2:
                names = columns_called(row, "name")[:1] * 2
            return PairHeader(
                row, (origins[0], targets[0]), (names[0], names[1]) if len(names) == 2 else None
            )
    return None


def _is_list(grid: Grid, header: Row, *ends: int) -> bool:
    """A matrix may have sites called O and D, or Start and End, so such headings need support."""
    keys = [header_key(header.cells[at]) for at in ends]
    if any(key in ("from", "to") or key not in _ENDS for key in keys):
        return True
    cells = [row.cell(max(ends)) for row in grid.start if row.line > header.line]
    has_names = any(cell and not is_cost(cell) for cell in cells)
    has_costs = any(map(_names_a_cost, header.cells)) and not heads_bare_matrix(grid, header)
    return has_names or has_costs


def _names_a_cost(cell: str | float) -> bool:
    return bool(
        _COST_WORDS.intersection(header_words(cell)) or (unit_in(cell) and len(str(cell)) > 1)
    )


def three_columns(grid: Grid) -> PairHeader | None:
    """From, to and cost under other headings or none, if the grid cannot be a matrix."""
    rows = [row for row in grid.start if len(row.cells) > 1]
    if len(rows) < 2 or max(len(row.cells) for row in rows) != 3 or has_same_labels(grid):
        return None
    top = rows[0]
    has_header = not is_cost(top.cell(2)) and top.cell(2) != ""
    has_names = not any(is_cost(row.cells[1]) or row.cells[1] == "" for row in rows[1:])
    if has_names or (
        has_header and _names_a_cost(top.cell(2)) and not heads_bare_matrix(grid, top)
    ):
        return PairHeader(top if has_header else Row(top.line - 1, ["from", "to", "cost"]), (0, 1))
    return None


def looks_like_list(grid: Grid) -> bool:
    """Whether two columns of names repeat themselves, as those of a matrix never do."""
    rows = [row for row in grid.start if any(map(is_cost, row.cells))]
    columns = zip(*(row.cells for row in rows), strict=False)
    names = [column for column in columns if all(map(is_label, column))]
    return len(names) > 1 and all(len(set(column)) < len(rows) for column in names[:2])


def cost_column(grid: Grid, header: PairHeader, flag: str, wanted: str | None) -> int:
    """The column that the user chose, or the only one with costs."""
    row, where = header.row, grid.where(header.row.line)
    headings = [cell_text(cell) for cell in row.cells]
    if wanted is not None:
        if not (found := columns_called(row, wanted)):
            raise unknown("column", wanted, filter(None, headings), where)
        return found[0]
    below = [each for each in grid.start if each.line > row.line]
    columns = [
        at
        for at, heading in enumerate(headings)
        if heading
        and at not in (*header.ends, *(header.names or ()))
        and not _end_of(heading)
        and not _CUT.fullmatch(heading)
        and not header_key(heading).endswith("rank")
        and not _NO_COSTS.intersection([*header_words(heading), header_key(heading)])
    ]
    if len(columns) > 1:
        columns = [
            at
            for at in columns
            if any(is_cost(each.cell(at)) for each in below)
            or (_names_a_cost(headings[at]) and all(is_nothing(each.cell(at)) for each in below))
        ]
    if len(columns) > 1:  # ArcGIS adds the length of the straight line that it draws
        columns = [at for at in columns if not header_key(headings[at]).startswith("shapeleng")]
    if len(columns) != 1:
        choices = listing([headings[at] for at in columns] or headings, 20)
        raise InputError(
            f"{where}: which column holds the costs? Choose with {option(flag)}: {choices}."
        )
    return columns[0]
