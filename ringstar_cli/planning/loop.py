"""The loop that a planner has already, set against a front."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

import numpy as np

from ringstar_cli.errors import InputError, quoted
from ringstar_cli.planning.change import Change, change_between
from ringstar_cli.planning.stop_list import StopList, listed_stops
from ringstar_cli.problem.assignment import Indexes, assignments_along
from ringstar_cli.problem.evaluation import breaches, place_costs, ring_cost
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.present import PresentLoop
from ringstar_cli.problem.ring import Ring
from ringstar_cli.problem.routes import costs_along, legs, routes_in
from ringstar_cli.problem.units import SECONDS, TIME_UNITS, Amount

_ROUNDING = 1e-12  # stored costs have 13 digits


@dataclass(frozen=True)
class ScheduleCheck:
    """The time that a feed allows for a route's trip, beside ours for the same calls."""

    route: str
    minutes: float
    our_minutes: float | None  # None if the ring costs are not known to be times
    pace: float | None  # the factor on the driving times that makes the two equal, if any does


@dataclass(frozen=True, eq=False)
class LoopComparison:
    """`shorter` and `nearer` are rows of the front, or None where it has nothing better."""

    nodes: Indexes = field(repr=False)
    ring_cost: float
    assignment_cost: float  # `inf` if a place has no way to any of its stops
    ring: Ring | None = field(repr=False)  # None in that case
    breaches: list[str]
    shorter: int | None  # the shortest ring with no more assignment cost
    nearer: int | None  # the least assignment cost with no longer a ring
    schedule: ScheduleCheck | None = None

    def change_to(self, ring: Ring, within: Amount | None = None) -> Change:
        """Who gains and who loses if a ring replaces the loop."""
        if self.ring is None:
            raise InputError("The loop leaves some place without a stop, so walks do not compare.")
        return change_between(self.ring, ring, within)


def loop_nodes(instance: Instance, stops: StopList) -> Indexes:
    """From stops in travel order, of which some may come twice. A ring may start anywhere."""
    sites = instance.directory.sites(listed_stops(instance, stops), "stop of the loop")
    if not sites:
        raise InputError("The loop names no stop.")
    ring = _from_depot(instance, [site for site, _ in groupby(sites)])
    starts, ends = legs(instance, ring)
    is_missing = np.isinf(costs_along(instance, ring))
    if is_missing.any():
        start, end = (quoted(instance.labels[it[is_missing.argmax()]]) for it in (starts, ends))
        doubt = "Are both on the map?" if instance.streets else "Are its stops in travel order?"
        raise InputError(f"The loop goes from {start} to {end}, but there is no such link. {doubt}")
    return ring


def _from_depot(instance: Instance, calls: list[int]) -> Indexes:
    """As a solution is held: with the depot first, even if the line ends there."""
    rules, depot = instance.rules, instance.depot
    if rules.is_open and not rules.is_fleet and calls.count(depot) > 1:
        raise InputError(f"An open line cannot pass the depot, {quoted(instance.labels[depot])}.")
    if rules.start is not None:
        verb, allowed = "end", calls[-1:]
    elif rules.end is not None:
        verb, allowed = "start", calls[:1]
    else:
        verb, allowed = "stop", calls
    if depot not in allowed:
        raise InputError(f"The loop must {verb} at the depot, {quoted(instance.labels[depot])}.")
    if rules.is_fleet and rules.is_open:
        routes = routes_in(instance, np.array(calls))
        return np.array([node for route in routes for node in (depot, *route)] or [depot])
    if rules.start is not None:
        return np.roll(calls, 1)
    if not rules.is_open and len(calls) > 1 and calls[0] == calls[-1]:
        calls = calls[:-1]
    return np.roll(calls, -calls.index(depot))


def without_walking_limit(instance: Instance) -> Instance:
    """People walk to today's stops however far they are."""
    rules = instance.rules
    return (
        instance
        if rules.max_walk is None
        else replace(instance, rules=replace(rules, max_walk=None))
    )


def compare_loop(
    instance: Instance, front: Front, nodes: Sequence[int] | Indexes, trip: PresentLoop | None
) -> LoopComparison:
    """A loop is costed as it is, whatever rules it breaks."""
    stops, free = np.asarray(nodes, np.intp), without_walking_limit(instance)
    [(_, served_by)] = assignments_along(free, [stops])
    length, served_at = ring_cost(free, stops, served_by), place_costs(free, served_by)
    assignment = float(served_at.sum())
    has_ring = assignment < np.inf
    ring = Ring(free, length, assignment, stops, served_by, served_at) if has_ring else None
    point = np.array([length, assignment])
    is_no_worse = np.all(front.points <= point * (1 + _ROUNDING), axis=1)
    is_shorter, is_nearer = (front.points < point * (1 - _ROUNDING)).T & is_no_worse
    shorter = min(np.flatnonzero(is_shorter).tolist(), default=None) if ring else None
    nearer = max(np.flatnonzero(is_nearer).tolist(), default=None)
    broken = breaches(instance, stops)
    schedule = None if trip is None else _schedule_check(instance, trip)
    return LoopComparison(stops, length, assignment, ring, broken, shorter, nearer, schedule)


def _schedule_check(instance: Instance, trip: PresentLoop) -> ScheduleCheck | None:
    if trip.route is None or trip.seconds is None:
        return None
    minutes = trip.seconds / 60
    if instance.unit not in TIME_UNITS:
        return ScheduleCheck(trip.route, minutes, None, None)
    calls = np.array(instance.directory.sites(trip.stops, "stop of the loop"))
    per_cost = SECONDS[instance.unit] / 60
    driving = per_cost * _driving(instance, calls)
    standing = per_cost * float(instance.stop_costs[calls[1:-1]].sum())
    pace = None
    if driving > 0 and standing < minutes:
        pace = (minutes - standing) / driving * (instance.streets.pace if instance.streets else 1)
    return ScheduleCheck(trip.route, minutes, driving + standing, pace)


def _driving(instance: Instance, calls: Indexes) -> float:
    """From the first call to the last, whichever of them is the depot."""
    if instance.directions is None:
        return float(instance.ring_costs(calls[:-1], calls[1:]).sum())
    approaches = instance.directions.best(calls, calls[0] == calls[-1])
    return float(instance.directions.costs[approaches[:-1], approaches[1:]].sum())
