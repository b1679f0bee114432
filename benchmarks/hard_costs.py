"""Small instances with costs that trouble a floating-point solver, and all their rings."""

from dataclasses import dataclass
from functools import cache
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.front import nondominated_rows
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.rules import ANY, Rules

KINDS = ("plane", "random", "near ties", "far clusters", "zeros")
_SIZES = {1: 0.01, 2: 0.01, 3: 0.02, 4: 0.06, 5: 0.35, 6: 0.36, 7: 0.13, 8: 0.04, 9: 0.02}


@dataclass(frozen=True)
class Case:
    """An instance whose costs are `link`, `stop` and `serve` divided by `divisor`."""

    instance: Instance
    link: Floats
    stop: Floats
    serve: Floats  # weighted, and infinite beyond the walking limit
    divisor: float
    is_whole: bool  # whether these tables are whole, with sums of 13 digits at most

    def costs(self, rings: NDArray[np.intp]) -> Floats:
        """Both costs of each row of stops, straight from the rules; infinite if it breaks one."""
        rules = self.instance.rules
        path = rings if rules.end is not None else np.column_stack([rings, rings[:, 0]])
        length = self.link[path[:, :-1], path[:, 1:]].sum(axis=1) + self.stop[rings[:, 1:]].sum(1)
        sets, first, which = np.unique((1 << rings).sum(axis=1), True, True)
        served = self.serve[:, rings[first]].min(axis=2).sum(axis=0)[which]
        required = sum(1 << stop for stop in rules.required)
        forbidden = sum(1 << stop for stop in rules.forbidden)
        is_valid = ((sets & required == required) & (sets & forbidden == 0))[which]
        is_valid &= (length + served < np.inf) & (rings.shape[1] <= (rules.max_stops or np.inf))
        is_valid &= rings[:, 0] == self.instance.depot
        if rules.end not in (None, ANY):
            is_valid &= rings[:, -1] == rules.end
        return np.where(is_valid[:, None], np.column_stack([length, served]) / self.divisor, np.inf)

    def front(self) -> tuple[Floats, list[NDArray[np.intp]]]:
        """The non-dominated points among all orders of all sets of stops, and their rings."""
        size, depot = self.instance.size, self.instance.depot
        points, rings = [], list[NDArray[np.intp]]()
        for count in range(size):
            orders = (_orders(size, count) + depot) % size
            costs = self.costs(orders)
            rows = [row for row in nondominated_rows(costs) if costs[row, 0] < np.inf]
            points.append(costs[rows])
            rings += list(orders[rows])
        best = nondominated_rows(np.vstack(points))
        return np.vstack(points)[best], [rings[row] for row in best]


@cache
def _orders(size: int, count: int) -> NDArray[np.intp]:
    return np.array([(0, *order) for order in permutations(range(1, size), count)])


def hard_case(seed: int) -> Case:
    """Magnitudes from 1 to 1e9; every other case has a random mix of the general model."""
    rng = np.random.default_rng(seed)

    def sometimes(chance: float = 0.35) -> bool:
        return seed % 2 == 1 and rng.random() < chance

    size = int(rng.choice(list(_SIZES), p=list(_SIZES.values())))
    kind, magnitude = KINDS[seed // 2 % len(KINDS)], 10.0 ** rng.integers(10)
    has_places, is_rounded = sometimes(0.5), rng.random() < 0.8
    divisor = float(rng.choice([1, 1, 1, 10, 1000]))
    sites = rng.random((size, 2))
    homes = rng.random((rng.integers(1, 2 * size + 1), 2)) if has_places else sites
    link, walks = (_table(rng, kind, magnitude, rows, sites) for rows in (sites, homes))
    link, walks = (np.round(table) if is_rounded else table for table in (link, walks))
    for table in (link, walks):
        table[rng.random(table.shape) < 0.3 * sometimes()] = np.inf
    link = link if sometimes(0.5) else np.minimum(link, link.T)
    for table in (link,) if has_places else (link, walks):
        np.fill_diagonal(table, 0)
    weights = rng.integers(10, size=len(walks)).astype(float) if rng.random() < 0.3 else None
    stop = np.round(rng.random(size) * rng.choice([3, magnitude])) * sometimes()
    finite = np.append(walks[walks < np.inf], 0)
    max_walk = float(np.quantile(finite, rng.uniform(0.4, 1), method="lower"))
    max_walk = max_walk if sometimes() else np.inf
    depot, one, other, end = rng.permutation(size)[np.arange(4) % size].tolist()
    rules = Rules(
        max_walk=max_walk / divisor if max_walk < np.inf else None,
        required=(one,) if sometimes() else (),
        forbidden=(other,) if size > 2 and sometimes() else (),
        stop_costs=stop / divisor if stop.any() else None,
        max_stops=int(rng.integers(1, size + 1)) if sometimes() else None,
        end=(ANY if end == depot or rng.random() < 0.5 else end) if sometimes() else None,
    )
    instance = Instance(
        f"{kind}-{seed}",
        numbered(size),
        depot,
        weights=weights,
        ring_matrix=link / divisor,
        assignment_matrix=walks / divisor,
        places=Places(numbered(len(homes)), None) if has_places else None,
        rules=rules,
    )
    usable = np.isfinite(walks) & (walks <= max_walk)
    weighted = np.where(usable, walks, 0) * (1 if weights is None else weights[:, None])
    return Case(instance, link, stop, np.where(usable, weighted, np.inf), divisor, is_rounded)


def _table(
    rng: np.random.Generator, kind: str, magnitude: float, rows: Floats, sites: Floats
) -> Floats:
    noise = rng.random((len(rows), len(sites)))
    if kind == "plane":
        return np.asarray(np.linalg.norm(rows[:, None] - sites, axis=2) * (magnitude + noise))
    if kind == "near ties":
        return magnitude + 12 * noise
    if kind == "far clusters":
        return magnitude * ((rows[:, :1] < 0.5) != (sites[:, 0] < 0.5)) + 8 * noise
    return magnitude * noise * (rng.random(noise.shape) < (0.6 if kind == "zeros" else 1))
