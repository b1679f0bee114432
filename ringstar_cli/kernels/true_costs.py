"""The costs of a whole front in the user's own numbers, where ticks had to round them.

Neighbouring rings share most stops, so each assignment is mended from the one before.
"""

from functools import lru_cache, partial

import numpy as np

from ringstar_cli.kernels.costs import Costs, costs_of, first_block, serves_by_legs
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.machine import LANES, block_at_most, lowest_bit
from ringstar_cli.kernels.runtime.state import Float64s, Int16s, Int32s, Int64s
from ringstar_cli.kernels.tables.ticks import FAR, CostFunction, cost_blocks, padded
from ringstar_cli.problem.front import reported
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.legs import leg_costs
from ringstar_cli.problem.metrics import Floats

# In place of the last row in which a stop was seen:
_NEVER, _JUST_JOINED = -2, 2**31 - 1


def true_points(instance: Instance, nodes: Int16s, offsets: Int64s) -> Floats:
    """Both costs of some rings that keep the rules, from the user's own numbers."""
    costs, (legs, serve) = costs_of(instance), _true_costs(instance)
    lengths, totals = np.empty((2, len(offsets) - 1))
    _measure(legs, nodes, offsets, lengths)
    if costs.is_listed:
        totals = _listed_totals(costs, nodes, offsets, costs.walks.true_cost)
    else:
        nearest = np.full(instance.size, instance.depot, np.int32)
        last_seen = np.full(instance.size, _NEVER, np.int32)
        _assign(serve, nodes, offsets, nearest, serve[instance.depot].copy(), last_seen, totals)
    if per_rider := instance.rules.boarding_cost:
        lengths += per_rider * _listed_totals(costs, nodes, offsets, costs.walks.true_load)
    return reported(np.column_stack([lengths, totals]))


def _listed_totals(costs: Costs, nodes: Int16s, offsets: Int64s, values: Floats) -> Floats:
    """For each ring, the sum of the values of the choices that its places make."""
    bound, totals = np.full(padded(costs.places), FAR - 1, np.int32), np.empty(len(offsets) - 1)
    last_seen = np.full(costs.size, _NEVER, np.int32)
    _assign_listed(costs, nodes, offsets, values, bound, np.zeros(costs.places), last_seen, totals)
    return totals


@lru_cache(maxsize=1)
def _true_costs(instance: Instance) -> tuple[Floats, Floats]:
    def table(cost: CostFunction) -> Floats:
        filled = np.empty((instance.size, instance.size))
        for rows, block in cost_blocks(cost, instance.size):
            filled[rows] = block
        return filled

    legs = table(partial(leg_costs, instance))
    if serves_by_legs(instance) or costs_of(instance).is_listed:
        return legs, legs
    return legs, table(lambda stop, place: instance.assignment_costs(place, stop))


@kernel
def _measure(legs: Floats, nodes: Int16s, offsets: Int64s, lengths: Float64s) -> None:
    for row in range(len(lengths)):
        ring, length = nodes[offsets[row] : offsets[row + 1]], 0.0
        for position, stop in enumerate(ring):
            length += legs[ring[position - 1], stop]
        lengths[row] = length


@kernel
def _assign(
    serve: Floats,
    nodes: Int16s,
    offsets: Int64s,
    nearest: Int32s,
    cost: Float64s,
    last_seen: Int32s,
    totals: Float64s,
) -> None:
    for row in range(len(totals)):
        ring = nodes[offsets[row] : offsets[row + 1]]
        for stop in ring:
            if last_seen[stop] != row - 1:
                for place in range(len(cost)):
                    if serve[stop, place] < cost[place]:
                        nearest[place], cost[place] = stop, serve[stop, place]
            last_seen[stop] = row
        total = 0.0
        for place in range(len(cost)):
            if last_seen[nearest[place]] != row:
                cost[place] = np.inf
                for stop in ring:
                    if serve[stop, place] < cost[place]:
                        nearest[place], cost[place] = stop, serve[stop, place]
            total += cost[place]
        totals[row] = total


@kernel
def _assign_listed(
    costs: Costs,
    nodes: Int16s,
    offsets: Int64s,
    values: Float64s,
    bound: Int32s,
    cost: Float64s,
    last_seen: Int32s,
    totals: Float64s,
) -> None:
    """`bound` is each place's cost in ticks: a stop that costs it more cannot concern it."""
    for row in range(len(totals)):
        for stop in nodes[offsets[row] : offsets[row + 1]]:
            last_seen[stop] = row if row - 1 <= last_seen[stop] <= row else _JUST_JOINED
        for stop in range(costs.size):
            if last_seen[stop] == _JUST_JOINED or last_seen[stop] == row - 1:
                _reassign(costs, stop, row, values, bound, cost, last_seen)
        for stop in nodes[offsets[row] : offsets[row + 1]]:
            last_seen[stop] = row
        total = 0.0
        for place in range(len(cost)):
            total += cost[place]
        totals[row] = total


@kernel
def _reassign(
    costs: Costs,
    stop: int,
    row: int,
    values: Float64s,
    bound: Int32s,
    cost: Float64s,
    last_seen: Int32s,
) -> None:
    walks = costs.walks
    for block in range(first_block(costs, stop), first_block(costs, stop + 1)):
        near = block_at_most(costs.blocks, block * LANES, bound, walks.block_start[block])
        while near:
            place = walks.block_start[block] + lowest_bit(near)
            near &= near - 1
            at = walks.first_choice[place]
            while last_seen[walks.choice[at]] < row:
                at += 1
            bound[place], cost[place] = walks.choice_cost[at], values[at]
