"""Iterated descent: kick, descend, and accept slightly worse results while it is warm."""

import math

from ringstar_cli.algorithms.pils.aim import fault_price, has_faults
from ringstar_cli.algorithms.pils.assembly import Assembly, new_assembly
from ringstar_cli.algorithms.pils.chains import Chain, new_chain
from ringstar_cli.algorithms.pils.descent import descend
from ringstar_cli.algorithms.pils.grafting import graft_from
from ringstar_cli.algorithms.pils.kicks import kick, shed, unlock
from ringstar_cli.algorithms.pils.service import load
from ringstar_cli.algorithms.pils.walker import (
    Walker,
    badness,
    may_evaluate,
    may_go_on,
    report,
    restore,
)
from ringstar_cli.kernels.archive import count_up_to, member_slot
from ringstar_cli.kernels.rng import below, coin, uniform
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.state import Int16s, Int16Table, Int32s, State

_WANDERING_ODDS = 50  # a ring with faults may take on one more, once in so many kicks
_SAME_FAULTS, _ONE_MORE_FAULT = 0.5, 1.5  # how much worse that lets it get, in faults
_FRONT_REACH = 0.15  # the share of the front, on either side, that a graft may come from


class Donors(State):
    """The anchors' rings as they stood at the start of the round, by rising weight."""

    stops: Int16Table
    size: Int32s


class Annealing(State):
    """A walker's progress through its kicks."""

    walker: Walker
    chain: Chain
    graft: Assembly
    donors: Donors
    first_donor: int = 0  # the anchors that it borrows from
    donor_count: int = 0
    graft_rate: float = 0.0
    front_rate: float = 0.0  # the share of grafts that come from the front
    temperature: float = 0.0  # in mean edges of the ring
    kicks_left: int = 0
    is_fresh: bool = True  # it has not settled since it was given a ring


def new_annealing(walker: Walker, donors: Donors, breadth: tuple[int, ...]) -> Annealing:
    """An annealing with nothing to do yet."""
    return Annealing(
        walker=walker, chain=new_chain(breadth), graft=new_assembly(walker.costs), donors=donors
    )


@kernel
def start_from(run: Annealing, stops: Int16s, size: int, kicks: int) -> None:
    """Take a ring, and wake every node, in random order."""
    walker, count = run.walker, run.walker.costs.size
    load(walker, stops, size)
    for node in range(count):
        other = below(walker.rng, node + 1)
        walker.queue[node], walker.is_queued[node] = walker.queue[other], 1
        walker.queue[other], walker.has_new_edge[node] = node, 1
    walker.queue_start, walker.queue_length = 0, count
    run.kicks_left, run.is_fresh = kicks, True


@kernel
def anneal(run: Annealing) -> bool:
    """Go on for as long as the slice allows. True once the kicks are used up."""
    walker = run.walker
    while may_go_on(walker):
        if walker.queue_length:
            descend(walker, run.chain)
        elif walker.kicked_count:
            unlock(walker)
        else:
            _accept_or_return(run)
            if run.kicks_left == 0:
                return True
            _perturb(run)
    return False


@kernel
def _accept_or_return(run: Annealing) -> None:
    walker = run.walker
    tour, accepted, aim = walker.tour, walker.accepted, walker.aim
    worse_by = badness(walker, tour.ring, tour.assignment) - badness(
        walker, accepted.ring, accepted.assignment
    )
    allowed = (
        -run.temperature * aim.weight * tour.ring / tour.size * math.log(1 - uniform(walker.rng))
    )
    if has_faults(walker.costs, accepted.ring, accepted.assignment):  # wander until they are gone
        may_add_fault = below(walker.rng, _WANDERING_ODDS) == 0
        faults = _ONE_MORE_FAULT if may_add_fault else _SAME_FAULTS
        allowed = fault_price(walker.costs, aim) * faults
    elif has_faults(walker.costs, tour.ring, tour.assignment):
        allowed = 0.0
    if run.is_fresh or worse_by <= allowed:
        restore(walker, accepted, tour)
    else:
        restore(walker, tour, accepted)
    run.is_fresh = False


@kernel
def _perturb(run: Annealing) -> None:
    walker = run.walker
    may_evaluate(walker, 1)
    run.kicks_left -= 1
    if uniform(walker.rng) >= run.graft_rate or not _borrow(run):
        kick(walker)
    shed(walker)
    if coin(walker.rng):  # otherwise the ring first adapts to the kick
        unlock(walker)
    report(walker)


@kernel
def _borrow(run: Annealing) -> bool:
    """Graft from an anchor of similar weight, or from a member of the front nearby."""
    walker, front, rng = run.walker, run.walker.front, run.walker.rng
    if front.size == 0 or uniform(rng) >= run.front_rate:
        donor = run.first_donor + below(rng, run.donor_count)
        return graft_from(walker, run.graft, run.donors.stops[donor], run.donors.size[donor])
    reach = 1 + int(_FRONT_REACH * front.size * uniform(rng) ** 2)
    member = count_up_to(front, walker.tour.ring) - 1 - reach + below(rng, 2 * reach + 1)
    slot = member_slot(front, min(max(member, 0), front.size - 1))
    return graft_from(walker, run.graft, front.pool.nodes[slot], front.pool.size[slot])
