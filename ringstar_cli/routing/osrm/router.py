"""The questions that we put to OSRM, split to fit a server's limits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np

from ringstar_cli.problem.metrics import Floats, metres_between
from ringstar_cli.routing.osrm.answers import costs_in, line_of, locations_of, reading
from ringstar_cli.routing.osrm.service import TOO_BIG, RefusalError, Service

_BEARING_SLACK = 10  # degrees


class Table(NamedTuple):
    """A gap is the metres from a point to where OSRM put it on the network."""

    costs: Floats  # measures x sources x targets; `inf` where there is no route
    source_gaps: Floats
    target_gaps: Floats


class Street(NamedTuple):
    """What OSRM knows of a spot on a street."""

    spot: Floats
    bearing: int  # of one direction that it allows
    keeps_left: bool
    classes: list[str]  # as the profile names them


@dataclass
class Router:
    """Points are rows of longitude and latitude, and perhaps the bearing to pass them in."""

    service: Service
    side: int  # of the largest table; it shrinks until the server accepts it
    at_kerb: bool = False
    _lifts_radius: bool = False

    def table(self, sources: Floats, targets: Floats, measures: Sequence[str]) -> Table:
        """The costs from each source to each target."""
        while True:
            try:
                return self._in_blocks(sources, targets, measures)
            except RefusalError as refusal:
                self.side = min(self.side, max(len(sources), len(targets))) // 2
                if refusal.code != TOO_BIG or not self.side:
                    raise

    def _in_blocks(self, sources: Floats, targets: Floats, measures: Sequence[str]) -> Table:
        shape = len(measures), len(sources), len(targets)
        table = Table(np.full(shape, np.inf), np.zeros(len(sources)), np.zeros(len(targets)))
        for rows, columns in product(*(even_slices(count, self.side) for count in shape[1:])):
            points = np.concatenate([sources[rows], targets[columns]])
            numbers, count = list(range(len(points))), len(sources[rows])
            ends = {"sources": numbers[:count], "destinations": numbers[count:]}
            answer = self._ask("table", points, annotations=list(measures), **ends)
            if answer is None:
                continue
            with reading(self.service.name):
                for costs, measure in zip(table.costs, measures, strict=True):
                    costs[rows, columns] = costs_in(answer, measure, (count, len(points) - count))
                source_gaps = _gaps(sources[rows], answer["sources"])
                target_gaps = _gaps(targets[columns], answer["destinations"])
            table.source_gaps[rows] = np.maximum(table.source_gaps[rows], source_gaps)
            table.target_gaps[columns] = np.maximum(table.target_gaps[columns], target_gaps)
        return table

    def nearest_gap(self, point: Floats) -> float:
        """The metres to the very nearest street, even if it leads nowhere."""
        return float(metres_between(point[:2], self.nearest(point, 1)).min(initial=np.inf))

    def nearest(self, point: Floats, count: int) -> Floats:
        """The closest spot on each of the nearest stretches of street that have its bearing."""
        try:
            answer = self._ask("nearest", point[None], **({"number": count} if count > 1 else {}))
        except RefusalError as refusal:
            if refusal.code != "NoSegment":
                raise
            return np.zeros((0, 2))
        with reading(self.service.name):
            return locations_of(answer["waypoints"], len(answer["waypoints"]))

    def street_at(self, point: Floats) -> Street:
        """The nearest one."""
        answer = self._ask("route", np.array([point, point]), steps=True, overview="false")
        with reading(self.service.name):
            step = answer["routes"][0]["legs"][0]["steps"][0]
            [spot] = locations_of([step["maneuver"]], 1)
            start, bearing = step["intersections"][0], int(step["maneuver"]["bearing_after"])
            classes = list(map(str, start["classes"])) if "classes" in start else []
            return Street(spot, bearing, step["driving_side"] == "left", classes)

    def paths(self, calls: Floats) -> list[Floats | None]:
        """The way from each point to the next, if there is one."""
        try:
            answer = self._ask(
                "route",
                calls,
                steps=True,
                overview="false",
                geometries="geojson",
                continue_straight=False,  # each leg as the table has it, whatever came before
            )
        except RefusalError as refusal:
            if refusal.code != TOO_BIG or len(calls) == 2:
                raise
            answer = None
        if answer is None and len(calls) == 2:
            return [None]
        if answer is None:
            middle = len(calls) // 2
            return self.paths(calls[: middle + 1]) + self.paths(calls[middle:])
        with reading(self.service.name):
            legs = zip(answer["routes"][0]["legs"], calls[1:], strict=True)
            return [line_of(leg) for leg, _ in legs]

    def _ask(self, service: str, points: Floats, **options: Any) -> Any:
        """None if there is no route."""
        options["generate_hints"] = False
        if self.at_kerb:
            options["approaches"] = ["curb"] * len(points)
        if points.shape[1] > 2:
            options["bearings"] = [(int(bearing), _BEARING_SLACK) for bearing in points[:, 2]]
        if self._lifts_radius:
            options["radiuses"] = [math.inf] * len(points)
        try:
            return self.service.ask(service, points[:, :2], **options)
        except RefusalError as refusal:
            if refusal.code in ("NoRoute", "NoTable"):
                return None
            if refusal.code != "NoSegment" or self._lifts_radius:
                raise
        # A server with a default radius refuses a whole table for one far point.
        self._lifts_radius = True
        return self._ask(service, points, **options)


def even_slices(count: int, most: int) -> list[slice]:
    """The fewest slices of at most so many items, all about as long."""
    cuts = np.linspace(0, count, math.ceil(count / most) + 1).round().astype(int)
    return [slice(start, end) for start, end in pairwise(cuts.tolist())]


def _gaps(points: Floats, waypoints: Any) -> Floats:
    return metres_between(points[:, :2], locations_of(waypoints, len(points)))
