"""The stops of a loop, as a user lists them."""

import csv
import logging
import math
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from ringstar_cli.errors import InputError, plural, quoted
from ringstar_cli.inputs.formats.delimited import text_grid
from ringstar_cli.inputs.tables.cells import cell_text
from ringstar_cli.inputs.tables.grid import Grid
from ringstar_cli.inputs.tables.text import is_file, missing_file, read_text
from ringstar_cli.problem.instance import Instance

log = logging.getLogger(__name__)

StopList = str | Path | Iterable[str | int]

_NAMES = ("site", "name", "stop", "stop name", "stop_name", "stops")
_IDS = ("stop_id", "stop id")
_ORDERS = ("order", "sequence", "stop_sequence")
_ROUTES = ("route", "vehicle", "bus")


def listed_stops(instance: Instance, stops: StopList) -> Sequence[str | int]:
    """From a sequence; a text with commas; or a file with a name a line, or a column of names."""
    if not isinstance(stops, str | Path):
        return list(stops)
    if not is_file(stops):
        if isinstance(stops, Path) or stops.lower().endswith((".csv", ".tsv", ".txt")):
            raise missing_file(Path(stops))
        return _split(stops)
    text = read_text(Path(stops))
    known = {label.casefold() for label in instance.labels}
    lines = [cell_text(line) for line in text.splitlines() if line.strip()]
    if all(line.casefold() in known for line in lines):
        return lines
    # Ids tell twins apart, but mean nothing to sites that have none.
    headings = (*_IDS, *_NAMES, "id") if instance.aliases.ids else (*_NAMES, *_IDS, "id")
    if lines[0].strip('"').casefold() in headings:
        lines = lines[1:]
    elif routes := _routes(text_grid(text, Path(stops)), headings, instance.rules.is_fleet):
        return _with_depots(instance, routes) if instance.rules.is_fleet else routes[0]
    return [
        name for line in lines for name in ([line] if line.casefold() in known else _split(line))
    ]


def _split(text: str) -> list[str]:
    [names] = csv.reader([" ".join(text.split())], skipinitialspace=True)
    return [name for name in names if name]


def _with_depots(instance: Instance, routes: list[list[str]]) -> list[str]:
    """Naming the depot once too often does no harm, so the file may have it or not."""
    depot = instance.labels[instance.depot]
    return [depot, *(name for route in routes for name in (*route, depot))]


def _routes(grid: Grid, wanted: tuple[str, ...], is_fleet: bool) -> list[list[str]]:
    """The names under a heading. With a column of orders, only those that have one, and by it.

    For a fleet, a column of routes parts them.
    """
    rows = grid.rows()
    for header in islice(rows, 10):
        headings = [cell_text(cell).casefold() for cell in header.cells]
        names, orders, routes = (
            [headings.index(word) for word in words if word in headings]
            for words in (wanted, _ORDERS, _ROUTES if is_fleet else ())
        )
        if names:
            break
    else:
        return []
    found, skipped = dict[str, dict[float, str]](), 0
    for row in rows:
        if order := cell_text(row.cell(orders[0])) if orders else str(row.line):
            try:
                rank = float(order.replace(",", "."))
            except ValueError:
                rank = -1
            route = found.setdefault(cell_text(row.cell(routes[0])) if routes else "", {})
            if rank in route or not 0 <= rank < math.inf:
                raise InputError(
                    f"{grid.where(row.line)}: the order {quoted(order)} is repeated, or no number."
                )
            route[rank] = cell_text(row.cell(names[0]))
        else:
            skipped += 1
    if skipped:
        log.info("%s: skipped %s with no order.", grid.path, plural(skipped, "row"))
    return [[route[rank] for rank in sorted(route)] for route in found.values()]


def check_stops(stops: StopList | None, instance: Instance) -> None:
    """Refuse a list with a name that no site has. This needs no costs."""
    if stops is not None:
        instance.directory.sites(listed_stops(instance, stops), "stop of the loop", remark=False)
