"""A sheet of sites or of places: names, coordinates, weights and rules."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ringstar_cli.errors import InputError, listing, option, plural, quoted
from ringstar_cli.inputs.limits import (
    MAX_NODES,
    check_node_count,
    check_place_count,
    check_row_count,
)
from ringstar_cli.inputs.names import Named
from ringstar_cli.inputs.options import NO_COLUMN, RULE_ROLES, ReadOptions
from ringstar_cli.inputs.places.coordinates import read_coordinates
from ringstar_cli.inputs.places.header import read_header
from ringstar_cli.inputs.places.naming import naming_columns, read_names
from ringstar_cli.inputs.places.stray_rows import refuse_totals, warn_of_degrees, warn_of_outliers
from ringstar_cli.inputs.places.table import Table
from ringstar_cli.inputs.tables.body import body
from ringstar_cli.inputs.tables.cells import Cell, Fault, duration, is_nothing, truth
from ringstar_cli.inputs.tables.grid import Grid
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.rules import Rules

log = logging.getLogger(__name__)

_WORDS = {"lat": "latitude", "lon": "longitude", "stop_cost": "stop cost"}


@dataclass(frozen=True)
class Purpose:
    """What the rows of a sheet are."""

    noun: str
    unread: tuple[str, ...]  # the roles that mean nothing for them
    costs: str  # the option that makes coordinates needless
    check_count: Callable[[int, str], None]

    def early_check(self, options: ReadOptions) -> Callable[[int, str], None]:
        """The check for rows as they are read. With an area, only those within it count."""
        return self.check_count if options.area is None else check_row_count


SITES = Purpose("site", (), "ring_matrix", check_node_count)
STOPS = Purpose("stop", ("weight",), "ring_matrix", check_node_count)
PLACES = Purpose("place", RULE_ROLES, "assignment_matrix", check_place_count)


def read_sheet(grid: Grid, name: str, options: ReadOptions, purpose: Purpose) -> Named:
    """The rows of a sheet. They lack coordinates only if their costs are to follow."""
    table, columns = _table(grid, options, purpose)
    points, geographic = read_coordinates(table) or (None, False)
    weights = _weights(table)
    stop_costs = _stop_costs(table)
    table.settle_gaps()
    kept = np.delete(np.arange(len(table.lines)), list(table.gaps))
    _report(table, columns, purpose, len(kept))
    if points is not None:
        warn_of_outliers(points[kept], geographic, lambda row: table.where(kept[row]))
        if not geographic and options.crs is None and "x" in columns and grid.crs is None:
            warn_of_degrees(points[kept], table)
    names = read_names(table)
    instance = Instance(
        name,
        names.kept,
        metric="great_circle" if geographic else "euclidean",
        coordinates=None if points is None else points[kept],
        weights=None if weights is None else weights[kept],
        rules=Rules(
            required=_marked(table, "require"),
            forbidden=_marked(table, "forbid"),
            stop_costs=None if stop_costs is None else stop_costs[kept],
        ),
    )
    return Named(instance, names)


def _table(grid: Grid, options: ReadOptions, purpose: Purpose) -> tuple[Table, dict[str, int]]:
    flags = options.column_flags() | dict.fromkeys(purpose.unread, NO_COLUMN)
    header = read_header(grid, flags, getattr(options, purpose.costs) is None)
    rows = body(grid, header.row)
    if not (first := list(islice(rows, MAX_NODES + 1))):
        where = grid.where(header.row.line)
        raise InputError(f"{where}: there is no {purpose.noun} below the header.")
    columns = naming_columns(grid, header, first) | header.columns
    table = Table(grid, header, options, [], {role: [] for role in columns})
    block, last = first, first[-1]
    while block:
        table.lines.extend(row.line for row in block)
        last = block[-1]
        purpose.early_check(options)(len(table.lines), grid.where(last.line))
        for role, at in columns.items():
            table.cells[role] += [row.cell(at) for row in block]
        block = list(islice(rows, MAX_NODES))
    refuse_totals(table, last)
    return table, columns


def _weights(table: Table) -> Floats | None:
    """Censuses write -1 or -9999 for no data, so a row with a negative weight is incomplete."""
    if "weight" not in table.cells:
        return None
    weights = table.numbers("weight", "the weight")
    for row in np.flatnonzero(weights < 0).tolist():
        table.gaps.setdefault(row, f"the weight {weights[row]:.10g} is negative")
    return weights + 0.0  # no weight of -0.0


def _stop_costs(table: Table) -> Floats | None:
    """NaN where a cell is empty, which leaves the stop its usual cost."""
    if "stop_cost" not in table.cells:
        return None
    is_empty = [cell == "" for cell in table.cells["stop_cost"]]
    filled: list[Cell] = [cell or 0.0 for cell in table.cells["stop_cost"]]
    table.cells["stop_cost"] = filled
    return np.where(is_empty, np.nan, table.numbers("stop_cost", "the stop cost", 0, duration))


def _marked(table: Table, role: str) -> tuple[int, ...]:
    """The positions of the complete rows that say yes in a column."""
    column = enumerate(table.cells.get(role, []))
    cells = [(row, cell) for row, cell in column if row not in table.gaps]
    for row, cell in cells:
        if truth(cell) is None and not is_nothing(cell):
            cause = cell if isinstance(cell, Fault) else f"{quoted(cell)} is neither yes nor no"
            raise InputError(
                f"{table.where(row)}: {cause}. If the column is not about stops to {role}, add "
                f"{option(f'{role}_column', NO_COLUMN)}."
            )
    return tuple(at for at, (_, cell) in enumerate(cells) if truth(cell))


def _report(table: Table, columns: dict[str, int], purpose: Purpose, count: int) -> None:
    header = table.header
    hidden = 0 if table.grid.crs is None else 2  # a shape's x and y are no columns of the file
    shown = {role: at for role, at in columns.items() if at >= hidden and "alias" not in role}
    used = [f"{_WORDS.get(role, role)} = '{header.heading(at)}'" for role, at in shown.items()]
    others = [at for at in range(hidden, len(header.row.cells)) if at not in shown.values()]
    unused = [header.heading(at) for at in others if header.row.cell(at) != ""]
    notes = [f"{plural(count, purpose.noun)}."]
    if used:
        notes.append(f"Columns used: {', '.join(used)}.")
    if unused:
        notes.append(f"Not used: {listing(unused, 20)}.")
    if unused and "weight" not in (*columns, *purpose.unread):
        notes.append(f"All {purpose.noun}s weigh the same; {option('weight_column')} changes that.")
    if "name" not in columns:
        notes.append(f"They are numbered from 1; {option('name_column')} names them.")
    if table.decimals.mark == ",":
        notes.append("Numbers have decimal commas.")
    log.info("%s: %s", table.grid.where(header.row.line), " ".join(notes))
