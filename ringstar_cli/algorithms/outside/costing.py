"""Checking, costing and keeping offered rings: `problem.evaluation`, compiled."""

import math

import numpy as np

from ringstar_cli.algorithms.outside.fleet import (
    NONE,
    Fleet,
    all_fit,
    board,
    most_load,
    new_fleet,
    note_calls,
)
from ringstar_cli.algorithms.outside.tables import tables_of
from ringstar_cli.kernels.archive import Archive, clear, covers, offer
from ringstar_cli.kernels.pool import acquire, release
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import copy_items
from ringstar_cli.kernels.runtime.state import (
    Bytes,
    Float64s,
    Float64Table,
    Int16s,
    Int16Table,
    Int32s,
    Int64s,
    State,
    Trait,
)
from ringstar_cli.kernels.search import Search
from ringstar_cli.problem.instance import Instance

MALFORMED = -1.0  # as a ring cost: no ring at all. One that breaks a rule costs `inf`.
PADDING = -1


class Evaluator(State):
    """The instance, the archive, and the rings on offer."""

    archive: Archive
    ring_scale: float
    assignment_scale: float
    ring: Float64Table
    ranks: Int16Table  # as in `Tables`
    ranked_costs: Float64Table
    link_starts: Int64s  # by stop
    link_places: Int32s
    link_costs: Float64s
    stop_costs: Float64s
    depot: int
    leaves_depot: bool
    returns: bool
    terminus: int  # or NONE
    max_stops: int
    required: Int64s
    forbidden: Int64s
    is_fleet: Trait
    fleet: Fleet
    serial: int = 0  # of the route at hand
    last_seen: Int64s  # by node: the serial of the last route that had it
    best_rank: Int16s  # by place
    nearest: Float64s
    one: Int64s  # a single ring
    one_in_bytes: Bytes
    nodes: Int64s  # several: ring i is nodes[offsets[i]:offsets[i + 1]]
    offsets: Int64s
    points: Float64Table  # their costs


def new_evaluator(instance: Instance, search: Search) -> Evaluator:
    """An evaluator that fills the archive of a search."""
    tables, rules, size = tables_of(instance), instance.rules, instance.size
    places, stops, costs = tables.links or (np.zeros(0, np.int32), np.zeros(0), np.zeros(0))
    return Evaluator(
        archive=search.archive,
        ring_scale=search.costs.ring_scale,
        assignment_scale=search.costs.assignment_scale,
        ring=tables.ring,
        ranks=tables.ranks,
        ranked_costs=tables.ranked_costs,
        link_starts=np.searchsorted(stops, np.arange(size + 1, dtype=np.int32)).astype(np.int64),
        link_places=places,
        link_costs=costs,
        stop_costs=np.array(instance.stop_costs, float),
        depot=instance.depot,
        leaves_depot=rules.start is None,
        returns=rules.end is None,
        terminus=NONE if rules.terminus is None else rules.terminus,
        max_stops=rules.max_stops or size,
        required=np.array(rules.required, np.int64),
        forbidden=np.array(rules.forbidden, np.int64),
        is_fleet=rules.is_fleet,
        fleet=new_fleet(instance, search.costs),
        last_seen=np.zeros(size, np.int64),
        best_rank=np.zeros(tables.ranks.shape[1], np.int16),
        nearest=np.zeros(instance.place_count),
        one=np.zeros(search.costs.longest_sequence, np.int64),
        one_in_bytes=np.zeros(search.costs.longest_sequence, np.uint8),
        nodes=np.zeros(0, np.int64),
        offsets=np.zeros(1, np.int64),
        points=np.zeros((0, 2)),
    )


@kernel
def judge_one(evaluator: Evaluator, size: int, in_bytes: bool, keep: bool) -> tuple[float, float]:
    """The costs of `one[:size]`, or of `one_in_bytes[:size]`."""
    if in_bytes:
        for position in range(size):
            evaluator.one[position] = evaluator.one_in_bytes[position]
    return _judge(evaluator, evaluator.one[:size], keep)


@kernel
def judge_many(evaluator: Evaluator, padded: bool, keep: bool) -> float:
    """Fill in `points`. Returns 0, or the ring cost that marks the worst fault among them."""
    worst = 0.0
    for row in range(len(evaluator.points)):
        start, end = evaluator.offsets[row], evaluator.offsets[row + 1]
        while padded and end > start and evaluator.nodes[end - 1] == PADDING:
            end -= 1
        length, assignment = _judge(evaluator, evaluator.nodes[start:end], keep)
        evaluator.points[row, 0], evaluator.points[row, 1] = length, assignment
        if worst != MALFORMED and not 0 <= length < math.inf:
            worst = length
    return worst


@kernel
def _judge(evaluator: Evaluator, ring: Int64s, keep: bool) -> tuple[float, float]:
    if len(ring) == 0 or len(ring) > len(evaluator.one) or ring[0] != evaluator.depot:
        return MALFORMED, MALFORMED
    if evaluator.is_fleet:
        return _judge_plan(evaluator, ring, keep)
    length = _length(evaluator, ring)
    if length == MALFORMED:
        return MALFORMED, MALFORMED
    if length == math.inf or not _obeys(evaluator, len(ring), evaluator.serial):
        return math.inf, math.inf
    assignment = _by_ranks(evaluator, ring) if len(evaluator.ranks) else _by_links(evaluator, ring)
    if assignment == math.inf:
        return math.inf, math.inf
    if keep:
        _keep(evaluator, ring, length, assignment)
    return length, assignment


@kernel
def _judge_plan(evaluator: Evaluator, plan: Int64s, keep: bool) -> tuple[float, float]:
    fleet, first_serial = evaluator.fleet, evaluator.serial + 1
    length = _length_of_routes(evaluator, plan)
    if length == MALFORMED:
        return MALFORMED, MALFORMED
    if length == math.inf or fleet.routes > fleet.vehicles:
        return math.inf, math.inf
    stops = note_calls(fleet, plan, evaluator.terminus)
    if stops == NONE or not _obeys(evaluator, stops, first_serial):
        return math.inf, math.inf
    assignment = board(fleet)
    if assignment == math.inf or not all_fit(fleet, plan):
        return math.inf, math.inf
    length += fleet.boarding_cost * fleet.load
    if keep and fleet.wants_fewest and fleet.routes < fleet.fewest:
        fleet.fewest = fleet.routes
        clear(evaluator.archive)
    if keep and fleet.routes <= fleet.fewest:
        _keep(evaluator, plan, length, assignment)
    return length, assignment


@inline_kernel
def _length_of_routes(evaluator: Evaluator, plan: Int64s) -> float:
    """It also notes where each route starts, and its room. The depot alone counts as one."""
    fleet, total = evaluator.fleet, 0.0
    fleet.routes = 0
    for end in range(1, len(plan) + 1):
        if end == len(plan) or plan[end] == evaluator.depot:
            route = plan[fleet.starts[fleet.routes] : end]
            length = _length(evaluator, route)
            if length == MALFORMED or len(route) == 1 < len(plan):
                return MALFORMED
            total += length if length <= fleet.max_route else math.inf
            fleet.room[fleet.routes] = most_load(fleet, length)
            fleet.routes += 1
            fleet.starts[fleet.routes] = end
    return total


@inline_kernel
def _length(evaluator: Evaluator, route: Int64s) -> float:
    """Of one route, given with the depot first. It also marks the route's nodes as seen."""
    evaluator.serial += 1
    depot, serial = evaluator.depot, evaluator.serial
    first, last = route[min(1, len(route) - 1)], route[len(route) - 1]
    length, previous = 0.0, depot if evaluator.leaves_depot else first
    evaluator.last_seen[depot] = serial
    for position in range(1, len(route)):
        node = route[position]
        if node < 0 or node >= len(evaluator.last_seen) or evaluator.last_seen[node] == serial:
            return MALFORMED
        evaluator.last_seen[node] = serial
        length += evaluator.ring[previous, node] + evaluator.stop_costs[node]
        previous = node
    if evaluator.terminus not in (NONE, last if evaluator.leaves_depot else first):
        return math.inf
    return length + evaluator.ring[last, depot] if evaluator.returns else length


@inline_kernel
def _obeys(evaluator: Evaluator, stops: int, first_serial: int) -> bool:
    """The rules on which stops there are, for the routes from that serial on."""
    obeys = stops <= evaluator.max_stops
    for node in evaluator.required:
        obeys &= evaluator.last_seen[node] >= first_serial
    for node in evaluator.forbidden:
        obeys &= evaluator.last_seen[node] < first_serial
    return obeys


@inline_kernel
def _by_ranks(evaluator: Evaluator, ring: Int64s) -> float:
    """The assignment cost. Four stops at a pass save most loads and stores of `best`."""
    best, ranks, last = evaluator.best_rank, evaluator.ranks, len(ring) - 1
    copy_items(best, 0, ranks[evaluator.depot], 0, len(best))
    for at in range(1, len(ring), 4):
        a, b = ranks[ring[at]], ranks[ring[min(at + 1, last)]]
        c, d = ranks[ring[min(at + 2, last)]], ranks[ring[min(at + 3, last)]]
        for place in range(len(best)):
            best[place] = min(best[place], a[place], b[place], c[place], d[place])
    total = 0.0
    for place in range(len(evaluator.ranked_costs)):
        total += evaluator.ranked_costs[place, best[place]]
    return total


@inline_kernel
def _by_links(evaluator: Evaluator, ring: Int64s) -> float:
    """The assignment cost, where some places cannot use some stops."""
    nearest, total = evaluator.nearest, 0.0
    for place in range(len(nearest)):
        nearest[place] = math.inf
    for stop in ring:
        for link in range(evaluator.link_starts[stop], evaluator.link_starts[stop + 1]):
            place = evaluator.link_places[link]
            nearest[place] = min(evaluator.link_costs[link], nearest[place])
    for cost in nearest:
        total += cost
    return total


@inline_kernel
def _keep(evaluator: Evaluator, ring: Int64s, length: float, assignment: float) -> None:
    """Of rings with equal costs, the first stays."""
    ring_ticks = int(length * evaluator.ring_scale + 0.5)
    assignment_ticks = int(assignment * evaluator.assignment_scale + 0.5)
    if covers(evaluator.archive, ring_ticks, assignment_ticks):
        return
    pool = evaluator.archive.pool
    slot = acquire(pool)
    for position in range(len(ring)):
        pool.nodes[slot, position] = ring[position]
    pool.size[slot] = len(ring)
    pool.ring_cost[slot], pool.assignment_cost[slot] = ring_ticks, assignment_ticks
    offer(evaluator.archive, slot)
    release(pool, slot)
