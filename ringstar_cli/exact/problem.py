"""An instance as the exact solver sees it: closed rings, dense tables, costs in grains."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.cluster.hierarchy import linkage

from ringstar_cli.errors import InputError
from ringstar_cli.exact.grains import grains_for
from ringstar_cli.problem.candidates import Candidates
from ringstar_cli.problem.evaluation import broken_rules, evaluate
from ringstar_cli.problem.front import reported
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.legs import closed_legs
from ringstar_cli.problem.metrics import Floats

MAX_STOPS = 500
MAX_PLACES = 2_000

Stops = NDArray[np.intp]
Marks = NDArray[np.bool_]


class Problem:
    """A line is a ring whose last leg is free, and a forbidden stop is one without links.

    Its stops are `candidates`, which turns its rings into the user's, and back.
    """

    def __init__(self, given: Instance) -> None:
        self.candidates = Candidates(given)
        self._instance = instance = self.candidates.instance
        _check_provable(instance)
        rules, sites = instance.rules, np.arange(instance.size)
        self.size, self.depot, self.places = instance.size, instance.depot, instance.place_count
        self.fixed, self.max_stops = instance.fixed_stops, rules.max_stops or instance.size
        self.is_directed = instance.is_one_way or rules.is_open
        links = closed_legs(instance, sites[:, None], sites)
        links[list(rules.forbidden)] = links[:, list(rules.forbidden)] = np.inf
        serve = instance.assignment_costs(np.arange(self.places)[:, None], sites)
        ring = grains_for(instance.name, links, instance.stop_costs[:, None])
        self.grains = ring, grains_for(instance.name, serve)
        self.link, self.stop_cost = ring.of(links), ring.of(instance.stop_costs)
        self.serve = self.grains[1].of(serve)  # [place, stop]
        self.nearest = np.argsort(self.serve, axis=1, kind="stable")  # [place]: all stops
        self.rank = np.argsort(self.nearest, axis=1)  # [place, stop]
        self.ranked = np.take_along_axis(self.serve, self.nearest, axis=1)  # their costs
        self.paths = _shortest_paths(self.link + self.stop_cost)

    @property
    def resolution(self) -> tuple[float, float]:
        """How close two ring costs, and two assignment costs, must be to count as equal."""
        return self.grains[0].resolution, self.grains[1].resolution

    @cached_property
    def clusters(self) -> tuple[Marks, Floats]:
        """The sets of single linkage, and how much farther each is from the rest than within."""
        apart = np.minimum(np.minimum(self.link, self.link.T), self.grains[0].most)
        members, formed, left = list(np.eye(self.size, dtype=bool)), [], np.zeros(2 * self.size)
        for a, b, height, _ in linkage(apart[np.triu_indices(self.size, 1)], "single"):
            members.append(members[int(a)] | members[int(b)])
            formed.append(height)
            left[[int(a), int(b)]] = height
        return np.array(members[self.size : -1]), left[self.size : -2] - formed[:-1]

    def under(self, corners: Floats) -> Floats:
        """For rows of the user's two costs, the most grains that count as less."""
        return np.column_stack([each.under(corners[:, at]) for at, each in enumerate(self.grains)])

    def above(self, limits: Floats) -> Floats:
        """The inverse of `under`."""
        return np.column_stack([each.above(limits[:, at]) for at, each in enumerate(self.grains)])

    def point(self, stops: Stops) -> Floats:
        """The two costs in grains of distinct stops, depot first; `inf` if they break a rule."""
        has_twins = np.isin(self.candidates.twins, stops).all(axis=1).any()
        if has_twins or any(broken_rules(self._instance, stops)):
            return np.full(2, np.inf)
        length = self.link[stops, np.roll(stops, -1)].sum() + self.stop_cost[stops].sum()
        point = np.array([length, self.serve[:, stops].min(axis=1).sum()])
        return point if point.max() < np.inf else np.full(2, np.inf)

    def user_point(self, stops: Stops) -> Floats:
        """The two costs of a ring as a front reports them."""
        return reported(np.array(evaluate(self.candidates.given, self.candidates.ring(stops))))

    def meets(self, stops: Stops, bounds: tuple[float, float]) -> bool:
        """Whether each cost is within its bound: as it is reported, or with all its digits."""
        true = np.array(evaluate(self.candidates.given, self.candidates.ring(stops)))
        is_rounded = np.array(self.resolution) > 0
        return bool(np.all((reported(true) <= bounds) | (is_rounded & (true <= bounds))))

    def tiny_rings(self) -> list[Stops]:
        """The rings of one and two stops, which the linear programs cannot all express."""
        return [np.array(list(dict.fromkeys([self.depot, stop]))) for stop in range(self.size)]


def _shortest_paths(legs: Floats) -> Floats:
    """Floyd and Warshall's; scipy's takes a cost of 0 for a missing link."""
    np.fill_diagonal(legs, 0)
    for via in range(len(legs)):
        np.minimum(legs, legs[:, via, None] + legs[via], out=legs)
    return legs


def _check_provable(instance: Instance) -> None:
    if instance.rules.is_fleet:
        raise InputError(
            f"{instance.name} has a fleet, or a limit or cost that depends on a route's load or "
            "length. The exact solver proves only one ring without those. Use solve."
        )
    for count, most, what in (
        (instance.size, MAX_STOPS, "possible stops"),
        (instance.place_count, MAX_PLACES, "places to serve"),
    ):
        if count > most:
            raise InputError(
                f"{instance.name} has {count:,} {what}, and the exact solver takes up to "
                f"{most:,}. Use solve."
            )
