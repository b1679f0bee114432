"""Short annealings from members of the front, each with an aim taken from the front's shape."""

from ringstar_cli.algorithms.pils.fleet.annealing import Annealing, anneal, start_from
from ringstar_cli.algorithms.pils.roaming import aim_at_member
from ringstar_cli.kernels.archive import member_slot
from ringstar_cli.kernels.rng import uniform
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.state import State

_FEWEST_STEPS, _MOST_STEPS = 4, 1500  # per call
_HOTTEST, _MILDEST, _COLD = 0.3, 0.02, 0.003  # in mean legs: a trip's range at first, and its end


class Roaming(State):
    """An annealing that moves on to another member when it is out of steps."""

    run: Annealing
    longest_trip: int  # in steps


@kernel
def roam(roaming: Roaming) -> None:
    """Go on for as long as the slice allows. A trip that the budget cuts short starts cooler."""
    run, walker = roaming.run, roaming.run.planner.walker
    while anneal(run):
        slot, rng = member_slot(walker.front, aim_at_member(walker)), walker.rng
        size = walker.front.pool.size[slot]
        start_from(run, walker.front.pool.nodes[slot], size, True)
        wanted = size * _FEWEST_STEPS * (_MOST_STEPS / _FEWEST_STEPS) ** uniform(rng)
        run.steps_left = min(int(wanted), roaming.longest_trip)
        warmth = _HOTTEST * (_MILDEST / _HOTTEST) ** uniform(rng) * run.steps_left / wanted
        run.temperature = max(warmth, _COLD)
        run.cooling = (_COLD / run.temperature) ** (1 / run.steps_left)
