"""The ring table. Stop costs, an open line and missing links all become costs of legs."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ringstar_cli.kernels.runtime.state import Int16s, Int32Table
from ringstar_cli.kernels.tables.precision import small_differences, warn_if_coarse
from ringstar_cli.kernels.tables.ticks import (
    FAR,
    MAX_TICKS,
    CostFunction,
    Scale,
    cost_blocks,
    square_table,
)
from ringstar_cli.problem.feasibility import usable_stops
from ringstar_cli.problem.instance import Instance, Nodes
from ringstar_cli.problem.legs import leg_costs
from ringstar_cli.problem.metrics import Floats

_DETOUR_WORK = 2e9  # sites times links, up to which shortest paths are worth finding
_MORE_DECIMALS = 6


class Legs(NamedTuple):
    """The table, its scale, and a length that only rings with a missing link reach."""

    table: Int32Table
    scale: Scale
    limit: int


def legs_of(instance: Instance) -> Legs:
    """The ring table, with a warning if it rounds away the legs or the stop costs."""
    legs = _tabulated(instance)
    if not legs.scale.exact:
        differences = small_differences(instance.ring_costs, instance.size)
        warn_if_coarse(legs.scale, *differences, instance.stop_costs)
    return legs


def _tabulated(instance: Instance) -> Legs:
    """A missing link costs the limit, so that a search can cross it and knows when it has."""
    rules, size = instance.rules, instance.size
    cost = partial(_through_terminus if rules.is_fleet else leg_costs, instance)
    if not instance.lacks_ring_links and rules.terminus is None:
        table, scale = _square_table(instance, cost, MAX_TICKS)
        return Legs(table, scale, _longest(table[:, :size]) + 1)

    def present(a: Nodes, b: Nodes) -> Floats:
        return np.nan_to_num(cost(a, b), posinf=0.0)

    # A missing link takes up to three times the limit.
    table, scale = _square_table(instance, present, FAR // (3 * size + 3))
    limit, is_missing = _longest(table[:, :size]) + 1, np.empty((size, size), bool)
    for rows, block in cost_blocks(cost, size):
        is_missing[rows] = np.isinf(block)
    table[:, :size][is_missing] = limit + _detours(table[:, :size], is_missing, limit)
    return Legs(table, scale, limit)


def _through_terminus(instance: Instance, a: Nodes, b: Nodes) -> Floats:
    """A fleet's legs. That between the depot and a line's far end passes the terminus unasked."""
    costs, terminus = leg_costs(instance, a, b), instance.rules.terminus
    if terminus is None:
        return costs
    via = np.array(terminus)
    is_closing = (b if instance.rules.start is None else a) == instance.depot
    passing = leg_costs(instance, a, via) + leg_costs(instance, via, b)
    return np.where(is_closing & (a != b), passing, costs)


def _square_table(
    instance: Instance, cost: CostFunction, most_ticks: float
) -> tuple[Int32Table, Scale]:
    """Boarding is no multiple of the legs' last digit, so with it the ticks are the finest."""
    table, scale = square_table(cost, instance.size, most_ticks)
    if instance.rules.boarding_cost and scale.exact:
        legs = table[:, : instance.size]
        finer = 10 ** min(int(np.log10(most_ticks / int(legs.max(initial=1)))), _MORE_DECIMALS)
        legs *= finer
        scale = Scale(scale.factor * finer, True)
    return table, scale


def _longest(table: Int32Table) -> int:
    return int(table.max(axis=1).sum(dtype=np.int64))


def _detours(table: Int32Table, is_missing: np.ndarray, limit: int) -> Floats | int:
    """Twice the shortest way round each missing link, so that every stop on that way helps."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    if len(table) * np.count_nonzero(~is_missing) > _DETOUR_WORK:
        return 0
    links = np.nonzero(~is_missing)
    ways = dijkstra(csr_array((table[links].astype(float), links), table.shape))
    return np.asarray(2 * np.minimum(ways[is_missing], limit))


def greedy_tour(instance: Instance, table: Int32Table) -> Int16s:
    """The nearest-neighbour tour of all usable stops, with a terminus at its end of the line."""
    stops, last = [instance.depot], list[int]()
    if instance.rules.terminus is not None:
        (last if instance.rules.start is None else stops).append(instance.rules.terminus)
    is_free = usable_stops(instance).copy()
    is_free[stops + last] = False
    barrier = np.where(is_free, 0, FAR).astype(np.int32)
    for _ in range(is_free.sum()):
        stops.append(int(np.maximum(table[stops[-1], : instance.size], barrier).argmin()))
        barrier[stops[-1]] = FAR
    return np.array(stops + last, np.int16)
