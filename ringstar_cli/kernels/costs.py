"""An instance as kernels see it: whole-number costs in rows that vectorise, and its rules."""

from functools import lru_cache
from typing import Any

import numpy as np

from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import LANES
from ringstar_cli.kernels.runtime.state import Int16s, Int16Table, Int32s, Int32Table, State, Trait
from ringstar_cli.kernels.tables.legs import Legs, greedy_tour, legs_of
from ringstar_cli.kernels.tables.precision import small_differences, warn_if_coarse
from ringstar_cli.kernels.tables.ticks import FAR as FAR
from ringstar_cli.kernels.tables.ticks import padded, sorted_rows, square_table
from ringstar_cli.kernels.tables.walks import Walks, listed_walks, no_walks
from ringstar_cli.problem.feasibility import feasible
from ringstar_cli.problem.instance import Instance, Nodes
from ringstar_cli.problem.metrics import Floats

_SPARE_CALLS = 32


class Costs(State):
    """Costs in ticks. A missing link costs `ring_limit`, which no true ring's length reaches."""

    size: int
    depot: int
    fixed: Int16s  # the stops of every ring, the depot first
    usable: Int16s  # the stops of any ring, as a nearest-neighbour tour
    max_stops: int
    longest_sequence: int  # of a solution: a fleet repeats the depot, and may repeat stops

    is_one_way: Trait
    ring: Int32Table  # [a, b]: the leg from a to b
    by_ring_cost: Int16Table  # [node]: all nodes, the cheapest leg from it first
    ring_scale: float
    ring_limit: int

    places: int
    is_listed: Trait  # whether `walks` stands in for the next two
    serve: Int32Table  # [stop, place]: assigning the place to the stop
    by_assignment_cost: Int16Table  # [place]: all nodes, its cheapest stop first
    walks: Walks
    blocks: Int32s  # either way, all assignment costs in blocks of LANES places, stop after stop
    assignment_scale: float
    least_assignment: int  # no ring has a lower assignment cost, or a higher one than the next
    most_assignment: int

    has_exact_legs: bool
    exact: bool  # whether no cost was rounded


def traits_of(instance: Instance) -> tuple[bool, bool]:
    """`is_one_way` and `is_listed`: kernels are compiled once for each pair of them."""
    if instance.rules.is_fleet:  # its kernels are compiled only once
        return True, True
    is_one_way = instance.is_one_way or instance.rules.is_open
    return is_one_way, instance.places is not None or instance.lacks_walks


@lru_cache(maxsize=2)
def costs_of(instance: Instance) -> Costs:
    """The kernels' tables for an instance. O(n^2 log n), once per instance."""
    legs, (is_one_way, is_listed) = legs_of(feasible(instance)), traits_of(instance)
    by_ring_cost = sorted_rows(legs.table[:, : instance.size])
    usable = greedy_tour(instance, legs.table)
    assignment = _listed(instance, usable) if is_listed else _square(instance, legs, by_ring_cost)
    scale = assignment.pop("scale")
    return Costs(
        size=instance.size,
        depot=instance.depot,
        fixed=instance.fixed_stops.astype(np.int16),
        usable=usable,
        max_stops=min(instance.rules.max_stops or instance.size, instance.size),
        longest_sequence=_longest_sequence(instance),
        is_one_way=is_one_way,
        ring=legs.table,
        by_ring_cost=by_ring_cost,
        ring_scale=legs.scale.factor,
        ring_limit=legs.limit,
        is_listed=is_listed,
        assignment_scale=scale.factor,
        has_exact_legs=legs.scale.exact,
        exact=legs.scale.exact and scale.exact and not instance.rules.boarding_cost,
        **assignment,
    )


def _longest_sequence(instance: Instance) -> int:
    """Dividing riders takes under one more call a route; passing through stops may take others."""
    if not instance.rules.is_fleet:
        return instance.size
    calls = instance.size + _SPARE_CALLS + instance.most_routes
    return calls + 2 * instance.most_routes


def serves_by_legs(instance: Instance) -> bool:
    """Whether one table holds both costs."""
    has_own = instance.assignment_matrix is not None or instance.weights is not None
    return not (has_own or instance.rules.stop_costs is not None or any(traits_of(instance)))


def _square(instance: Instance, legs: Legs, by_ring_cost: Int16Table) -> dict[str, Any]:
    def serving(stop: Nodes, place: Nodes) -> Floats:
        return instance.assignment_costs(place, stop)

    serve, scale, order, size = legs.table, legs.scale, by_ring_cost, instance.size
    if not serves_by_legs(instance):
        serve, scale = square_table(serving, size)
        if not scale.exact:
            warn_if_coarse(scale, *small_differences(serving, size))
        order = sorted_rows(serve[:, :size].T)
    return {
        "places": size,
        "serve": serve,
        "by_assignment_cost": order,
        "walks": no_walks(),
        "blocks": serve.ravel(),
        "scale": scale,
        "least_assignment": 0,
        "most_assignment": int(serve[instance.depot, :size].sum(dtype=np.int64)),
    }


def _listed(instance: Instance, tour: Int16s) -> dict[str, Any]:
    walks, blocks, scale = listed_walks(instance, tour)
    return {
        "places": len(walks.first_choice) - 1,
        "serve": np.zeros((0, padded(instance.size)), np.int32),
        "by_assignment_cost": np.zeros((0, 0), np.int16),
        "walks": walks,
        "blocks": blocks.ravel(),
        "scale": scale,
        "least_assignment": int(walks.choice_cost[walks.first_choice[:-1]].sum(dtype=np.int64)),
        "most_assignment": int(walks.choice_cost[walks.first_choice[1:] - 1].sum(dtype=np.int64)),
    }


def greedy_length(costs: Costs) -> int:
    """The length of the nearest-neighbour tour; a missing link counts as the longest from there."""
    legs = costs.ring[costs.usable, np.roll(costs.usable, -1)].astype(np.int64)
    for at in np.flatnonzero(legs >= costs.ring_limit):
        row = costs.ring[costs.usable[at], : costs.size]
        legs[at] = row[row < costs.ring_limit].max()
    return int(legs.sum())


@inline_kernel
def first_block(costs: Costs, stop: int) -> int:
    """A stop's blocks are those from here to the next stop's first."""
    if costs.is_listed:
        return costs.walks.first_block[stop]
    return stop * (costs.serve.shape[1] // LANES)


@inline_kernel
def first_place(costs: Costs, stop: int, block: int) -> int:
    """The place that one of a stop's blocks starts with."""
    if costs.is_listed:
        return costs.walks.block_start[block]
    return (block - first_block(costs, stop)) * LANES


@kernel
def ring_length(costs: Costs, nodes: Int16s, size: int) -> int:
    """Equation 2: the cost of the cycle through `nodes[:size]`."""
    total, previous = 0, nodes[size - 1]
    for position in range(size):
        total += costs.ring[previous, nodes[position]]
        previous = nodes[position]
    return total
