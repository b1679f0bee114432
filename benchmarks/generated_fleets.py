"""Generated instances with fleets: small ones with any mix of rules, and a school district."""

from typing import Any

import numpy as np

from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.rules import ANY, FEWEST, Rules

_FEW_VEHICLES = 3  # so that all plans with shared stops can be listed


def _distances(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.linalg.norm(a[:, None] - b, axis=2).round())


def small_fleet(size: int, seed: int) -> Instance:
    """Whole costs, and each rule by the toss of a coin. It may have no plan."""
    rng = np.random.default_rng([size, seed])

    def maybe(value: Any, chance: float = 0.4) -> Any:
        return value if rng.random() < chance else None

    sites = rng.integers(100, size=(size, 2)).astype(float)
    homes = maybe(rng.integers(100, size=(rng.integers(3, 3 * size), 2)).astype(float), 0.7)
    ring, walks = _distances(sites, sites), _distances(sites if homes is None else homes, sites)
    spread = maybe(rng.choice([0.15, 0.5, 1.0]), 0.6) or 0
    ring = (ring * rng.uniform(1 - spread, 1 + spread, ring.shape)).round()
    for matrix in (ring, walks):
        matrix[rng.random(matrix.shape) < (maybe(rng.uniform(0.1, 0.4), 0.25) or 0)] = np.inf
    np.fill_diagonal(ring, 0)
    if homes is None:
        np.fill_diagonal(walks, 0)
    weights = maybe(rng.integers(9, size=len(walks)) / rng.choice([1, 1, 1, 4]), 0.7)
    total = len(walks) if weights is None else weights.sum()
    required, forbidden, terminus = (rng.permutation(size - 1)[:3] + 1).tolist()
    far_end = maybe(ANY if rng.random() < 0.6 else terminus, 0.6)
    shares_stops, is_morning = rng.random() < 0.5, rng.random() < 0.7
    vehicles: Any = int(rng.integers(1, _FEW_VEHICLES + 1))
    if not shares_stops and far_end != terminus:
        vehicles = [vehicles, vehicles + 2, None, FEWEST][rng.integers(4)]
    capacity = maybe(float(np.ceil(total * rng.uniform(0.2, 0.7))), 0.75)
    rules = Rules(
        max_walk=maybe(float(np.sort(walks)[:, rng.integers(3)].clip(max=150).max())),
        cover=maybe(float(rng.integers(15, 50)), 0.25),
        required=maybe((required,), 0.25) or (),
        forbidden=maybe((forbidden,), 0.25) or (),
        stop_costs=maybe(rng.integers(15, size=size).astype(float)),
        max_stops=maybe(int(rng.integers(3, size + 1)), 0.25),
        start=far_end if is_morning else None,
        end=None if is_morning else far_end,
        vehicles=vehicles,
        capacity=capacity,
        max_route=maybe(float(rng.integers(110, 300)), 0.5 if capacity else 1),
        boarding_cost=maybe(float(rng.choice([0.5, 1, 3]))),
        share_stops=shares_stops,
    )
    return Instance(
        f"fleet-{size}-{seed}",
        numbered(size),
        coordinates=sites,
        weights=weights,
        ring_matrix=ring,
        assignment_matrix=walks,
        places=None if homes is None else Places(numbered(len(homes)), homes),
        rules=rules,
    )


def district(stops: int, pupils: int, seed: int) -> Instance:
    """A school amid villages, 20 km across. Drives are seconds, walks metres, and buses seat 53."""
    rng = np.random.default_rng([stops, pupils, seed])
    villages = rng.uniform(-10_000, 10_000, (1 + stops // 40, 2))
    sites = villages[rng.integers(len(villages), size=stops)] + rng.normal(0, 900, (stops, 2))
    sites[0] = 0
    homes = sites[rng.integers(1, stops, size=pupils)] + rng.uniform(-350, 350, (pupils, 2))
    metres = _distances(sites, sites) * rng.uniform(1.2, 1.4, (stops, stops))
    return Instance(
        f"district-{stops}-{pupils}-{seed}",
        numbered(stops),
        coordinates=sites,
        ring_matrix=(metres / 10).round(),
        places=Places(numbered(pupils), homes),
        rules=Rules(
            max_walk=800,
            stop_costs=np.full(stops, 15.0),
            start=ANY,
            capacity=53,
            max_route=2700,
            boarding_cost=5,
            share_stops=True,
        ),
    )
