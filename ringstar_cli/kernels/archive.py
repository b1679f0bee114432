"""The non-dominated solutions found so far, one per pair of costs, by rising ring cost.

The sorted arrays keep their spare room as a hole at the place of the last change. A search tends
to change the same stretch again, which then moves few entries however large the front is.
"""

import numpy as np

from ringstar_cli.kernels.pool import Pool, hold, release
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import choose, copy_items
from ringstar_cli.kernels.runtime.state import Int32s, Int64s, State


class Archive(State):
    """Members 0 to `hole` - 1 lie at the start of the arrays, the others at the end."""

    pool: Pool
    ring: Int64s
    assignment: Int64s
    slot: Int32s
    size: int = 0
    hole: int = 0


def new_archive(pool: Pool) -> Archive:
    """An empty archive with room for all of a pool."""
    archive = Archive(
        pool=pool,
        ring=np.zeros(0, np.int64),
        assignment=np.zeros(0, np.int64),
        slot=np.zeros(0, np.int32),
    )
    refill(archive, archive.slot)
    return archive


def member_slots(archive: Archive) -> Int32s:
    """The members' slots, by rising ring cost."""
    tail = len(archive.slot) - (archive.size - archive.hole)
    return np.concatenate([archive.slot[: archive.hole], archive.slot[tail:]])


def member_points(archive: Archive) -> Int64s:
    """The members' two costs, a row each."""
    slots = member_slots(archive)
    return np.column_stack([archive.pool.ring_cost[slots], archive.pool.assignment_cost[slots]])


def refill(archive: Archive, slots: Int32s) -> None:
    """Lay out these members in arrays as long as the pool now is."""
    pool = archive.pool
    for name, values in (
        ("ring", pool.ring_cost[slots]),
        ("assignment", pool.assignment_cost[slots]),
        ("slot", slots),
    ):
        column = np.empty(len(pool.holders) + 1, values.dtype)
        column[: len(slots)] = values
        setattr(archive, name, column)
    archive.size = archive.hole = len(slots)


@inline_kernel
def cell(archive: Archive, member: int) -> int:
    """Where in the arrays a member lies."""
    return member + choose(member >= archive.hole, len(archive.slot) - archive.size, 0)


@inline_kernel
def member_slot(archive: Archive, member: int) -> int:
    """The pool slot of a member."""
    return archive.slot[cell(archive, member)]


@inline_kernel
def count_up_to(archive: Archive, ring: int) -> int:
    """How many members have at most this ring cost: a binary search without branches."""
    start, length, skipped = 0, archive.hole, 0
    if length == 0 or archive.ring[length - 1] <= ring:
        skipped = len(archive.slot) - archive.size
        start, length = archive.hole + skipped, archive.size - archive.hole
    while length > 1:
        half = length >> 1
        start = choose(archive.ring[start + half] <= ring, start + half, start)
        length -= half
    if length == 1:
        start += archive.ring[start] <= ring
    return start - skipped


@kernel
def covers(archive: Archive, ring: int, assignment: int) -> bool:
    """Whether a member dominates or equals this point."""
    count = count_up_to(archive, ring)
    return count > 0 and archive.assignment[cell(archive, count - 1)] <= assignment


@kernel
def dominates(archive: Archive, ring: int, assignment: int) -> bool:
    """Whether a member dominates this point."""
    count = count_up_to(archive, ring)
    return count > 0 and member_dominates(archive, count - 1, ring, assignment)


@inline_kernel
def member_dominates(archive: Archive, member: int, ring: int, assignment: int) -> bool:
    """Whether this member dominates this point."""
    at = cell(archive, member)
    shorter, closer = ring - archive.ring[at], assignment - archive.assignment[at]
    return (min(shorter, closer) >= 0) & (shorter + closer > 0)


@kernel
def offer(archive: Archive, slot: int) -> bool:
    """Keep a solution unless it is dominated. True if its point is new.

    A solution with the costs of a member replaces that member, and is not new.
    """
    pool = archive.pool
    ring, assignment = pool.ring_cost[slot], pool.assignment_cost[slot]
    if dominates(archive, ring, assignment):
        return False
    hold(pool, slot)
    first = end = count_up_to(archive, ring - 1)
    is_new = True
    while end < archive.size and archive.assignment[cell(archive, end)] >= assignment:
        at = cell(archive, end)
        is_new = archive.ring[at] != ring or archive.assignment[at] != assignment
        release(pool, archive.slot[at])
        end += 1
    if end != first + 1:
        _move_hole(archive, first)
        archive.size += 1 - (end - first)
        archive.hole += 1
    at = cell(archive, first)
    archive.ring[at], archive.assignment[at], archive.slot[at] = ring, assignment, slot
    return is_new


@kernel
def _move_hole(archive: Archive, member: int) -> None:
    width = len(archive.slot) - archive.size
    start, to = archive.hole + width, archive.hole
    if member < archive.hole:
        start, to = member, member + width
    count = abs(member - archive.hole)
    copy_items(archive.ring, to, archive.ring, start, count)
    copy_items(archive.assignment, to, archive.assignment, start, count)
    copy_items(archive.slot, to, archive.slot, start, count)
    archive.hole = member


@kernel
def clear(archive: Archive) -> None:
    """Let go of every member."""
    for member in range(archive.size):
        release(archive.pool, member_slot(archive, member))
    archive.size = archive.hole = 0


@kernel
def covered_area(archive: Archive, ring_bound: float, assignment_bound: float) -> float:
    """The hypervolume of the members, in ticks, up to a reference point."""
    area, ceiling = 0.0, assignment_bound
    for member in range(archive.size):
        at = cell(archive, member)
        if archive.ring[at] < ring_bound and archive.assignment[at] < ceiling:
            area += (ring_bound - archive.ring[at]) * (ceiling - archive.assignment[at])
            ceiling = archive.assignment[at]
    return area
