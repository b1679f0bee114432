"""An instance in the solver's units, and the questions that can be put to it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

from ringstar_cli.errors import InputError
from ringstar_cli.kernels.costs import costs_of
from ringstar_cli.problem.front import reported
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats

MAX_NODES = 500  # the model has 1.5 n^2 variables
RESOLUTION = 1e-7  # of the largest cost: closer fractional costs count as equal
_LARGEST = 1e5  # a coefficient that a linear program handles well

Stops = NDArray[np.intp]


@dataclass(frozen=True)
class Goal:
    """Minimise a weighted sum of the two costs, each of which may be bounded."""

    weights: tuple[float, float]
    bounds: tuple[float, float] = (math.inf, math.inf)

    def admits(self, points: Floats) -> NDArray[np.bool_]:
        """Which points lie within the bounds, up to rounding in their last digits."""
        return np.asarray(np.all(points <= np.array(self.bounds) * (1 + 1e-11), axis=-1))


class Problem:
    """Both cost matrices, multiplied by `scales`. Distinct costs differ by `steps` at least."""

    def __init__(self, instance: Instance) -> None:
        check_size(instance)
        self.size, self.depot = instance.size, instance.depot
        costs, nodes = costs_of(instance), np.arange(instance.size)
        edge = instance.ring_costs(nodes[:, None], nodes[None, :])
        serve = instance.assignment_costs(nodes[:, None], nodes[None, :])
        largest = np.array([edge.max() or 1, serve.max() or 1])
        ticks = np.array([costs.ring_scale, costs.assignment_scale])
        self.is_whole = costs.exact and bool(np.all(ticks * largest <= 1 / RESOLUTION))
        if not self.is_whole:
            ticks = 1 / (RESOLUTION * largest)
            _check_spread(instance.name, edge)
            _check_spread(instance.name, serve)
        self.resolution: Floats | None = None if self.is_whole else 1 / ticks  # in the user's units
        self.scales: Floats = np.minimum(ticks, _LARGEST / largest)
        self.steps: Floats = self.scales / ticks
        self.edge: Floats = edge * self.scales[0]
        self.serve: Floats = serve * self.scales[1]  # [node, stop]

    @cached_property
    def paths(self) -> Floats:
        """The least ring cost of any path between two nodes."""
        return np.asarray(shortest_path(csgraph_from_dense(self.edge, null_value=np.inf)))

    def point(self, stops: Stops) -> Floats:
        """The two costs of a ring."""
        return np.array(
            [self.edge[stops, np.roll(stops, 1)].sum(), self.serve[:, stops].min(axis=1).sum()]
        )

    def user_point(self, stops: Stops) -> Floats:
        """The two costs of a ring as a front reports them."""
        return reported(self.point(stops) / self.scales)

    def tiny_rings(self) -> list[Stops]:
        """The rings of one and two nodes, which the model cannot express."""
        return [np.array(list(dict.fromkeys([self.depot, node]))) for node in range(self.size)]


def loosened(limit: float) -> float:
    """A limit with room for rounding errors, for ruling things out safely."""
    return limit + 1e-9 * abs(limit) + 1e-6


def _check_spread(name: str, costs: Floats) -> None:
    """A proof means little if the resolution is not far below the usual short distance."""
    shortest = np.min(costs, axis=1, where=costs > 0, initial=np.inf)
    usual = np.median(shortest[shortest < np.inf]) if costs.any() else 0.0
    if usual < 100 * RESOLUTION * costs.max():
        raise InputError(
            f"{name}: the costs run from about {usual:.3g} to {costs.max():.3g}, too wide a range "
            "for a reliable proof. If the largest stand for 'no link', use smaller values for that."
        )


def check_size(instance: Instance) -> None:
    """Refuse an instance whose model would not fit."""
    if instance.size > MAX_NODES:
        raise InputError(
            f"{instance.name} has {instance.size:,} nodes, and the exact solver takes up to "
            f"{MAX_NODES}. Use ringstar solve."
        )
