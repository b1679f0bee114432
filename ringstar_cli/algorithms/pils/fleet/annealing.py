"""Annealing a plan: change it, mend it, and accept a slightly worse one while it is warm."""

import math

import numpy as np

from ringstar_cli.algorithms.pils.fleet.plan import keep_plan, room, undo_plan
from ringstar_cli.algorithms.pils.fleet.planner import (
    Planner,
    badness,
    faults,
    mean_leg,
    ring_cost,
)
from ringstar_cli.algorithms.pils.fleet.recreate import call_anywhere, recreate
from ringstar_cli.algorithms.pils.fleet.riders import keep_riders, undo_riders
from ringstar_cli.algorithms.pils.fleet.ruin import ruin
from ringstar_cli.algorithms.pils.fleet.sequences import fits, load_plan, write_plan
from ringstar_cli.algorithms.pils.fleet.sharing import relieve
from ringstar_cli.algorithms.pils.fleet.stops import change_stops
from ringstar_cli.algorithms.pils.fleet.trading import follow, trade
from ringstar_cli.algorithms.pils.roaming import aim_at_member
from ringstar_cli.algorithms.pils.walker import keep, may_evaluate, may_go_on
from ringstar_cli.kernels.archive import covers, member_slot
from ringstar_cli.kernels.pool import acquire
from ringstar_cli.kernels.rng import below, coin, uniform
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Int16s, State

_STEP_EFFORT = 150
_TRADING_RATE, _SHARING_RATE = 0.06, 0.03
_WHIMS = 0.7  # over a plan's calls: the share of the steps in which a stop goes anywhere
_FAULT_RATE = 0.02  # the chance to accept one more fault, in a plan that has some
_PRICING_STEPS, _PRICE_STEP, _WANTED_SHARE = 100, 1.15, 0.5  # of the steps within a limit
_PRICE_RANGE = (0.05, 1e6)


class Annealing(State):
    """An anchor's temperature is set from outside. A roamer cools, and then moves on."""

    planner: Planner
    stop_rate: float  # the share of the steps that open or close stops
    temperature: float = 0.0  # in mean legs
    cooling: float = 1.0
    steps_left: int = 0
    steps: int = 0
    steps_overloaded: int = 0  # since the prices were last set
    steps_overtime: int = 0
    leanest: Int16s  # the plan with the fewest routes that it has seen to keep every rule
    leanest_size: int = 0
    fewest_routes: int


def new_annealing(planner: Planner, stop_rate: float) -> Annealing:
    """An annealing with nothing to do yet."""
    return Annealing(
        planner=planner,
        stop_rate=stop_rate,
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
        _step(run)
    return False


@kernel
def roam(run: Annealing) -> None:
    """Anneal briefly from one member of the front after another."""
    walker = run.planner.walker
    while anneal(run):
        slot, rng = member_slot(walker.front, aim_at_member(walker)), walker.rng
        size = walker.front.pool.size[slot]
        start_from(run, walker.front.pool.nodes[slot], size, True)
        run.steps_left = int(size * 4 * 60 ** uniform(rng))
        run.temperature = 0.02 * 50 ** uniform(rng)
        run.cooling = (0.01 / run.temperature) ** (1 / run.steps_left)


@kernel
def _step(run: Annealing) -> None:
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
    if is_accepted:
        keep_plan(planner.plan)
        keep_riders(planner.riders)
    else:
        undo_plan(planner.plan, missing)
        undo_riders(planner.riders, planner.plan.calls)
    run.temperature *= run.cooling
    run.steps_left -= 1
    _set_prices(run)


@kernel
def _change(run: Annealing) -> None:
    planner, plan, rng = run.planner, run.planner.plan, run.planner.walker.rng
    seed, draw, removed = _seed(planner), uniform(rng), 2 + 10 * uniform(rng)
    if draw < _TRADING_RATE:
        trade(planner, seed)
        removed = 0 if coin(rng) else removed / 2
    elif draw < _TRADING_RATE + _SHARING_RATE and plan.limits.shares_stops:
        follow(planner, seed)
        removed = 0 if coin(rng) else removed / 2
    elif uniform(rng) < run.stop_rate:
        change_stops(planner, seed)
        removed = 0 if coin(rng) else removed / 2
    if removed > 0:
        ruin(planner, seed, removed)
    if uniform(rng) * plan.call_count < _WHIMS:
        call_anywhere(planner)
    recreate(planner)
    relieve(planner)


@inline_kernel
def _seed(planner: Planner) -> int:
    """Where to change the plan: anywhere, or often on a route that is over a limit."""
    plan, rng = planner.plan, planner.walker.rng
    if (plan.overload > 0 or plan.overtime > 0) and coin(rng):
        start = below(rng, plan.span)
        for step in range(plan.span):
            route = (start + step) % plan.span
            if room(plan, route) < 0:
                return plan.routes.stops[route, 1 + below(rng, plan.routes.length[route])]
    return plan.costs.usable[below(rng, len(plan.costs.usable))]


@inline_kernel
def _set_prices(run: Annealing) -> None:
    """An excess gets dearer while the plan mostly has it, and cheaper while it mostly has not."""
    planner = run.planner
    run.steps += 1
    run.steps_overloaded += planner.plan.overload > 0
    run.steps_overtime += planner.plan.overtime > 0
    if run.steps == _PRICING_STEPS:
        planner.load_price = _repriced(planner.load_price, run.steps_overloaded)
        planner.time_price = _repriced(planner.time_price, run.steps_overtime)
        run.steps = run.steps_overloaded = run.steps_overtime = 0


@inline_kernel
def _repriced(price: float, steps_over: int) -> float:
    is_too_cheap = steps_over > (1 - _WANTED_SHARE) * _PRICING_STEPS
    price = price * _PRICE_STEP if is_too_cheap else price / _PRICE_STEP
    return min(max(price, _PRICE_RANGE[0]), _PRICE_RANGE[1])


@kernel
def _report(run: Annealing) -> None:
    """Keep the plan if it keeps every rule and is news."""
    planner, plan, walker = run.planner, run.planner.plan, run.planner.walker
    if faults(planner) or plan.overload or plan.overtime:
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
