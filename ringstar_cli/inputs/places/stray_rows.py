"""Rows of a sheet that read as sites, but are most likely slips."""

import logging
import re
from collections.abc import Callable

import numpy as np

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.places.table import NUMERIC, Table
from ringstar_cli.inputs.tables.cells import cell_text
from ringstar_cli.inputs.tables.decimals import number_under
from ringstar_cli.inputs.tables.grid import Row
from ringstar_cli.problem.metrics import METRICS, Floats

log = logging.getLogger(__name__)

_TOTAL = re.compile(
    r"(grand )?(totals?|totaal|totale|totalt|sum|summe|suma|gesamt|razem|итого|合計|合计|总计):?",
    re.IGNORECASE,
)
_ABSURD = 50  # times as far from the centre as three quarters of the sites
_NEAR_KM = 100  # a depot may well lie this far out
_MOST_NAMED = 10


def refuse_totals(table: Table, last: Row) -> None:
    """A closing row that is called a total, and sums one of the columns, is no site."""
    if not any(_TOTAL.fullmatch(cell_text(cell)) for cell in last.cells):
        return
    for role in table.cells.keys() & NUMERIC:
        *parts, total = (number_under(c, table.decimals.mark) or 0.0 for c in table.cells[role])
        if total and np.isclose(sum(parts), total):
            raise InputError(f"{table.where(-1)}: this is a row of totals, not a site. Remove it.")


def warn_of_outliers(points: Floats, geographic: bool, where: Callable[[int], str]) -> None:
    """Name sites absurdly far from the others, and the likely slip."""
    metric = METRICS["great_circle" if geographic else "euclidean"]
    is_zero = (points[:, 0] == 0) & (points[:, 1] == 0)
    if is_zero.all() or len(points) < 3:
        return
    centre = np.quantile(points[~is_zero], 0.5, axis=0, method="nearest")
    away = metric(points, centre)
    usual = np.quantile(away[~is_zero], 0.75, method="lower")
    is_far = (away > max(_ABSURD * usual, _NEAR_KM if geographic else 0)) & (usual > 0)
    is_swapped = np.zeros(len(points), bool)
    if geographic:
        is_swapped = away > 10 * np.maximum(metric(points[:, ::-1], centre), np.median(away))
        is_far |= is_swapped | (is_zero & (away > 3 * usual) & (away > _NEAR_KM))
    for row in np.flatnonzero(is_far)[:_MOST_NAMED]:
        hint = "Are its latitude and longitude swapped?" if is_swapped[row] else "Is it misplaced?"
        hint = "It is at 0, 0; is its place unknown?" if is_zero[row] else hint
        log.warning("%s: this site lies far from the others. %s", where(row), hint)
    if is_far.sum() > _MOST_NAMED:
        log.warning("%d more sites lie far from the others.", is_far.sum() - _MOST_NAMED)


def warn_of_degrees(points: Floats, table: Table) -> None:
    """Planar coordinates are suspect if they are small, finely given and far from the origin."""
    extent, centre = np.ptp(points, axis=0).max(), np.median(points, axis=0)
    low, high = np.sort(np.abs(points).max(axis=0))
    is_fine = np.any(np.abs(points - points.round(2)) > 1e-9) or 0 < extent < 1
    is_remote = np.hypot(*centre) > 3 * extent or points[:, 0].max() < -30
    if low <= 90 and high <= 180 and is_fine and is_remote and extent > 0:
        x, y = (table.header.heading(table.header.columns[role]) for role in "xy")
        log.warning(
            "%s: x and y look like degrees, but are read as planar. If they are degrees, add %s "
            "and %s; if not, %s ends this warning.",
            table.grid.where(),
            *(option("lon_column", x), option("lat_column", y), option("crs", "planar")),
        )
