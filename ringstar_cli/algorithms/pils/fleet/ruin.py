"""Removing strings of calls from a few routes near a node (Christiaens and Vanden Berghe, 2020)."""

from ringstar_cli.algorithms.pils.fleet.plan import WORD, position_of
from ringstar_cli.algorithms.pils.fleet.planner import Planner, take_out
from ringstar_cli.kernels.rng import below, coin, uniform
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.machine import lowest_bit

_LONGEST_STRING = 10
_GAP_GROWTH = 0.75  # the chance that a string's gap of calls that stay is longer by one more
_FARTHEST = 200  # nodes from the seed


@kernel
def ruin(planner: Planner, seed: int, mean_removed: float) -> None:
    """Take a string out of each of the routes that come nearest to the seed."""
    plan, rng, ruined = planner.plan, planner.walker.rng, planner.route_bits
    longest = min(_LONGEST_STRING, plan.call_count / max(plan.used, 1), 2 * mean_removed)
    strings = min(1 + int(uniform(rng) * (4 * mean_removed / (1 + longest) - 1)), plan.used)
    strings = max(strings, 1)
    for word in range(len(ruined)):
        ruined[word] = 0
    for stop in plan.costs.by_ring_cost[seed][:_FARTHEST]:
        if not plan.calls[stop]:
            continue
        for word in range(len(ruined)):
            fresh = plan.callers[stop, word] & ~ruined[word]
            ruined[word] |= fresh
            while fresh:
                _remove_string(planner, word * WORD + lowest_bit(fresh), stop, longest)
                fresh, strings = fresh & (fresh - 1), strings - 1
                if strings == 0:
                    return


@kernel
def _remove_string(planner: Planner, route: int, stop: int, longest: float) -> None:
    """A string through the stop. Half of the time, some calls in its middle stay."""
    plan, rng = planner.plan, planner.walker.rng
    length = plan.routes.length[route]
    removed, gap = min(1 + int(uniform(rng) * min(longest, length)), length), 0
    if 1 < removed < length and coin(rng):
        gap = 1
        while removed + gap < length and uniform(rng) < _GAP_GROWTH:
            gap += 1
    span, position = removed + gap, position_of(plan, route, stop)
    earliest, latest = max(position - span + 1, 1), min(position, length - span + 1)
    first = earliest + below(rng, latest - earliest + 1)
    gap_start = first + 1 + below(rng, removed - 1)
    for position in range(first + span - 1, first - 1, -1):
        if not gap_start <= position < gap_start + gap:
            take_out(planner, route, position)
