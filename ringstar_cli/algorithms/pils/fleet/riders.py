"""Which stops are in use, who walks to which, and how many board there.

Unlike the service of one ring, it knows each place's very stop among equals, as loads depend on it.
"""

import numpy as np

from ringstar_cli.algorithms.pils.fleet.limits import Limits
from ringstar_cli.algorithms.pils.service import NO_STOP
from ringstar_cli.kernels.costs import Costs
from ringstar_cli.kernels.meter import Meter
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import LANES, block_at_most, lowest_bit
from ringstar_cli.kernels.runtime.state import Int16s, Int32s, Int64s, State
from ringstar_cli.kernels.tables.ticks import padded

NO_CHOICE, _UNMOVED = -1, -2
_BLOCK_EFFORT, _PLACE_EFFORT = 4, 25


class Riders(State):
    """Changes are noted until `keep_riders` or `undo_riders`."""

    costs: Costs
    limits: Limits
    meter: Meter
    is_open: Int16s  # per node
    users: Int32s  # per node: the places that walk there
    need: Int64s  # per node: the load that boards there
    choice: Int32s  # per place: its index among the choices of `Walks`, or NO_CHOICE
    cost: Int32s  # per place
    open_count: int = 0
    assignment: int = 0
    load: int = 0
    stranded: int  # the places with no stop
    earlier_choice: Int32s  # per place, or _UNMOVED
    moved: Int32s
    moved_count: int = 0
    was_toggled: Int16s  # per node
    toggled: Int16s
    toggled_count: int = 0


def new_riders(costs: Costs, limits: Limits, meter: Meter) -> Riders:
    """With no stop in use."""
    cost = np.zeros(padded(costs.places), np.int32)
    cost[: costs.places] = NO_STOP
    return Riders(
        costs=costs,
        limits=limits,
        meter=meter,
        is_open=np.zeros(costs.size, np.int16),
        users=np.zeros(costs.size, np.int32),
        need=np.zeros(costs.size, np.int64),
        choice=np.full(costs.places, NO_CHOICE, np.int32),
        cost=cost,
        stranded=costs.places,
        earlier_choice=np.full(costs.places, _UNMOVED, np.int32),
        moved=np.zeros(costs.places, np.int32),
        was_toggled=np.zeros(costs.size, np.int16),
        toggled=np.zeros(costs.size, np.int16),
    )


@kernel
def toggle(riders: Riders, stop: int) -> None:
    """Open a stop that is closed, or close one that is open."""
    costs, walks = riders.costs, riders.costs.walks
    _flip(riders, stop)
    if not riders.was_toggled[stop]:
        riders.was_toggled[stop], riders.toggled[riders.toggled_count] = True, stop
        riders.toggled_count += 1
    for block in range(walks.first_block[stop], walks.first_block[stop + 1]):
        riders.meter.effort += _BLOCK_EFFORT
        near = block_at_most(costs.blocks, block * LANES, riders.cost, walks.block_start[block])
        while near:
            _choose_again(riders, walks.block_start[block] + lowest_bit(near))
            near &= near - 1


@kernel
def stranded_near(riders: Riders, stop: int) -> int:
    """How many of the places with no stop could walk to this one."""
    costs, walks, count = riders.costs, riders.costs.walks, 0
    for block in range(walks.first_block[stop], walks.first_block[stop + 1]):
        riders.meter.effort += 2 * _BLOCK_EFFORT
        near = block_at_most(costs.blocks, block * LANES, riders.cost, walks.block_start[block])
        while near:
            if riders.choice[walks.block_start[block] + lowest_bit(near)] == NO_CHOICE:
                count += 1
            near &= near - 1
    return count


@inline_kernel
def _flip(riders: Riders, stop: int) -> None:
    riders.open_count += -1 if riders.is_open[stop] else 1
    riders.is_open[stop] = not riders.is_open[stop]


@inline_kernel
def _choose_again(riders: Riders, place: int) -> None:
    walks, nearest = riders.costs.walks, NO_CHOICE
    for choice in range(walks.first_choice[place], walks.first_choice[place + 1]):
        if riders.is_open[walks.choice[choice]]:
            nearest = choice
            break
    riders.meter.effort += _PLACE_EFFORT
    if nearest != riders.choice[place]:
        if riders.earlier_choice[place] == _UNMOVED:
            riders.earlier_choice[place] = riders.choice[place]
            riders.moved[riders.moved_count] = place
            riders.moved_count += 1
        _move(riders, place, nearest)


@kernel
def _move(riders: Riders, place: int, choice: int) -> None:
    _book(riders, riders.choice[place], -1)
    _book(riders, choice, 1)
    riders.choice[place] = choice
    riders.cost[place] = NO_STOP if choice == NO_CHOICE else riders.costs.walks.choice_cost[choice]


@inline_kernel
def _book(riders: Riders, choice: int, sign: int) -> None:
    if choice == NO_CHOICE:
        riders.stranded += sign
        return
    walks, load = riders.costs.walks, sign * riders.limits.choice_load[choice]
    riders.assignment += sign * walks.choice_cost[choice]
    riders.users[walks.choice[choice]] += sign
    riders.need[walks.choice[choice]] += load
    riders.load += load


@kernel
def keep_riders(riders: Riders) -> None:
    """Let the changes stand."""
    for place in riders.moved[: riders.moved_count]:
        riders.earlier_choice[place] = _UNMOVED
    for stop in riders.toggled[: riders.toggled_count]:
        riders.was_toggled[stop] = False
    riders.moved_count = riders.toggled_count = 0


@kernel
def undo_riders(riders: Riders, calls: Int16s) -> None:
    """Go back to what was last kept, when the stops in use were the depot and those with calls."""
    for place in riders.moved[: riders.moved_count]:
        _move(riders, place, riders.earlier_choice[place])
    for stop in riders.toggled[: riders.toggled_count]:
        if (calls[stop] > 0) != (riders.is_open[stop] > 0):
            _flip(riders, stop)
    keep_riders(riders)
