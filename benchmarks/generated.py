"""Small generated instances with any mix of rules."""

from typing import Any

import numpy as np

from ringstar_cli.errors import InputError
from ringstar_cli.inputs.generated import SIDE, rounded_distances, scattered
from ringstar_cli.problem.feasibility import feasible
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.rules import ANY, Rules


def with_mixed_rules(size: int, towns: int, seed: int) -> Instance:
    """Each addition to the textbook by the toss of a coin, drawn until a ring may exist."""
    rng = np.random.default_rng([size, towns, seed])
    while True:
        try:
            return feasible(_mixed(rng, size, towns, f"mixed{towns}-{size}-{seed}"))
        except InputError:
            continue


def _mixed(rng: np.random.Generator, size: int, towns: int, name: str) -> Instance:
    def maybe(value: Any, chance: float = 0.4) -> Any:
        return value if rng.random() < chance else None

    sites, homes = np.split(scattered(rng, size + int(rng.integers(3, 3 * size)), towns), [size])
    places = maybe(Places(numbered(len(homes)), homes), 0.6)
    ring, walks = (
        rounded_distances(sites, sites),
        rounded_distances(homes if places else sites, sites),
    )
    spread = maybe(rng.choice([0.15, 0.5, 1.0]), 0.6) or 0
    ring = (ring * rng.uniform(1 - spread, 1 + spread, ring.shape)).round()
    for matrix in (ring, walks):
        matrix[(rng.random(matrix.shape) < (maybe(rng.uniform(0.1, 0.6), 0.3) or 0))] = np.inf
    for matrix in (ring, ring if places else walks):
        np.fill_diagonal(matrix, 0)
    one, two, three, end = (rng.permutation(size - 1)[:4] + 1).tolist()
    rules = Rules(
        max_walk=maybe(float(np.sort(walks)[:, rng.integers(3)].clip(max=2 * SIDE).max())),
        required=maybe((one, two)[: rng.integers(1, 3)], 0.3) or (),
        forbidden=maybe((three,), 0.3) or (),
        stop_costs=maybe(rng.integers(1000, size=size).astype(float)),
        max_stops=maybe(int(rng.integers(3, size)), 0.3),
        end=maybe(ANY if rng.random() < 0.5 else end),
    )
    weights = maybe(rng.integers(20, size=len(walks)).astype(float))
    return Instance(name, numbered(size), 0, "EUC_2D", sites, weights, ring, walks, places, rules)
