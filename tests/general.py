"""Random instances of the general model, and their fronts by the slow, obvious method."""

from dataclasses import replace
from itertools import combinations, permutations

import numpy as np

from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.links import links_of
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.rules import Rules
from tests.support import naive_front


def general_instance(size, seed):
    """Whole costs, and each addition to the textbook by the toss of a coin. It may have no ring."""
    rng = np.random.default_rng([size, seed])

    def maybe(value, chance=0.4):
        return value if rng.random() < chance else None

    def costs(a, b):
        return np.linalg.norm(a[:, None] - b, axis=2).round()

    sites = rng.integers(100, size=(size, 2)).astype(float)
    homes = maybe(rng.integers(100, size=(rng.integers(1, 2 * size), 2)).astype(float), 0.6)
    ring, walks = costs(sites, sites), costs(sites if homes is None else homes, sites)
    if maybe(True, 0.6):
        ring = (ring * rng.uniform(0, 2, ring.shape)).round()
    for matrix in (ring, walks):
        matrix[rng.random(matrix.shape) < (maybe(0.3, 0.3) or 0)] = np.inf
    np.fill_diagonal(ring, 0)
    if homes is None:
        np.fill_diagonal(walks, 0)
    if np.isinf(walks).any() and maybe(True):
        rows, columns = np.indices(walks.shape).reshape(2, -1)
        walks = links_of(walks.shape, rows, columns, walks.ravel())
    depot, one, other, end = rng.permutation(max(size, 4))[:4].tolist() if size > 3 else [0] * 4
    rules = Rules(
        max_walk=maybe(float(rng.integers(35, 70))),
        required=maybe((one,), 0.3) or (),
        forbidden=maybe((other,), 0.3 if size > 3 else 0) or (),
        stop_costs=maybe(rng.integers(20, size=size).astype(float)),
        max_stops=maybe(int(rng.integers(min(3, size), size + 1)), 0.3),
        end=maybe("any" if rng.random() < 0.5 or size < 4 else end),
    )
    instance = Instance(
        f"general-{size}-{seed}",
        numbered(size),
        depot=depot,
        coordinates=sites,
        weights=maybe(rng.integers(9, size=walks.shape[0]).astype(float)),
        ring_matrix=ring,
        assignment_matrix=walks,
        places=None if homes is None else Places(numbered(len(homes)), homes),
        rules=rules,
    )
    return replace(instance, rules=replace(rules, cover=maybe(float(rng.integers(10, 50)), 0.3)))


def plain_costs(instance, ring):
    """The two costs from the definitions, or None if the ring breaks a rule."""
    rules, ring = instance.rules, [int(stop) for stop in ring]
    if (
        ring[0] != instance.depot
        or len(set(ring)) < len(ring)
        or len(ring) > (rules.max_stops or np.inf)
        or not set(rules.required) <= set(ring)
        or set(rules.forbidden) & set(ring)
        or rules.end not in (None, "any", ring[-1])
    ):
        return None
    path = ring + (ring[:1] if rules.end is None else [])
    length = sum(instance.ring_matrix[path[:-1], path[1:]])
    length += 0 if rules.stop_costs is None else sum(rules.stop_costs[ring[1:]])
    places = np.arange(instance.place_count)
    walks = instance.assignment_matrix[places[:, None], np.array(ring)].min(axis=1)
    if rules.max_walk is not None and walks.max() > rules.max_walk:
        return None
    if rules.cover is not None:
        walks = (walks > rules.cover).astype(float)
    if length == np.inf or walks.max() == np.inf:
        return None
    return length, sum(walks * (1 if instance.weights is None else instance.weights))


def enumerated_front(instance):
    """The front of an instance with both matrices; empty if it has no ring. Up to 7 sites."""
    others, best = set(range(instance.size)) - {instance.depot}, []
    for count in range(instance.size):
        for stops in combinations(others, count):
            rings = ([instance.depot, *order] for order in permutations(stops))
            best += sorted(filter(None, (plain_costs(instance, ring) for ring in rings)))[:1]
    return np.array(naive_front(best)).reshape(-1, 2)
