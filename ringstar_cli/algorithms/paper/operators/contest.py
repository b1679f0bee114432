"""The population of IBMOLS, which a neighbour joins only by pushing out a worse member."""

import numpy as np

from ringstar_cli.algorithms.paper.ideas.volume import (
    Layers,
    arrange,
    least_contributor,
    new_layers,
)
from ringstar_cli.algorithms.paper.operators.fitness import (
    Fitness,
    compute_losses,
    extreme,
    new_fitness,
    place,
    pressure,
    rescale,
)
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Int64s, State

_TIE = 1e-12  # equal losses are summed in different orders, so they differ by up to this share


class Contest(State):
    """The points of `size` members, and one more place for a challenger."""

    size: int
    ring: Int64s
    assignment: Int64s
    fitness: Fitness
    by_volume: bool  # whether `layers` decide, instead of `fitness`
    layers: Layers
    shortest: int = 0  # the two extreme members
    closest: int = 0


def new_contest(size: int, kappa: float, by_volume: bool = False) -> Contest:
    """A contest whose members' points are still to be filled in."""
    ring, assignment = np.zeros((2, size + 1), np.int64)
    return Contest(
        size=size,
        ring=ring[:size],
        assignment=assignment[:size],
        fitness=new_fitness(size + 1, kappa),
        by_volume=by_volume,
        layers=new_layers(ring, assignment),
    )


@kernel
def open_contest(contest: Contest) -> None:
    """Freeze the scale at the members' present range, and rate them."""
    rescale(contest.fitness, contest.ring, contest.assignment, contest.size)
    _rate(contest)


@kernel
def _rate(contest: Contest) -> None:
    if contest.by_volume:
        arrange(contest.layers)
        return
    compute_losses(contest.fitness, contest.size)
    contest.shortest = extreme(contest.ring, contest.assignment, contest.size)
    contest.closest = extreme(contest.assignment, contest.ring, contest.size)


@inline_kernel
def is_slow(contest: Contest) -> bool:
    """Whether a challenge takes the long way, which does not vectorise."""
    return contest.fitness.far_out | contest.by_volume


@kernel
def loser(contest: Contest, ring: int, assignment: int) -> int:
    """Who is worst once this point joins: a member, or `size` for the challenger itself.

    The challenger loses ties, and the two extreme points cannot lose.
    """
    if contest.by_volume:
        return least_contributor(contest.layers, ring, assignment)
    fitness, challenger = contest.fitness, contest.size
    shortest, closest = contest.shortest, contest.closest
    if (ring, assignment) < (contest.ring[shortest], contest.assignment[shortest]):
        shortest = challenger
    if (assignment, ring) < (contest.assignment[closest], contest.ring[closest]):
        closest = challenger
    was_far_out = fitness.far_out
    place(fitness, challenger, ring, assignment)
    own_loss, worst, worst_loss = 0.0, challenger, -1.0
    for member in range(contest.size):
        own_loss += pressure(fitness, member, challenger)
        loss = fitness.loss[member] + pressure(fitness, challenger, member)
        if loss > worst_loss and member != shortest and member != closest:
            worst, worst_loss = member, loss
    fitness.far_out = was_far_out
    if shortest == challenger or closest == challenger:
        return worst
    return worst if worst_loss > own_loss * (1 + _TIE) else challenger


@kernel
def replace_member(contest: Contest, member: int, ring: int, assignment: int) -> None:
    """Put a point in a member's place. Rating afresh keeps rounding errors from piling up."""
    contest.ring[member], contest.assignment[member] = ring, assignment
    place(contest.fitness, member, ring, assignment)
    _rate(contest)
