"""Short annealings from members of the front, each with an aim taken from the front's shape."""

import math

from ringstar_cli.algorithms.pils.annealing import Annealing, anneal, start_from
from ringstar_cli.algorithms.pils.walker import RULED, Walker, may_go_on
from ringstar_cli.kernels.archive import Archive, cell, count_up_to, member_slot
from ringstar_cli.kernels.rng import Rng, below, coin, uniform
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Float64s, Int16s, State

_PENALTY = 8.0  # past a bound, a cost counts this much more
_DONOR_REACH = 3  # it borrows from this many anchors on either side of its weight
_FEWEST_KICKS = 5
_KICKS_PER_STOP, _MORE_KICKS_PER_STOP = 0.2, 2  # always, and at most on top of that
_TURNING_RATE, _TURNING_DRAWS, _KEPT_ON_TURNING = 0.4, 8, 0.6
_SLOPE_PARTS = 10  # a slope is taken over at most one such part of the front, on either side
_USUAL_SPREAD, _FAR_SPREAD = 0.4, 6.0  # of the logarithm of a weight around the slope
_FAR_ODDS = 4  # one weight in so many is far off, to leave the beaten track

_WAYS = 3  # to draw a member
BY_INDEX, BY_RING, BY_ASSIGNMENT = range(_WAYS)


class Roaming(State):
    """An annealing that moves to another member when out of kicks, which an anchor never is."""

    run: Annealing
    anchor_weights: Float64s
    temperature: float
    is_busy: bool = False


@kernel
def roam(roaming: Roaming) -> None:
    """Go on for as long as the slice allows."""
    walker = roaming.run.walker
    while may_go_on(walker):
        if not roaming.is_busy:
            _set_out(roaming)
        roaming.is_busy = not anneal(roaming.run)


@kernel
def _set_out(roaming: Roaming) -> None:
    run, walker = roaming.run, roaming.run.walker
    front, rng = walker.front, walker.rng
    member = aim_at_member(walker)
    similar = 0
    while (
        similar + 1 < len(roaming.anchor_weights)
        and roaming.anchor_weights[similar] < walker.aim.weight
    ):
        similar += 1
    run.first_donor = max(similar - _DONOR_REACH, 0)
    run.donor_count = min(similar + _DONOR_REACH, len(roaming.anchor_weights)) - run.first_donor
    run.temperature = roaming.temperature * uniform(rng)
    slot = member_slot(front, member)
    size = front.pool.size[slot]
    per_stop = _KICKS_PER_STOP + _MORE_KICKS_PER_STOP * uniform(rng) ** 3
    stops, kicks = front.pool.nodes[slot], _FEWEST_KICKS + int(size * per_stop)
    if walker.costs.is_one_way and uniform(rng) < _TURNING_RATE:
        size, stops, kicks = _turned_round(walker, stops, size), walker.accepted.order, 2 * kicks
    start_from(run, stops, size, kicks)


@kernel
def aim_at_member(walker: Walker) -> int:
    """Take an aim from some part of the front, and return the member to start from."""
    front, rng = walker.front, walker.rng
    member = _random_member(front, rng)
    if front.size > 1 and coin(rng):
        return _aim_into_gap(walker, min(member, front.size - 2))
    aim_along_slope(walker, member)
    return member


@kernel
def _turned_round(walker: Walker, stops: Int16s, size: int) -> int:
    """Write as accepted a ring with a long stretch reversed and thinned out; return its size.

    The way back along one-way streets passes other stops. It pays only once many are exchanged, so
    as a kick it would be refused.
    """
    rng, first = walker.rng, below(walker.rng, size)
    legs, length, count = walker.costs.ring[stops[first]], size // 2, 0
    for _ in range(_TURNING_DRAWS):  # for a stretch whose ends lie close together
        other = size // 4 + below(rng, 1 + size // 2)
        if legs[stops[(first + other) % size]] < legs[stops[(first + length) % size]]:
            length = other
    for step in range(size):
        stop = stops[(first + (length - 1 - step if step < length else step)) % size]
        if step >= length or walker.lock[stop] == RULED or uniform(rng) < _KEPT_ON_TURNING:
            walker.accepted.order[count] = stop
            count += 1
    return count


@inline_kernel
def _random_member(front: Archive, rng: Rng) -> int:
    """By index, ring cost or assignment cost; the last two favour the edges of gaps."""
    way, first, last = below(rng, _WAYS), cell(front, 0), cell(front, front.size - 1)
    if way == BY_INDEX:
        return below(rng, front.size)
    if way == BY_RING:
        ring = front.ring[first] + int(uniform(rng) * (front.ring[last] - front.ring[first]))
        return count_up_to(front, ring) - 1
    least = front.assignment[last]
    level = least + uniform(rng) ** 2 * (front.assignment[first] - least)
    low, high = 0, front.size - 1
    while low < high:
        middle = (low + high + 1) // 2
        if front.assignment[cell(front, middle)] > level:
            low = middle
        else:
            high = middle - 1
    return low


@kernel
def aim_along_slope(walker: Walker, member: int) -> None:
    """No bound; the weight is about the front's slope, over a stretch of random length."""
    front, aim, rng = walker.front, walker.aim, walker.rng
    reach = int((2 + front.size / _SLOPE_PARTS) ** math.sqrt(uniform(rng)))
    left = cell(front, max(member - reach, 0))
    right = cell(front, min(member + reach, front.size - 1))
    height = max(front.assignment[left] - front.assignment[right], 1)
    width = max(front.ring[right] - front.ring[left], 1)
    spread = _FAR_SPREAD if below(rng, _FAR_ODDS) == 0 else _USUAL_SPREAD
    aim.weight = height / width * math.exp(spread * (uniform(rng) - 0.5))
    aim.ring = front.ring[cell(front, member)]
    aim.assignment = front.assignment[cell(front, member)]
    aim.ring_penalty = aim.assignment_penalty = 0.0


@kernel
def _aim_into_gap(walker: Walker, left: int) -> int:
    """Bound a cost between two neighbours, where no weight may lead; return one to start from."""
    front, aim = walker.front, walker.aim
    aim_along_slope(walker, left)
    aim.ring = front.ring[cell(front, left + 1)] - 1
    aim.assignment = front.assignment[cell(front, left)] - 1
    if coin(walker.rng):
        aim.ring_penalty, aim.weight = aim.weight * _PENALTY**0.5, aim.weight / _PENALTY**0.5
    else:
        aim.assignment_penalty, aim.weight = _PENALTY, aim.weight * _PENALTY**0.5
    return left + below(walker.rng, 2)
