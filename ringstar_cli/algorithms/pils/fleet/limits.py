"""A fleet's rules in ticks, and the tables that only its search needs."""

import math
from functools import lru_cache

import numpy as np

from ringstar_cli.kernels.costs import Costs, costs_of, greedy_length
from ringstar_cli.kernels.runtime.compiler import inline_kernel
from ringstar_cli.kernels.runtime.state import Int16s, Int32Table, Int64s, State
from ringstar_cli.problem.coverage import served_weight
from ringstar_cli.problem.feasibility import usable_stops
from ringstar_cli.problem.fleet_feasibility import least_vehicles
from ringstar_cli.problem.instance import Instance

NOWHERE = -1
_UNLIMITED = 2**60
_LOAD_DIGITS = 13  # of the total weight, where people are not whole
_SLACK = 1e-12  # relative; a route exactly at a limit must not be lost to rounding


class Limits(State):
    """Times are in the ticks of the ring table. Loads have ticks of their own."""

    least_routes: int  # no plan has fewer
    capacity: int
    max_time: int
    boarding: float  # time per load
    margin: int  # per leg, for what rounding may have taken off it
    shares_stops: bool
    terminus: int  # the stop at which every route starts or ends, or NOWHERE
    starts_there: bool
    choice_load: Int64s  # per choice of `Walks`: what the place then adds to its stop's riders
    arriving: Int32Table  # [b, a]: the leg from a to b
    is_fixed: Int16s  # per node: whether every plan stops there
    is_free: Int16s  # per node: whether a plan may stop there or not
    usual_leg: float
    usual_load: float


@lru_cache(maxsize=1)
def limits_of(instance: Instance) -> Limits:
    """The limits of an instance with a fleet."""
    costs, rules = costs_of(instance), instance.rules
    total = served_weight(instance)
    per_weight = 1.0 if instance.has_whole_weights else 10.0**_LOAD_DIGITS / total
    is_fixed, is_free = np.zeros((2, costs.size), np.int16)
    is_fixed[_needed_stops(costs)] = True
    is_free[costs.usable] = 1 - is_fixed[costs.usable]
    return Limits(
        least_routes=least_vehicles(instance, usable_stops(instance)),
        capacity=_at_most(rules.capacity, per_weight),
        max_time=_at_most(rules.max_route, costs.ring_scale),
        boarding=(rules.boarding_cost or 0) * costs.ring_scale / per_weight * (1 - _SLACK),
        margin=0 if costs.has_exact_legs else 1,
        shares_stops=rules.share_stops,
        terminus=NOWHERE if rules.terminus is None else rules.terminus,
        starts_there=rules.start is not None,
        choice_load=np.rint(costs.walks.true_load * per_weight).astype(np.int64),
        arriving=np.ascontiguousarray(costs.ring[:, : costs.size].T),
        is_fixed=is_fixed,
        is_free=is_free,
        usual_leg=max(greedy_length(costs) / len(costs.usable), 1.0),
        usual_load=max(total * per_weight / len(costs.usable), 1.0),
    )


def _at_most(limit: float | None, scale: float) -> int:
    return (
        _UNLIMITED if limit is None else math.floor(min(limit * scale * (1 + _SLACK), _UNLIMITED))
    )


def _needed_stops(costs: Costs) -> Int16s:
    """The fixed stops, and those that are some place's only choice."""
    first = costs.walks.first_choice
    return np.union1d(costs.fixed, costs.walks.choice[first[:-1][np.diff(first) == 1]])


@inline_kernel
def is_shared(limits: Limits, stop: int) -> bool:
    """Whether several routes may call at a stop."""
    return limits.shares_stops or stop == limits.terminus


@inline_kernel
def overtime(limits: Limits, time: int, load: int) -> int:
    """By how much a route passes its limit, for the time of its legs and its load."""
    return max(time + math.ceil(limits.boarding * load) - limits.max_time, 0)


@inline_kernel
def most_load(limits: Limits, time: int) -> int:
    """What a route can carry, for the time of its legs; 0 if they alone take too long."""
    if time > limits.max_time:
        return 0
    if limits.boarding * limits.capacity <= limits.max_time - time:
        return limits.capacity
    return int((limits.max_time - time) / limits.boarding)
