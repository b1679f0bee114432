"""A planner: a walker with a fleet's plan, and the stops that wait to be put on a route."""

import math

import numpy as np

from ringstar_cli.algorithms.pils.aim import worth
from ringstar_cli.algorithms.pils.fleet.limits import Limits
from ringstar_cli.algorithms.pils.fleet.plan import Plan, first_caller, new_plan, position_of, take
from ringstar_cli.algorithms.pils.fleet.riders import Riders, new_riders
from ringstar_cli.algorithms.pils.walker import Walker
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Float64s, Int16s, Int64s, State

FIRST_PRICE = 3.0


class Planner(State):
    """The walker gives it an aim, a meter, a generator and archives."""

    walker: Walker
    plan: Plan
    riders: Riders
    vehicles: int  # the most routes that it may use
    load_price: float = FIRST_PRICE  # of a usual load too much, in usual legs
    time_price: float = FIRST_PRICE  # of a tick too long, in ticks
    waiting: Int16s  # the stops whose calls may not match their riders
    waiting_count: int = 0
    is_waiting: Int16s
    keys: Float64s  # scratch space from here on
    stops: Int16s
    amounts: Int64s
    routes: Int16s
    came_from: Int16s
    came_by: Int16s
    route_bits: Int64s


def new_planner(walker: Walker, limits: Limits, vehicles: int) -> Planner:
    """A planner with no plan yet."""
    costs = walker.costs
    plan = new_plan(costs, limits, walker.meter, vehicles)
    return Planner(
        walker=walker,
        plan=plan,
        riders=new_riders(costs, limits, walker.meter),
        vehicles=vehicles,
        waiting=np.zeros(costs.size, np.int16),
        is_waiting=np.zeros(costs.size, np.int16),
        keys=np.zeros(costs.size),
        stops=np.zeros(2 * costs.size, np.int16),
        amounts=np.zeros(2 * costs.size, np.int64),
        routes=np.zeros(vehicles, np.int16),
        came_from=np.zeros(vehicles, np.int16),
        came_by=np.zeros(vehicles, np.int16),
        route_bits=np.zeros(plan.callers.shape[1], np.int64),
    )


@inline_kernel
def wait(planner: Planner, stop: int) -> None:
    """Have a stop's calls looked at when the plan is recreated."""
    if not planner.is_waiting[stop] and stop != planner.plan.costs.depot:
        planner.is_waiting[stop], planner.waiting[planner.waiting_count] = True, stop
        planner.waiting_count += 1


@inline_kernel
def take_out(planner: Planner, route: int, position: int) -> None:
    """Remove a call, and let its stop wait."""
    wait(planner, planner.plan.routes.stops[route, position])
    take(planner.plan, route, position)


@kernel
def take_all(planner: Planner, stop: int) -> None:
    """Remove every call at a stop."""
    plan = planner.plan
    while plan.calls[stop]:
        route = first_caller(plan, stop)
        take_out(planner, route, position_of(plan, route, stop))


@inline_kernel
def ring_cost(planner: Planner) -> int:
    """All routes, with their boarding."""
    return planner.plan.time + math.ceil(planner.plan.limits.boarding * planner.riders.load)


@inline_kernel
def mean_leg(planner: Planner) -> float:
    """The scale of a change to this plan."""
    plan = planner.plan
    return (plan.time + plan.limits.usual_leg) / (plan.call_count + plan.used + 1)


@inline_kernel
def load_rate(planner: Planner) -> float:
    """What a tick of load too much costs."""
    return planner.load_price * planner.plan.limits.usual_leg / planner.plan.limits.usual_load


@inline_kernel
def faults(planner: Planner) -> int:
    """Places with no stop and legs that do not exist, which outweigh every cost."""
    return planner.riders.stranded + planner.plan.missing


@inline_kernel
def keeps_rules(planner: Planner) -> bool:
    """Whether the plan has no fault and no excess."""
    return faults(planner) + planner.plan.overload + planner.plan.overtime == 0


@kernel
def badness(planner: Planner) -> float:
    """The plan under the walker's aim, in ticks of the ring, with the price of its excesses."""
    aim, plan = planner.walker.aim, planner.plan
    excess = load_rate(planner) * plan.overload + planner.time_price * plan.overtime
    return worth(aim, ring_cost(planner), planner.riders.assignment, 0.0) / aim.weight + excess
