"""Pareto local search: plans with slightly other stops than a member's, which no aim may favour."""

from ringstar_cli.algorithms.pils.fleet.annealing import Annealing, start_from, step
from ringstar_cli.algorithms.pils.roaming import aim_along_slope
from ringstar_cli.algorithms.pils.walker import may_go_on
from ringstar_cli.kernels.archive import count_up_to
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.state import Int32s, State

STEPS_PER_STOP = 1.5  # at a member's first turn; each later one is twice as long


class Filling(State):
    """The members that a planner is to explore, and how far it has come."""

    run: Annealing
    slots: Int32s  # in the front's pool; no other planner has the same
    taken: int = 0


@kernel
def fill(filling: Filling) -> bool:
    """Go on for as long as the slice allows. True once all its members are explored."""
    run, walker = filling.run, filling.run.planner.walker
    while may_go_on(walker):
        if run.steps_left > 0:
            step(run)
        elif filling.taken < len(filling.slots):
            pool, slot = walker.front.pool, filling.slots[filling.taken]
            aim_along_slope(walker, count_up_to(walker.front, pool.ring_cost[slot]) - 1)
            start_from(run, pool.nodes[slot], pool.size[slot], True)
            run.steps_left = int(STEPS_PER_STOP * len(walker.costs.usable)) << pool.explored[slot]
            pool.explored[slot] += 1
            filling.taken += 1
        else:
            return True
    return False
