"""What a solver written in Python is given."""

from collections.abc import Iterable, Iterator, Mapping
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.algorithms.outside.referee import Referee
from ringstar_cli.algorithms.outside.tables import nearest_stops, tables_of, weights_of
from ringstar_cli.algorithms.registry import parameter_name
from ringstar_cli.errors import InputError
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.rules import FEWEST


class WatchedParameters(Mapping[str, Any]):
    """Nothing declares an outside solver's parameters; one that is never read may be misspelt."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values, self.unread = dict(values), set(values)

    def __getitem__(self, name: str) -> Any:
        name = parameter_name(name)
        self.unread.discard(name)
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


class SolverTask:
    """The instance, the budget, and the way to hand in rings. Nodes and places count from 0.

    Arrays are read-only, and `inf` in them is a link that cannot be used.
    """

    def __init__(self, referee: Referee, parameters: Mapping[str, Any]) -> None:
        instance, rules = referee.instance, referee.instance.rules
        self._referee, self._tables = referee, tables_of(instance)
        # Bound here, since one more call would cost a tenth of an offer.
        self.running, self.offer = referee.running, referee.offer
        self.offer_many = referee.offer_many
        self.ring_costs = self._tables.ring  # [from, to]
        self.assignment_links = self._tables.links
        self.stop_costs = np.broadcast_to(instance.stop_costs, instance.size)
        self.depot = int(instance.depot)
        self.required = tuple(sorted(set(map(int, rules.required))))
        self.forbidden = tuple(sorted(set(map(int, rules.forbidden))))
        self.max_stops = min(rules.max_stops or instance.size, instance.size)
        self.max_walk, self.cover, self.end = rules.max_walk, rules.cover, rules.end
        self.start, self.vehicles = rules.start, rules.most_vehicles
        self.wants_fewest = rules.vehicles == FEWEST
        self.capacity, self.max_route = rules.capacity, rules.max_route
        self.boarding_cost, self.share_stops = rules.boarding_cost or 0.0, rules.share_stops
        self.weights = weights_of(instance)
        self.seed, self.rng = referee.seed, np.random.default_rng(referee.seed)
        self.parameters, self.budget = parameters, referee.budget
        self.prepared: Any = None  # what the solver's set-up returned

    @property
    def assignment_costs(self) -> Floats:
        """[place, stop]: weighted, and `inf` beyond the walking limit."""
        if self._tables.assignment is None:
            raise InputError("There are too many places for a matrix; use task.assignment_links.")
        return self._tables.assignment

    @property
    def nearest_stops(self) -> list[NDArray[np.int32]]:
        """Per place, nearest first. It rides from the first in use, unless that is the depot."""
        return nearest_stops(self._referee.instance)

    def offer_routes(
        self, routes: Iterable[Iterable[int]], strict: bool = True
    ) -> tuple[float, float]:
        """Offer each vehicle's stops in travel order, without the depot. A route may be empty."""
        used = filter(None, map(list, routes))
        plan = [node for route in used for node in (self.depot, *route)]
        return self.offer(plan or [self.depot], strict)

    @property
    def progress(self) -> float:
        """The share of the budget spent, from 0 to 1."""
        return self._referee.progress(perf_counter())

    @property
    def elapsed(self) -> float:
        """Seconds since the clock started."""
        return max(perf_counter() - self._referee.watch.origin, 0.0)

    @property
    def evaluations(self) -> int:
        """The offers that have counted."""
        return self._referee.evaluations

    def front(self) -> tuple[Floats, list[NDArray[np.intp]]]:
        """The front so far, by rising ring cost: a row of two costs per ring, and the rings."""
        front = self._referee.front()
        rings = np.split(front.nodes.astype(np.intp), front.offsets[1:-1]) if len(front) else []
        return front.points, rings
