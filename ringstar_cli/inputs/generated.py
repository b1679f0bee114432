"""Seeded instances to train and to test on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np

from ringstar_cli.errors import InputError, option, unknown
from ringstar_cli.inputs.limits import MAX_NODES
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.metrics import METRICS, Floats
from ringstar_cli.problem.places import MAX_PLACES, Places
from ringstar_cli.problem.rules import Rules

SIDE = 10_000  # of the square that holds the sites

_CLUSTER_SPREAD = 50, 250  # the range of a cluster's standard deviation
_SITES_PER_CLUSTER = 20
_HOMES_PER_STOP = 5
_HOME_SPREAD = 0.7  # of the walking limit, in x and in y: under 1/√2, so its own stop is in reach
_MOST_RESIDENTS = 5
_MOST_DETOUR = 0.1  # of a drive's length, beside a detour that does not grow with it
_MOST_TOWN_STOPS = 3000  # a town's drives are a whole matrix


def scattered(rng: np.random.Generator, count: int, clusters: int) -> Floats:
    """Whole coordinates all over the square or, with `clusters`, in that many tight groups."""
    points = rng.uniform(0, SIDE, (count, 2))
    if clusters:
        cluster = rng.integers(clusters, size=count)
        offsets = rng.normal(size=(count, 2))
        points = points[cluster] + offsets * rng.uniform(*_CLUSTER_SPREAD, clusters)[cluster, None]
    return points.round()


def rounded_distances(origins: Floats, destinations: Floats) -> Floats:
    """A row for each origin."""
    return METRICS["EUC_2D"](origins[:, None], destinations[None, :])


def textbook(size: int, clusters: int, seed: int) -> Instance:
    """The paper's problem on `scattered` sites."""
    sites = scattered(np.random.default_rng([size, clusters, seed]), size, clusters)
    name = f"clustered-{size}-{clusters}-{seed}" if clusters else f"uniform-{size}-{seed}"
    return Instance(name, numbered(size), 0, "EUC_2D", sites)


def town(stops: int, places: int, seed: int, in_reach: float = 8) -> Instance:
    """Homes around stops, one-way drives, and a limit that leaves a home about so many stops."""
    rng = np.random.default_rng([stops, places, seed])
    sites, limit = scattered(rng, stops, 0), SIDE * np.sqrt(in_reach / (np.pi * stops))
    homes = sites[rng.integers(stops, size=places)]
    homes += rng.uniform(-_HOME_SPREAD, _HOME_SPREAD, (places, 2)) * limit
    drives = rounded_distances(sites, sites)
    detours = rng.exponential(limit / 4, drives.shape)
    detours += rng.uniform(0, _MOST_DETOUR, drives.shape) * drives
    return Instance(
        f"town-{stops}-{places}-{seed}",
        numbered(stops),
        coordinates=sites,
        weights=rng.integers(1, _MOST_RESIDENTS + 1, places).astype(float),
        ring_matrix=(drives + detours).round() * (1 - np.eye(stops)),
        places=Places(numbered(places), homes),
        rules=Rules(max_walk=float(limit)),
    )


@dataclass(frozen=True)
class Recipe:
    """What a user asks for. Each field is the flag, and the argument, of the same name."""

    kind: str
    size: int
    seed: int = 1
    clusters: int | None = None
    places: int | None = None

    def __post_init__(self) -> None:
        if self.kind not in _KINDS:
            raise unknown("kind of instance", str(self.kind), _KINDS)
        _check_range("size", self.size, 2, _MOST_TOWN_STOPS if self.kind == "towns" else MAX_NODES)
        _check_range("seed", self.seed, 0, 2**63 - 1)
        for name, kind, most in (
            ("clusters", "clustered", self.size),
            ("places", "towns", MAX_PLACES),
        ):
            if (value := getattr(self, name)) is not None:
                if self.kind != kind:
                    raise InputError(f"{option(name)} goes with '{kind}', not '{self.kind}'.")
                _check_range(name, value, 1, most)

    def instance(self) -> Instance:
        """The same instance for the same recipe."""
        return _KINDS[self.kind](self)

    def with_next_seeds(self, count: int) -> list["Recipe"]:
        """So many recipes, from this seed up."""
        return [replace(self, seed=self.seed + step) for step in range(count)]


def _uniform(recipe: Recipe) -> Instance:
    return textbook(recipe.size, 0, recipe.seed)


def _clustered(recipe: Recipe) -> Instance:
    clusters = recipe.clusters or max(2, recipe.size // _SITES_PER_CLUSTER)
    return textbook(recipe.size, clusters, recipe.seed)


def _town(recipe: Recipe) -> Instance:
    return town(recipe.size, recipe.places or _HOMES_PER_STOP * recipe.size, recipe.seed)


_KINDS: dict[str, Callable[[Recipe], Instance]] = {
    "uniform": _uniform,
    "clustered": _clustered,
    "towns": _town,
}


def _check_range(name: str, value: object, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(
            f"{option(name)} takes a whole number from {least} to {most:,}, not {value!r}."
        )
