"""Costs as a file has them, and their matching to the sites and places."""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ringstar_cli.errors import InputError, quoted
from ringstar_cli.inputs.costs.checks import without_diagonal
from ringstar_cli.inputs.names import SKIPPED, Names, Positions, Texts, check_distinct
from ringstar_cli.problem.links import Links, links_of
from ringstar_cli.problem.metrics import Floats

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Axis:
    """The rows or the columns of some costs."""

    size: int
    where: Callable[[int], str]
    labels: Texts | None = None
    aliases: Texts | None = None  # the names that go with labels that are ids


@dataclass(frozen=True)
class Costs:
    """A matrix; or, with `pairs`, one value for each pair of a row and a column."""

    source: str
    rows: Axis
    columns: Axis
    values: Floats
    pairs: tuple[Positions, Positions] | None = None
    unit: str = ""
    points: Floats | None = None  # (longitude, latitude) of the rows, if the file has them

    def transposed(self) -> "Costs":
        """The same costs, seen from the other end."""
        pairs = None if self.pairs is None else self.pairs[::-1]
        return replace(
            self, rows=self.columns, columns=self.rows, values=self.values.T, pairs=pairs
        )


def between_sites(costs: Costs, sites: Names) -> Floats:
    """Sites x sites."""
    matrix = arranged(costs, sites, sites, "sites")
    if isinstance(matrix, Links):
        links, matrix = matrix, np.full(matrix.shape, np.inf)
        matrix[links.rows, links.columns] = links.costs
    return without_diagonal(matrix, costs.source)


def from_places(costs: Costs, places: Names, stops: Names) -> Floats | Links:
    """Places x stops. Labels that fit only the other way round are taken so."""

    def fit(each: Costs) -> bool:
        sides = ((each.rows.labels, places), (each.columns.labels, stops))
        return all(keys and names.find_all(keys) is not None for keys, names in sides)

    if not places.are_numbers and fit(costs.transposed()) and not fit(costs):
        log.warning(
            "%s leads from stops to places; the way back is taken to cost the same.", costs.source
        )
        costs = costs.transposed()
    return arranged(costs, places, stops, "places")


def arranged(costs: Costs, origins: Names, stops: Names, noun: str) -> Floats | Links:
    """Costs in the order of the instance, without those of skipped rows."""
    is_list, shape = costs.pairs is not None, (len(origins.kept), len(stops.kept))
    rows = positions(costs.rows, origins, f"rows {noun}", is_list)
    columns = rows
    if costs.columns is not costs.rows or origins is not stops:
        columns = positions(costs.columns, stops, "columns stops", is_list)
    if costs.pairs is None:
        orders = (np.argsort(each)[np.sum(each == SKIPPED) :] for each in (rows, columns))
        return costs.values[np.ix_(*orders)]
    rows, columns = rows[costs.pairs[0]], columns[costs.pairs[1]]
    keep = (rows != SKIPPED) & (columns != SKIPPED)
    return links_of(shape, rows[keep], columns[keep], costs.values[keep])


def positions(axis: Axis, names: Names, nouns: str, may_lack: bool = False) -> Positions:
    """Where each row or column belongs: by name or id if both sides have them, else in order."""
    (part, noun), counts = nouns.split(), (len(names.kept), len(names.labels))
    found = None if axis.labels is None else _by_label(axis, axis.labels, names, noun, may_lack)
    if may_lack and found is not None:
        return found
    if found is None and axis.size in counts:
        log.info("%s: the %s are matched to the %s in order.", axis.where(0), part, noun)
        return names.positions if axis.size == counts[1] else np.arange(axis.size)
    lacking = np.setdiff1d(
        np.arange(0 if found is None else counts[0]), [] if found is None else found
    )
    if found is None or len(lacking):
        raise InputError(
            f"{axis.where(0)}: the matrix has {axis.size:,} {part}, but there are {counts[0]:,} "
            f"{noun}." + "".join(f" It lacks {quoted(names.kept[at])}." for at in lacking[:1])
        )
    return found


def _by_label(
    axis: Axis, labels: Texts, names: Names, noun: str, may_lack: bool
) -> Positions | None:
    count = len(names.labels)
    check_distinct(labels, axis.where)
    for keys in filter(None, (axis.aliases, labels)):
        if (found := names.find_all(keys)) is not None:
            if names.are_numbers and may_lack and found.max() < count - 1:
                log.info("%s: the %s are counted from 1.", axis.where(0), noun)
            return found
    if all(re.fullmatch(r"0|[1-9][0-9]{0,8}", label) for label in labels):
        numbers = np.array(labels, np.intp)
        base = min(1, int(numbers.min()))
        is_all = may_lack or len(numbers) == count
        if (
            is_all
            and numbers.max() - base < count
            and not any(map(str.isdecimal, () if names.are_numbers else names.labels))
        ):
            log.warning(
                "%s: the labels match no names or ids, so they are taken to count the %s from %d.",
                *(axis.where(0), noun, base),
            )
            return names.positions[numbers - base]
    if names.are_numbers and not may_lack:
        return None
    raise names.mismatch(labels, axis.where)
