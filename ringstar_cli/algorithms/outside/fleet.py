"""Who rides on an offered plan, and whether its routes can take them: `problem.boarding`, compiled.

A call is a position in the plan's sequence of nodes.
"""

import math

import numpy as np

from ringstar_cli.kernels.costs import Costs
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Float64s, Int64s, State
from ringstar_cli.kernels.tables.walks import Walks
from ringstar_cli.problem.boarding import SLACK
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.rules import FEWEST

NONE = -1


class Fleet(State):
    """The rules of a fleet, and the plan at hand."""

    walks: Walks
    vehicles: int
    capacity: float
    max_route: float
    boarding_cost: float
    shares_stops: bool
    has_whole_weights: bool
    wants_fewest: bool
    fewest: int  # if so, the vehicles that the plans kept may have

    routes: int = 0
    load: float = 0.0
    starts: Int64s  # per route, and one more: the position of its depot
    room: Float64s  # per route: what more it can carry
    first_call: Int64s  # per node, or NONE
    route: Int64s  # per call
    next_call: Int64s  # per call: another at the same stop, or NONE
    boarding: Float64s  # per call

    queue: Int64s  # of routes, in the search for one with room
    given_at: Int64s  # per route: the call whose riders it would take over, or NONE
    taken_at: Int64s  # per route: its own call at that stop


def new_fleet(instance: Instance, costs: Costs) -> Fleet:
    """With no plan at hand."""
    rules, calls = instance.rules, costs.longest_sequence
    return Fleet(
        walks=costs.walks,
        vehicles=rules.most_vehicles,
        capacity=math.inf if rules.capacity is None else rules.capacity * (1 + SLACK),
        max_route=math.inf if rules.max_route is None else rules.max_route * (1 + SLACK),
        boarding_cost=rules.boarding_cost or 0.0,
        shares_stops=rules.share_stops,
        has_whole_weights=instance.has_whole_weights,
        wants_fewest=rules.vehicles == FEWEST,
        fewest=rules.most_vehicles,
        starts=np.zeros(calls + 1, np.int64),
        room=np.zeros(calls),
        first_call=np.zeros(instance.size, np.int64),
        route=np.zeros(calls, np.int64),
        next_call=np.zeros(calls, np.int64),
        boarding=np.zeros(calls),
        queue=np.zeros(calls, np.int64),
        given_at=np.zeros(calls, np.int64),
        taken_at=np.zeros(calls, np.int64),
    )


@inline_kernel
def most_load(fleet: Fleet, driving: float) -> float:
    """What a route can carry whose legs and stops cost this much, which is within the limit."""
    most = fleet.capacity
    if fleet.boarding_cost > 0:
        most = min(most, (fleet.max_route - driving) / fleet.boarding_cost)
    return float(np.floor(most)) if fleet.has_whole_weights else most


@kernel
def note_calls(fleet: Fleet, plan: Int64s, terminus: int) -> int:
    """Returns the number of different stops, or NONE if one is shared that must not be."""
    for node in range(len(fleet.first_call)):
        fleet.first_call[node] = NONE
    fleet.first_call[plan[0]], stops = 0, 1
    for route in range(fleet.routes):
        for call in range(fleet.starts[route] + 1, fleet.starts[route + 1]):
            stop = plan[call]
            if fleet.first_call[stop] == NONE:
                stops += 1
            elif not fleet.shares_stops and stop != terminus:
                return NONE
            fleet.next_call[call], fleet.first_call[stop] = fleet.first_call[stop], call
            fleet.route[call], fleet.boarding[call] = route, 0.0
    return stops


@kernel
def board(fleet: Fleet) -> float:
    """Put everyone on one route of their stop. Returns the assignment cost."""
    walks, assignment, fleet.load = fleet.walks, 0.0, 0.0
    for place in range(len(walks.first_choice) - 1):
        choice, end = walks.first_choice[place], walks.first_choice[place + 1]
        while choice < end and fleet.first_call[walks.choice[choice]] == NONE:
            choice += 1
        if choice == end:
            return math.inf
        assignment += walks.true_cost[choice]
        load, call = walks.true_load[choice], fleet.first_call[walks.choice[choice]]
        if load > 0:
            fleet.load += load
            fleet.boarding[call] += load
            fleet.room[fleet.route[call]] -= load
    return assignment


@kernel
def all_fit(fleet: Fleet, plan: Int64s) -> bool:
    """Whether those too many on any route can be passed on to others, at shared stops."""
    for crowded in range(fleet.routes):
        while fleet.room[crowded] < 0:
            spacious = _way_to_room(fleet, plan, crowded)
            if spacious == NONE:
                return False
            _pass_on(fleet, crowded, spacious)
    return True


@inline_kernel
def _way_to_room(fleet: Fleet, plan: Int64s, crowded: int) -> int:
    """The route with room that takes the fewest handovers. `given_at` leads back from it."""
    for route in range(fleet.routes):
        fleet.given_at[route] = NONE
    fleet.queue[0], taken, count = crowded, 0, 1
    while taken < count:
        giver, taken = fleet.queue[taken], taken + 1
        for call in range(fleet.starts[giver] + 1, fleet.starts[giver + 1]):
            other = fleet.first_call[plan[call]] if fleet.boarding[call] > 0 else NONE
            while other != NONE:
                taker = fleet.route[other]
                if taker != crowded and fleet.given_at[taker] == NONE:
                    fleet.given_at[taker], fleet.taken_at[taker] = call, other
                    if fleet.room[taker] > 0:
                        return taker
                    fleet.queue[count], count = taker, count + 1
                other = fleet.next_call[other]
    return NONE


@inline_kernel
def _pass_on(fleet: Fleet, crowded: int, spacious: int) -> None:
    amount, route = min(-fleet.room[crowded], fleet.room[spacious]), spacious
    while route != crowded:
        amount = min(amount, fleet.boarding[fleet.given_at[route]])
        route = fleet.route[fleet.given_at[route]]
    route = spacious
    while route != crowded:
        fleet.boarding[fleet.taken_at[route]] += amount
        fleet.boarding[fleet.given_at[route]] -= amount
        route = fleet.route[fleet.given_at[route]]
    fleet.room[crowded] += amount
    fleet.room[spacious] -= amount
