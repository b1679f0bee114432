"""The loop that a planner has already, set against a front."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ringstar_cli.errors import InputError, listing, quoted
from ringstar_cli.planning.stop_list import StopList, listed_stops
from ringstar_cli.problem.assignment import Indexes, assignments_along
from ringstar_cli.problem.evaluation import breaches, place_costs, ring_cost
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.ring import Ring
from ringstar_cli.problem.routes import costs_along, legs

_ROUNDING = 1e-12  # stored costs have 13 digits


@dataclass(frozen=True, eq=False)
class LoopComparison:
    """`shorter` and `nearer` are rows of the front, or None where it has nothing better."""

    nodes: Indexes = field(repr=False)
    ring_cost: float
    assignment_cost: float  # `inf` if a place has no way to any of its stops
    ring: Ring | None = field(repr=False)  # None in that case
    breaches: list[str]
    shorter: int | None  # the shortest ring with no more walking
    nearer: int | None  # the least walking with no longer a ring


def loop_nodes(instance: Instance, stops: StopList) -> Indexes:
    """Stops in travel order. A ring may start anywhere, and name that stop twice."""
    nodes = instance.directory.sites(listed_stops(instance, stops), "stop of the loop")
    if not nodes:
        raise InputError("The loop names no stop.")
    is_closed, names = instance.rules.end is None, instance.labels
    if is_closed and len(nodes) > 1 and nodes[0] == nodes[-1]:
        nodes.pop()
    if twice := [names[node] for node, count in Counter(nodes).items() if count > 1]:
        raise InputError(f"The loop stops twice at {listing(twice)}. Name each stop once.")
    if instance.depot not in (nodes if is_closed else nodes[:1]):
        verb = "stop" if is_closed else "start"
        raise InputError(f"The loop must {verb} at the depot, {quoted(names[instance.depot])}.")
    ring = np.roll(nodes, -nodes.index(instance.depot))
    starts, ends = legs(instance, ring)
    for at in np.flatnonzero(np.isinf(costs_along(instance, ring))):
        raise InputError(
            f"The loop goes from {quoted(names[starts[at]])} to {quoted(names[ends[at]])}, but "
            "there is no such link. Are its stops in travel order?"
        )
    return ring


def without_walking_limit(instance: Instance) -> Instance:
    """People walk to today's stops however far they are."""
    rules = instance.rules
    return (
        instance
        if rules.max_walk is None
        else replace(instance, rules=replace(rules, max_walk=None))
    )


def compare_loop(
    instance: Instance, front: Front, nodes: Sequence[int] | Indexes
) -> LoopComparison:
    """A loop is costed as it is, whatever rules it breaks."""
    stops, free = np.asarray(nodes, np.intp), without_walking_limit(instance)
    [(_, served_by)] = assignments_along(free, [stops])
    length, served_at = ring_cost(free, stops, served_by), place_costs(free, served_by)
    assignment = float(served_at.sum())
    has_ring = assignment < np.inf
    ring = Ring(free, length, assignment, stops, served_by, served_at) if has_ring else None
    point = np.array([length, assignment])
    is_no_worse = np.all(front.points <= point * (1 + _ROUNDING), axis=1)
    is_shorter, is_nearer = (front.points < point * (1 - _ROUNDING)).T & is_no_worse
    shorter = min(np.flatnonzero(is_shorter).tolist(), default=None) if ring else None
    nearer = max(np.flatnonzero(is_nearer).tolist(), default=None)
    broken = breaches(instance, stops)
    return LoopComparison(stops, length, assignment, ring, broken, shorter, nearer)
