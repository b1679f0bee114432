"""An instance with directions as a plain one, which is all that the solvers know.

A stop with two approaches becomes two candidates with the same walks. Rules name single sites, so
a stop of every ring becomes three: itself, between two gates that are its only neighbours. A ring
that passes the gates in one order serves it in one direction, and in the other order in the other.
"""

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from ringstar_cli.problem.assignment import Indexes, assignments_along
from ringstar_cli.problem.evaluation import breaches, ring_cost
from ringstar_cli.problem.front import Front, front_of, nondominated_rows, reported
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.links import Links, links_of
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.naming import Aliases
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.routes import approaches_along


class Candidates:
    """`instance` is the one to solve. Without directions it is the user's own."""

    def __init__(self, given: Instance) -> None:
        self.given, rules = given, given.rules
        two_way = np.zeros(0, np.intp) if given.directions is None else given.directions.two_way
        ends = [given.depot] if rules.is_open or rules.is_fleet else []
        ends += [] if rules.terminus is None else [rules.terminus]
        self._ends = np.intersect1d(two_way, ends).astype(np.intp)
        self._gated = np.setdiff1d(np.intersect1d(two_way, given.fixed_stops), ends)
        self._doubled = np.setdiff1d(two_way, given.fixed_stops)
        counts = np.ones(given.size, np.intp)
        counts[self._doubled], counts[self._gated] = 2, 3
        self.stops = np.repeat(np.arange(given.size), counts)  # of each candidate
        self._first = np.cumsum(counts) - counts  # each stop's own candidate; its others follow

    @property
    def twins(self) -> Indexes:
        """Rows of two candidates that are one stop. A ring has no use for both."""
        return self._first[self._doubled, None] + np.arange(2)

    @cached_property
    def instance(self) -> Instance:
        """The candidates as its sites."""
        given = self.given
        if given.directions is None:
            return given
        rules, first = given.rules, self._first.tolist()
        required = np.isin(self.stops, self._gated)
        required[self._first[list(rules.required)]] = True
        return replace(
            given,
            labels=tuple(given.labels[stop] for stop in self.stops),
            aliases=Aliases(),
            depot=first[given.depot],
            coordinates=None if given.coordinates is None else given.coordinates[self.stops],
            ring_matrix=self._legs(),
            directions=None,
            streets=None,
            places=given.places or Places(given.labels, given.coordinates),
            assignment_matrix=self._walks(),
            rules=replace(
                rules,
                required=tuple(np.flatnonzero(required).tolist()),
                forbidden=tuple(np.flatnonzero(np.isin(self.stops, rules.forbidden)).tolist()),
                stop_costs=self._stop_costs(),
                max_stops=rules.max_stops and rules.max_stops + 2 * len(self._gated),
                end=first[rules.end] if isinstance(rules.end, int) else rules.end,
                start=first[rules.start] if isinstance(rules.start, int) else rules.start,
            ),
        )

    def _legs(self) -> Floats:
        directions = self.given.directions
        assert directions is not None
        costs, pairs = directions.costs.copy(), directions.pairs
        for one, other in pairs[self._ends]:
            if self.given.rules.is_open:  # a line may begin and end in either direction
                costs[one] = costs[[one, other]].min(axis=0)
                costs[:, one] = costs[:, [one, other]].min(axis=1)
            elif _remoteness(costs, other) < _remoteness(costs, one):  # a fleet's depot gets one
                costs[one], costs[:, one] = costs[other], costs[:, other]
        arriving, leaving = self.stops.copy(), self.stops.copy()
        seconds, gated = self._first[self._doubled] + 1, self._first[self._gated]
        arriving[seconds] = leaving[seconds] = pairs[self._doubled, 1]
        leaving[gated + 1] = arriving[gated + 2] = pairs[self._gated, 1]
        legs = costs[leaving[:, None], arriving]
        legs[gated] = legs[:, gated] = np.inf
        for stop in gated:
            legs[stop : stop + 3, stop : stop + 3] = 0
        np.fill_diagonal(legs, 0)
        return legs

    def _walks(self) -> Floats | Links | None:
        given, walks = self.given, self.given.assignment_matrix
        if not isinstance(walks, Links):
            return given.walks(np.arange(given.place_count)[:, None], self.stops)
        rows, columns, costs = walks.rows, walks.columns, walks.costs
        if given.places is None:  # a site's walk to itself is not listed
            sites = np.arange(given.size)
            rows, columns = np.append(rows, sites), np.append(columns, sites)
            costs = np.append(costs, np.zeros(given.size))
        is_doubled = np.isin(columns, self._doubled)
        return links_of(
            (given.place_count, len(self.stops)),
            np.append(rows, rows[is_doubled]),
            np.append(self._first[columns], self._first[columns[is_doubled]] + 1),
            np.append(costs, costs[is_doubled]),
        )

    def _stop_costs(self) -> Floats | None:
        if (given := self.given.rules.stop_costs) is None:
            return None
        costs, gated = given[self.stops], self._first[self._gated]
        costs[gated + 1] = costs[gated + 2] = 0
        return costs

    def of_ring(self, ring: Indexes) -> Indexes:
        """The candidates that make one of the user's rings, in its best directions."""
        if self.given.directions is None:
            return ring
        approaches = np.concatenate(approaches_along(self.given, ring, self.given.directions))
        is_second = np.isin(self.given.directions.pairs[ring, 1], approaches)
        found: list[int] = []
        for stop, own, is_turned in zip(ring, self._first[ring].tolist(), is_second, strict=True):
            if stop in self._gated:
                found += [own + 2, own, own + 1] if is_turned else [own + 1, own, own + 2]
            else:
                found.append(own + 1 if is_turned and stop in self._doubled else own)
        return np.roll(found, -found.index(self.instance.depot))

    def ring(self, candidates: Indexes) -> Indexes:
        """The user's stops. Of two twins, the first is kept, since the places walk to that."""
        one, other = self.twins.T
        gated = self._first[self._gated]
        spare = np.concatenate([gated + 1, gated + 2, other[np.isin(one, candidates)]])
        return np.asarray(self.stops[candidates[~np.isin(candidates, spare)]])

    def front(self, found: Front) -> Front:
        """The user's rings, each costed in its best directions."""
        given = self.given
        if given.directions is None:
            return found
        rings = [self.ring(found.ring(row)) for row in range(len(found))]
        points = found.points.copy()
        for row, (ring, served_by) in enumerate(assignments_along(given, rings)):
            points[row, 0] = ring_cost(given, ring, served_by)
        # Without a twin, a route can be a little longer than its limit.
        is_longer = points[:, 0] > found.points[:, 0]
        is_valid = [
            not (it and breaches(given, ring)) for it, ring in zip(is_longer, rings, strict=True)
        ]
        rows = np.flatnonzero(is_valid)
        points = reported(points)
        rows = rows[nondominated_rows(points[rows])]
        return front_of(points, rings).take(rows)


@lru_cache(maxsize=1)
def candidates_of(instance: Instance) -> Candidates:
    """The same for every run on an instance, so that its tables are made once."""
    return Candidates(instance)


def _remoteness(costs: Floats, approach: int) -> tuple[int, float]:
    """How many round trips from an approach are impossible, and what the others cost."""
    trips = costs[approach] + costs[:, approach]
    return int(np.isinf(trips).sum()), float(trips[trips < np.inf].sum())
