"""Annealing a plan: change it, mend it, and accept a slightly worse one while it is warm."""

import math

import numpy as np

from ringstar_cli.algorithms.pils.fleet.plan import keep_plan, room, undo_plan
from ringstar_cli.algorithms.pils.fleet.planner import (
    Planner,
    badness,
    faults,
    keeps_rules,
    mean_leg,
    ring_cost,
)
from ringstar_cli.algorithms.pils.fleet.pricing import Pricing, set_prices
from ringstar_cli.algorithms.pils.fleet.recreate import call_anywhere, recreate
from ringstar_cli.algorithms.pils.fleet.riders import keep_riders, undo_riders
from ringstar_cli.algorithms.pils.fleet.ruin import ruin
from ringstar_cli.algorithms.pils.fleet.sequences import fits, load_plan, write_plan
from ringstar_cli.algorithms.pils.fleet.sharing import relieve
from ringstar_cli.algorithms.pils.fleet.stops import change_stops
from ringstar_cli.algorithms.pils.fleet.trading import follow, trade
from ringstar_cli.algorithms.pils.walker import keep, may_evaluate, may_go_on
from ringstar_cli.kernels.archive import covers
from ringstar_cli.kernels.pool import acquire
from ringstar_cli.kernels.rng import below, coin, uniform
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Int16s, State

_STEP_EFFORT = 150
_TRADING_RATE, _SHARING_RATE = 0.06, 0.03
_FEWEST_REMOVED, _MORE_REMOVED = 2, 10  # calls in a ruin, on average
_WHIMS = 0.7  # over a plan's calls: the share of the steps in which a stop goes anywhere
_FAULT_RATE = 0.02  # the chance to accept one more fault, in a plan that has some
MANY_ROUTES = (
    30  # with so many, steps keep to a region for a while, and find its costs in the cache
)
_REGION, _MOVING_RATE = 45, 0.005  # nodes; per step


class Annealing(State):
    """An anchor's temperature is set from outside. A roamer cools, and then moves on."""

    planner: Planner
    stop_rate: float  # the share of the steps that open or close stops
    temperature: float = 0.0  # in mean legs
    cooling: float = 1.0
    steps_left: int = 0
    stays: bool = False  # whether it only looks at the neighbours of its plan
    centre: int = 0  # of the region that it works in
    moving_rate: float = _MOVING_RATE
    pricing: Pricing
    leanest: Int16s  # the plan with the fewest routes that it has seen to keep every rule
    leanest_size: int = 0
    fewest_routes: int


def new_annealing(planner: Planner, stop_rate: float) -> Annealing:
    """An annealing with nothing to do yet."""
    return Annealing(
        planner=planner,
        stop_rate=stop_rate,
        pricing=Pricing(),
        leanest=np.zeros(planner.walker.costs.longest_sequence, np.int16),
        fewest_routes=planner.vehicles + 1,
    )


@kernel
def start_from(run: Annealing, nodes: Int16s, size: int, has_routes: bool) -> None:
    """Take a plan, or the stops for one. It takes one free slot of the finds at most."""
    load_plan(run.planner, nodes, size, has_routes)
    _report(run)


@kernel
def anneal(run: Annealing) -> bool:
    """Go on for as long as the slice allows. True once the steps are used up."""
    while may_go_on(run.planner.walker):
        if run.steps_left == 0:
            return True
        step(run)
    return False


@kernel
def step(run: Annealing) -> None:
    """Make one change, report the plan, and keep or undo the change."""
    planner, rng = run.planner, run.planner.walker.rng
    may_evaluate(planner.walker, 1)
    planner.walker.meter.effort += _STEP_EFFORT
    missing, faults_before = planner.plan.missing, faults(planner)
    allowed = badness(planner) - run.temperature * mean_leg(planner) * math.log(1 - uniform(rng))
    _change(run)
    _report(run)
    if faults(planner) == faults_before:
        is_accepted = badness(planner) <= allowed or (faults_before > 0 and coin(rng))
    else:
        is_lucky = faults_before > 0 and uniform(rng) < _FAULT_RATE
        is_accepted = faults(planner) < faults_before or is_lucky
    if is_accepted and not run.stays:
        keep_plan(planner.plan)
        keep_riders(planner.riders)
    else:
        undo_plan(planner.plan, missing)
        undo_riders(planner.riders, planner.plan.calls)
    run.temperature *= run.cooling
    run.steps_left -= 1
    if not run.stays:
        set_prices(run.pricing, planner)


@kernel
def _change(run: Annealing) -> None:
    planner, plan, rng = run.planner, run.planner.plan, run.planner.walker.rng
    seed, draw = _seed(run), uniform(rng)
    removed, has_changed = _FEWEST_REMOVED + _MORE_REMOVED * uniform(rng), True
    if draw < _TRADING_RATE:
        trade(planner, seed)
    elif draw < _TRADING_RATE + _SHARING_RATE and plan.limits.shares_stops:
        follow(planner, seed)
    elif uniform(rng) < run.stop_rate:
        change_stops(planner, seed)
    else:
        has_changed = False
    if not has_changed:
        ruin(planner, seed, removed)
    elif coin(rng):
        ruin(planner, seed, removed / 2)
    if uniform(rng) * plan.call_count < _WHIMS:
        call_anywhere(planner)
    recreate(planner)
    relieve(planner)


@inline_kernel
def _seed(run: Annealing) -> int:
    """Where to change the plan: in its region, or often on a route that is over a limit."""
    plan, rng = run.planner.plan, run.planner.walker.rng
    if (plan.overload > 0 or plan.overtime > 0) and coin(rng):
        start = below(rng, plan.span)
        for skipped in range(plan.span):
            route = (start + skipped) % plan.span
            if room(plan, route) < 0:
                return plan.routes.stops[route, 1 + below(rng, plan.routes.length[route])]
    anywhere = plan.costs.usable[below(rng, len(plan.costs.usable))]
    if plan.used < MANY_ROUTES:
        return anywhere
    if uniform(rng) < run.moving_rate:
        run.centre = anywhere
    return plan.costs.by_ring_cost[run.centre][below(rng, min(_REGION, plan.costs.size))]


@kernel
def _report(run: Annealing) -> None:
    """Keep the plan if it keeps every rule and is news."""
    planner, plan, walker = run.planner, run.planner.plan, run.planner.walker
    if not keeps_rules(planner):
        return
    if plan.used < run.fewest_routes and fits(planner, run.leanest):
        run.fewest_routes, run.leanest_size = plan.used, write_plan(planner, run.leanest)
    ring, assignment = ring_cost(planner), planner.riders.assignment
    if covers(walker.front, ring, assignment) or covers(walker.finds, ring, assignment):
        return
    pool = walker.finds.pool
    if fits(planner, pool.nodes[0]):
        slot = acquire(pool)
        keep(walker, slot, write_plan(planner, pool.nodes[slot]), ring, assignment)
