"""What a ring costs, and whether it is allowed: the definition that every solver answers to.

A ring is its stops in travel order, the depot first. An open line does not return.
"""

from collections.abc import Iterator

import numpy as np

from ringstar_cli.errors import listing, quoted
from ringstar_cli.problem.assignment import Indexes, assignments_along, walks_to
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.rules import ANY


def legs(instance: Instance, ring: Indexes) -> tuple[Indexes, Indexes]:
    """Where each leg starts and ends."""
    return (ring, np.roll(ring, -1)) if instance.rules.end is None else (ring[:-1], ring[1:])


def ring_cost(instance: Instance, ring: Indexes) -> float:
    """The legs and the stop costs; `inf` if a link is missing."""
    return float(instance.ring_costs(*legs(instance, ring)).sum() + instance.stop_costs[ring].sum())


def evaluate(instance: Instance, ring: Indexes) -> tuple[float, float]:
    """Both costs. The second is `inf` if a place needs a stop and has none."""
    [(_, served_by)] = assignments_along(instance, [ring])
    return ring_cost(instance, ring), float(place_costs(instance, served_by).sum())


def place_costs(instance: Instance, served_by: Indexes) -> Floats:
    """What each place adds to the assignment cost."""
    costs = instance.walk_costs(walks_to(instance, served_by))
    return instance.weighted(np.arange(instance.place_count), costs)


def broken_rules(instance: Instance, ring: Indexes) -> Iterator[str]:
    """Each rule on its stops that a ring of distinct sites breaks, in words."""
    rules, names = instance.rules, instance.labels
    if ring[0] != instance.depot:
        yield "it does not start at the depot"
    if rules.end is not None and rules.end != ANY and ring[-1] != rules.end:
        yield f"it does not end at {quoted(names[rules.end])}"
    if rules.max_stops is not None and len(ring) > rules.max_stops:
        yield f"it has {len(ring)} stops, and the limit is {rules.max_stops}"
    if lacking := [names[stop] for stop in rules.required if stop not in ring]:
        yield f"it lacks the required {listing(lacking)}"
    if banned := [names[stop] for stop in rules.forbidden if stop in ring]:
        yield f"it stops at the forbidden {listing(banned)}"


def breaches(instance: Instance, ring: Indexes) -> list[str]:
    """All that is wrong with a ring of distinct sites: broken rules, and links that are missing."""
    names, found = instance.labels, list(broken_rules(instance, ring))
    a, b = legs(instance, ring)
    is_missing = np.isinf(instance.ring_costs(a, b))
    if is_missing.any():
        at = is_missing.argmax()
        found.append(f"there is no link from {quoted(names[a[at]])} to {quoted(names[b[at]])}")
    [(_, served_by)] = assignments_along(instance, [ring])
    is_stranded = np.isinf(place_costs(instance, served_by))
    if stranded := [instance.place_labels[at] for at in np.flatnonzero(is_stranded)]:
        found.append(f"it has no stop in reach of {listing(stranded)}")
    return found
