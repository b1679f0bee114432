"""Checking a stored run in plain numpy. It shares the instance with the search, and no more."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, listing, quoted
from ringstar_cli.planning.direction_checks import in_best_directions
from ringstar_cli.planning.route_checks import TOLERANCE, Stops, broken_by_routes, excesses
from ringstar_cli.planning.shortest_walks import Service, ShortestWalks
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.storage.arrays import read_npz
from ringstar_cli.storage.run_folder import RINGS, StoredRun


class Checker:
    """Evaluates rings of one instance from the definitions."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self._walks = instance, ShortestWalks(instance)

    def faults(self, ring: Stops, row: Floats) -> list[str]:
        """What is wrong with one ring and its row of `front.csv`."""
        return next(self.faults_along([ring], [row]))

    def faults_along(self, rings: Sequence[Stops], rows: Any) -> Iterator[list[str]]:
        """The same for each of many rings."""
        exists = [len(it) and it.min() >= 0 and it.max() < self.instance.size for it in rings]
        walks = self._walks.along([ring for ring, ok in zip(rings, exists, strict=True) if ok])
        for ring, row, ok in zip(rings, rows, exists, strict=True):
            if ok:
                yield [*self._broken_rules(ring), *self._wrong_costs(ring, row, next(walks))]
            else:
                yield ["the ring is empty or has a node that does not exist"]

    def _broken_rules(self, ring: Stops) -> Iterator[str]:
        rules, names = self.instance.rules, self.instance.labels
        visits = np.bincount(ring, minlength=self.instance.size)
        if ring[0] != self.instance.depot:
            yield "the ring does not start at the depot"
        routes, count = self.routes(ring), np.count_nonzero(visits)
        if rules.is_fleet:
            yield from broken_by_routes(self.instance, routes)
        elif visits.max() > 1:
            yield "the ring visits a node twice"
        if rules.terminus is not None:
            at, verb = (-1, "end") if rules.start is None else (0, "start")
            if not routes or any(route[at] != rules.terminus for route in routes):
                yield f"the line does not {verb} at {quoted(names[rules.terminus])}"
        if rules.max_stops is not None and count > rules.max_stops:
            yield f"the ring has {count} stops, and the limit is {rules.max_stops}"
        if lacking := [names[stop] for stop in rules.required if not visits[stop]]:
            yield f"the ring lacks the required {listing(lacking)}"
        if banned := [names[stop] for stop in rules.forbidden if visits[stop]]:
            yield f"the ring stops at the forbidden {listing(banned)}"

    def routes(self, ring: Stops) -> list[Stops]:
        """The stops of each route, without the depot."""
        parts = np.split(ring, np.flatnonzero(ring == self.instance.depot))
        return [part[part != self.instance.depot] for part in parts if len(part) > 1]

    def _wrong_costs(self, ring: Stops, row: Floats, service: Service) -> Iterator[str]:
        """Equations 2 and 3, with stop costs, open lines, coverage, weights and boarding."""
        instance, rules, walks = self.instance, self.instance.rules, service.walks
        starts, ends = ring, np.append(ring[1:], ring[0])
        legs = instance.ring_costs(starts, ends)
        if rules.is_open:
            legs[(starts if rules.end is None else ends) == instance.depot] = 0
        if instance.directions is not None and legs.max() < np.inf:
            legs = in_best_directions(instance, instance.directions, starts, ends)
        if rules.stop_costs is not None:
            legs += np.where(ends == instance.depot, 0, rules.stop_costs[ends])
        if (length := legs.sum()) == np.inf:
            start, end = (quoted(instance.labels[it[legs.argmax()]]) for it in (starts, ends))
            yield f"there is no link from {start} to {end}"
        elif rules.is_fleet and ring[0] == instance.depot:
            riders = self._riders(service)
            length += (rules.boarding_cost or 0) * riders.sum()
            firsts = np.flatnonzero((starts == instance.depot) & (ends != instance.depot))
            if rules.limits_routes and len(firsts):
                driving = np.add.reduceat(legs, firsts)
                yield from excesses(instance, self.routes(ring), driving, riders)
        if rules.cover is not None:
            is_stranded = np.isinf(walks) & (rules.max_walk is not None)
            walks = np.where(is_stranded, np.inf, walks > instance.with_slack(rules.cover))
        if (assignment := walks.sum()) == np.inf:
            stranded = [instance.place_labels[place] for place in np.flatnonzero(np.isinf(walks))]
            yield f"no stop is in reach of {listing(stranded)}"
        elif instance.weights is not None:
            assignment = (walks * instance.weights).sum()
        names = "ring_cost", "assignment_cost", "ring_size"
        size = len(np.unique(ring)) if rules.is_fleet else len(ring)
        for name, stated, true in zip(names, row, (length, assignment, size), strict=True):
            is_whole = float(true).is_integer() and float(stated).is_integer() and true < 1e12
            if true < np.inf and not abs(stated - true) <= (0 if is_whole else TOLERANCE * true):
                yield f"{name} is {stated:.13g}, but the ring gives {true:.13g}"

    def _riders(self, service: Service) -> Floats:
        """The weight that boards at each site."""
        instance, cover = self.instance, self.instance.rules.cover
        limit = np.finfo(float).max if cover is None else instance.with_slack(cover)
        rides = (service.walks <= limit) & (service.stops != instance.depot)
        weights = None if instance.weights is None else instance.weights[rides]
        return np.bincount(service.stops[rides], weights, instance.size).astype(float)


def run_faults(
    run: StoredRun, checker: Checker, on_share: Callable[[float], None]
) -> tuple[int, list[str]]:
    """The number of rows of a run, and everything wrong with it. Rows count from 1."""
    try:
        table, stored = run.table(checked=False), read_npz(run.folder / RINGS, "nodes", "offsets")
    except InputError as error:
        return 0, [str(error)]
    nodes, offsets = stored["nodes"], stored["offsets"]
    if any(array.ndim != 1 or array.dtype.kind not in "iu" for array in (nodes, offsets)):
        return len(table), [f"{RINGS} must hold two lists of whole numbers"]
    if len(offsets) != len(table) + 1 or offsets[0] != 0 or offsets[-1] != len(nodes):
        return len(table), [
            f"front.csv has {len(table):,} rows, but {RINGS} does not hold as many rings"
        ]
    faults = []
    rings, vehicles = np.split(nodes, offsets[1:-1]), run.record.get("vehicles")
    for at, found in enumerate(checker.faults_along(rings, table)):
        if isinstance(vehicles, int) and (count := len(checker.routes(rings[at]))) > vehicles:
            found.append(f"there are {count} routes, but run.json says that {vehicles} suffice")
        if at and not (table[at, 0] > table[at - 1, 0] and table[at, 1] < table[at - 1, 1]):
            found.append(
                "it must have a higher ring cost and a lower assignment cost than the row before"
            )
        faults += [f"row {at + 1} (line {at + 2} of front.csv): {fault}" for fault in found]
        on_share((at + 1) / len(table))
    if not faults:
        try:
            run.check()
        except InputError as error:
            faults.append(str(error))
    return len(table), faults
