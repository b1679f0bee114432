"""The way of every leg along the streets.

Most legs pass other stops and can be joined from shorter ones. Only the rest are fetched, so a
run's folder can draw rings that are found later, when OSRM is no longer at hand.
"""

import logging
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.errors import InputError
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.streets import DIRECT, StreetMap, lines_of
from ringstar_cli.routing.networks import Network
from ringstar_cli.routing.osrm.router import Router
from ringstar_cli.routing.osrm.service import Report
from ringstar_cli.routing.snapping import Approaches

log = logging.getLogger(__name__)

MOST_AHEAD = 6000  # paths fetched before it is known which are needed
_FIRST_PASSED = 48  # the first stop that a leg passes is sought among so many nearest
_ROUNDING = np.array([0.35, 1.0])[:, None, None]  # of OSRM's seconds and metres, over three legs
_LEGS_A_REQUEST = 50

Leg = tuple[int, int]


@dataclass(frozen=True, eq=False, kw_only=True)
class LiveMap(StreetMap):
    """A map that can still fetch the paths that it lacks."""

    router: Router = field(repr=False)
    stops: Floats = field(repr=False)
    has_route: NDArray[np.bool_] = field(repr=False)

    def with_paths(self, legs: list[Leg], report: Report) -> "LiveMap":
        """This map with all that some legs need."""
        parts = {part for a, b in legs if self.has_route[a, b] for part in self.parts(a, b)}
        lacking = sorted(part for part in parts if self.path(*part) is None)
        found: dict[Leg, Floats] = {}
        done = 0
        for calls in _chains(lacking):
            report("Tracing the legs", done / len(lacking))
            paths = zip(pairwise(calls), self.router.paths(self.stops[calls]), strict=True)
            found |= {leg: path for leg, path in paths if path is not None}
            done += len(calls) - 1
        if not found:
            return self
        listed = np.concatenate([self.legs, np.array(list(found), np.int32)])
        return replace(self, legs=listed, paths=lines_of([*self.paths, *found.values()]))


def traced_map(
    background: StreetMap, router: Router, drives: Approaches, network: Network, report: Report
) -> LiveMap:
    """If the paths are too many, each stop's shortest are kept."""
    stops, costs = drives.points, drives.costs
    vias, has_route = _vias(costs), np.isfinite(costs[0]) & ~np.eye(len(stops), dtype=bool)
    starts, ends = np.nonzero(has_route & (vias == DIRECT))
    by_time = np.lexsort((costs[0, starts, ends], starts))
    ranks = np.arange(len(starts)) - np.searchsorted(starts, starts)
    ahead = by_time[np.argsort(ranks, kind="stable")[:MOST_AHEAD]]
    live = LiveMap(
        streets=background.streets,
        kinds=background.kinds,
        legs=background.legs,
        paths=background.paths,
        vias=vias,
        drives=np.array([costs[0] * network.pace, costs[1]], np.float32),
        profile="bus" if network.is_bus else Path(network.profile).name,
        pace=network.pace,
        two_way=drives.two_way,
        router=router,
        stops=stops,
        has_route=has_route,
    )
    return live.with_paths(np.column_stack([starts, ends])[ahead].tolist(), report)


def with_paths(instance: Instance, legs: NDArray[np.int32], report: Report) -> Instance:
    """The instance with the paths of some legs, if OSRM is at hand. A failure loses no run."""
    if not isinstance(instance.streets, LiveMap):
        return instance
    try:
        streets = instance.streets.with_paths(legs.tolist(), report)
    except InputError as error:
        log.warning("Some legs are drawn straight. %s", error)
        return instance
    return instance if streets is instance.streets else replace(instance, streets=streets)


def _vias(costs: Floats) -> NDArray[np.int16]:
    """Per leg, a stop that splits it into two which take as long and go as far."""
    seconds, size = costs[0], costs.shape[1]
    vias = np.full((size, size), DIRECT, np.int16)
    for start in range(size):
        near = np.argsort(seconds[start], kind="stable")[: _FIRST_PASSED + 1]
        before, after, whole = costs[:, start, near, None], costs[:, near], costs[:, start, None]
        with np.errstate(invalid="ignore"):
            adds_up = np.all(np.abs(before + after - whole) <= _ROUNDING, axis=0)
        splits = adds_up & (before[0] < whole[0]) & (after[0] < whole[0])
        vias[start] = np.where(splits.any(axis=0), near[splits.argmax(axis=0)], DIRECT)
    return vias


def _chains(legs: list[Leg]) -> Iterator[list[int]]:
    """Sequences of stops that make each leg once, so that one request gives many paths."""
    onward = defaultdict[int, list[int]](list)
    for start, end in legs:
        onward[start].append(end)
    for start in list(onward):
        while onward[start]:
            calls = [start]
            while onward[calls[-1]] and len(calls) <= _LEGS_A_REQUEST:
                calls.append(onward[calls[-1]].pop())
            yield calls
