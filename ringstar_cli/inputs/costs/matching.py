"""Costs as a file has them, and their matching to the sites and places."""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ringstar_cli.errors import InputError, option, quoted
from ringstar_cli.inputs.costs.checks import both_ways, without_diagonal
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
    points: Floats | None = None  # (longitude, latitude), if the file has them
    snapped: Floats | None = None  # the metres by which a service says that it moved each


@dataclass(frozen=True)
class Costs:
    """A matrix; or, with `pairs`, one value for each pair of a row and a column."""

    source: str
    rows: Axis
    columns: Axis
    values: Floats
    pairs: tuple[Positions, Positions] | None = None
    unit: str = ""

    def transposed(self) -> "Costs":
        """The same costs, seen from the other end."""
        pairs = None if self.pairs is None else self.pairs[::-1]
        return replace(
            self, rows=self.columns, columns=self.rows, values=self.values.T, pairs=pairs
        )


def between_sites(costs: Costs, sites: Names) -> Floats:
    """Sites x sites."""
    if costs.pairs is None:
        matrix = _matrix(costs, sites, sites, "sites")
    else:
        rows, columns, values = _pairs(costs, sites, sites, "sites")
        matrix = np.full((len(sites.kept), len(sites.kept)), np.nan)
        matrix[rows, columns] = values
        matrix = both_ways(matrix, costs.source)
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
    if costs.pairs is None:
        return _matrix(costs, places, stops, "places")
    return links_of((len(places.kept), len(stops.kept)), *_pairs(costs, places, stops, "places"))


def list_advice() -> str:
    """What to do about a list of pairs that was not known for one."""
    origin, target, cost = (option(f"{role}_column") for role in ("from", "to", "cost"))
    return f"If it lists pairs, name its columns with {origin}, {target} and {cost}."


def _matrix(costs: Costs, origins: Names, stops: Names, noun: str) -> Floats:
    """A matrix in the order of the instance, without the costs of skipped rows."""
    sides = _sides(costs, origins, stops, noun)
    orders = (np.argsort(each)[np.sum(each == SKIPPED) :] for each in sides)
    return costs.values[np.ix_(*orders)]


def _pairs(
    costs: Costs, origins: Names, stops: Names, noun: str
) -> tuple[Positions, Positions, Floats]:
    """A list's origins, stops and costs, likewise."""
    assert costs.pairs is not None
    rows, columns = _sides(costs, origins, stops, noun)
    rows, columns = rows[costs.pairs[0]], columns[costs.pairs[1]]
    keep = (rows != SKIPPED) & (columns != SKIPPED)
    return rows[keep], columns[keep], costs.values[keep]


def _sides(costs: Costs, origins: Names, stops: Names, noun: str) -> tuple[Positions, Positions]:
    is_list = costs.pairs is not None
    rows = _positions(costs.rows, origins, "rows", noun, is_list)
    if costs.columns is costs.rows and origins is stops:
        return rows, rows
    return rows, _positions(costs.columns, stops, "columns", "stops", is_list)


def _positions(axis: Axis, names: Names, part: str, noun: str, may_lack: bool) -> Positions:
    """Where each row or column belongs: by name or id if both sides have them, else in order."""
    count = len(names.kept)
    found = None if axis.labels is None else _by_label(axis, axis.labels, names, noun, may_lack)
    wrong_size = (
        f"{axis.where(0)}: the matrix has {axis.size:,} {part}, but there are {count:,} {noun}."
    )
    if found is None:
        if axis.size not in (count, len(names.labels)):
            advice = f" {list_advice()}" if axis.size > count and axis.points is None else ""
            raise InputError(wrong_size + advice)
        if axis.points is None:
            log.info("%s: the %s are matched to the %s in order.", axis.where(0), part, noun)
        return np.arange(count) if axis.size == count else names.positions
    lacking = np.setdiff1d(np.arange(count), found)
    if len(lacking) and not may_lack:
        raise InputError(f"{wrong_size} It lacks {quoted(names.kept[lacking[0]])}.")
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
        fits = (may_lack or len(numbers) == count) and numbers.max() - base < count
        has_numeric_names = not names.are_numbers and any(map(str.isdecimal, names.labels))
        if fits and not has_numeric_names:
            log.warning(
                "%s: the labels match no names or ids, so they are taken to count the %s from %d.",
                *(axis.where(0), noun, base),
            )
            return names.positions[numbers - base]
    if names.are_numbers and not may_lack:
        return None
    raise names.mismatch(labels, axis.where)
