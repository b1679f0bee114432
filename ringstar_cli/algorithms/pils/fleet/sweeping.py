"""Carrying a widespread plan along the front: anneal one region at a time, and keep what is better.

A plan that stays cold cannot follow its weight, and one that is warm all over is no good to report.
"""

import numpy as np

from ringstar_cli.algorithms.pils.aim import worth
from ringstar_cli.algorithms.pils.fleet.annealing import Annealing, anneal, start_from
from ringstar_cli.algorithms.pils.fleet.planner import keeps_rules, ring_cost
from ringstar_cli.algorithms.pils.fleet.sequences import fits, write_plan
from ringstar_cli.kernels.rng import below
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Int16s, State

_STEPS = 2500  # in one region
_HOT, _COLD = 0.1, 0.006  # in mean legs


class Sweeping(State):
    """An annealing, and the plan that it goes back to if a region got worse."""

    run: Annealing
    kept: Int16s
    kept_size: int = 0  # 0 until it has a plan that keeps the rules
    kept_ring: int = 0
    kept_assignment: int = 0


def new_sweeping(run: Annealing) -> Sweeping:
    """With no plan kept yet."""
    return Sweeping(run=run, kept=np.zeros_like(run.leanest))


@kernel
def sweep(sweeping: Sweeping) -> None:
    """Go on for as long as the slice allows. The weight is set from outside."""
    run, walker = sweeping.run, sweeping.run.planner.walker
    run.steps_left, run.moving_rate = min(run.steps_left, _STEPS), 0.0
    while anneal(run):
        _keep_the_better(sweeping)
        run.centre = walker.costs.usable[below(walker.rng, len(walker.costs.usable))]
        run.steps_left, run.temperature = _STEPS, _HOT
        run.cooling = (_COLD / _HOT) ** (1 / _STEPS)


@inline_kernel
def _keep_the_better(sweeping: Sweeping) -> None:
    planner, aim = sweeping.run.planner, sweeping.run.planner.walker.aim
    ring, assignment = ring_cost(planner), planner.riders.assignment
    to_beat = worth(aim, sweeping.kept_ring, sweeping.kept_assignment, 0.0)
    is_better = sweeping.kept_size == 0 or worth(aim, ring, assignment, 0.0) <= to_beat
    if is_better and keeps_rules(planner) and fits(planner, sweeping.kept):
        sweeping.kept_size = write_plan(planner, sweeping.kept)
        sweeping.kept_ring, sweeping.kept_assignment = ring, assignment
    elif sweeping.kept_size > 0:
        start_from(sweeping.run, sweeping.kept, sweeping.kept_size, True)
