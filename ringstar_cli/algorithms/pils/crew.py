"""Who searches where, and for what share of the budget.

Anchors keep one weight each for the whole run and borrow from their neighbours; a few of them
want the full tour. Roamers start afresh from members of the front. Fillers run Pareto local
search. The effort moves from the first to the last as the budget is spent. On a large instance,
a breeder first finds the full tour.
"""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from ringstar_cli.algorithms.pils.annealing import Donors, new_annealing, start_from
from ringstar_cli.algorithms.pils.breeding import (
    affordable_population,
    breed,
    has_converged,
    new_breeding,
)
from ringstar_cli.algorithms.pils.chains import DEEP, SHALLOW
from ringstar_cli.algorithms.pils.filling import fill, most_promising, new_filling
from ringstar_cli.algorithms.pils.roaming import Roaming, roam
from ringstar_cli.algorithms.pils.rounds import Job, affordable_effort
from ringstar_cli.algorithms.pils.walker import Walker, new_walker
from ringstar_cli.algorithms.pils.weights import geometric
from ringstar_cli.algorithms.running.driver import Driver
from ringstar_cli.algorithms.running.parameters import Number, Probability
from ringstar_cli.algorithms.running.parameters import Parameters as BaseParameters
from ringstar_cli.kernels.archive import member_points, member_slots
from ringstar_cli.kernels.costs import Costs, greedy_length
from ringstar_cli.kernels.meter import UNLIMITED
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.runtime.state import Float64s

_TOUR_WEIGHT = 1e-10  # so small that any assignment cost outweighs any ring cost
_ROUNDS = 80
_HELPERS = 12  # roamers, and as many fillers
_DONOR_REACH = 3  # an anchor borrows from this many on either side
_TOUR_SHARE = 0.2  # of the anchors' effort
_BRED_TOUR_SHARE = 0.04  # the same, beside a breeder
_BREEDING = 0.4  # of a round's effort, until the population has converged
# Shares of a round's effort as the budget is spent. Roamers get the rest.
_PROGRESS = (0.0, 0.25, 0.5, 1.0)
_ANCHORING = (0.7, 0.65, 0.05, 0.05)
_FILLING = (0.05, 0.25, 0.45, 0.8)


class Parameters(BaseParameters):
    """See `configs/pils.yaml`."""

    anchors: Annotated[int, Number, Field(ge=1, le=200)]
    tour_anchors: Annotated[int, Number, Field(ge=1, le=50)]
    temperature: Annotated[float, Number, Field(ge=0, le=100)]
    graft_rate: Probability


class Crew:
    """All walkers of a run."""

    def __init__(self, driver: Driver, parameters: Parameters) -> None:
        self._driver, self._parameters, self._hired = driver, parameters, 0
        self._rng = np.random.default_rng(driver.seed)
        costs, effort = driver.search.costs, affordable_effort(driver)
        self._round_effort = float(np.clip(effort / _ROUNDS, 1e6, 3e8))
        # A short budget cannot feed many walkers.
        plenty = float(np.clip(effort / (1e7 * costs.size + 5e8), 0.1, 1))
        cores = driver.controls.workers if driver.budget.seconds else 1
        self._breeder_share = min(_BREEDING, 1 / cores)  # it runs on one core
        population = affordable_population(costs, 0.75 * self._breeder_share * effort)
        self._breeder = new_breeding(self._walker(), population) if population else None
        self._tours = 1 if population else math.ceil(parameters.tour_anchors * plenty)
        self._tour_share = _BRED_TOUR_SHARE if population else _TOUR_SHARE
        self._weights = _anchor_weights(costs, self._tours, math.ceil(parameters.anchors * plenty))
        count, helpers = len(self._weights), range(math.ceil(_HELPERS * plenty))
        self._donors = Donors(
            stops=np.zeros((count, costs.size), np.int16), size=np.zeros(count, np.int32)
        )
        self._anchors = [self._anchor(at) for at in range(count)]
        self._roamers = [self._roamer() for _ in helpers]
        self._fillers = [new_filling(self._walker()) for _ in helpers]

    def _walker(self) -> Walker:
        self._hired += 1
        search = self._driver.search
        return new_walker(search.costs, search.archive, seeded(self._driver.seed, self._hired))

    def _anchor(self, at: int) -> Roaming:
        wants_tour = at < self._tours
        run = new_annealing(self._walker(), self._donors, DEEP if wants_tour else SHALLOW)
        costs = run.walker.costs
        run.walker.aim.weight, run.walker.aim.assignment = self._weights[at], costs.least_assignment
        run.first_donor = 0 if wants_tour else max(at - _DONOR_REACH, 0)
        last_donor = min(max(at, self._tours - 1) + _DONOR_REACH, len(self._weights) - 1)
        run.donor_count = last_donor + 1 - run.first_donor
        run.graft_rate, run.front_rate = self._parameters.graft_rate, 0.1
        start_from(run, costs.fixed, len(costs.fixed), UNLIMITED)
        return Roaming(run=run, anchor_weights=self._weights, temperature=0, is_busy=True)

    def _roamer(self) -> Roaming:
        run = new_annealing(self._walker(), self._donors, SHALLOW)
        run.graft_rate, run.front_rate = self._parameters.graft_rate, 0.8
        run.walker.is_curious = True
        return Roaming(
            run=run, anchor_weights=self._weights, temperature=self._parameters.temperature
        )

    def start_from_front(self) -> None:
        """Give each anchor the member of the front that is best under its weight."""
        front = self._driver.search.archive
        (ring, assignment), slots = member_points(front).T, member_slots(front)
        for anchor, weight in zip(self._anchors, self._weights, strict=True):
            slot = slots[np.argmin(weight * ring + assignment)]
            start_from(anchor.run, front.pool.nodes[slot], int(front.pool.size[slot]), UNLIMITED)

    def jobs(self, progress: float) -> list[Job]:
        """The next round."""
        breeder, effort = self._breeder, self._round_effort
        if breeder is not None and has_converged(breeder):
            best = breeder.walker.tour  # all are about as short by now
            start_from(self._anchors[0].run, best.order, best.size, UNLIMITED)
            breeder = self._breeder = None
        if breeder is None:
            return self._walker_jobs(progress, effort)
        breeding = Job(breeder.walker, breed, breeder, int(self._breeder_share * effort))
        return [breeding, *self._walker_jobs(progress, effort - breeding.effort)]

    def _walker_jobs(self, progress: float, effort: float) -> list[Job]:
        if self._driver.search.archive.size == 0:  # only anchors can start from nothing
            return self._anchor_jobs(effort, 1.0)
        anchoring, filling = (
            effort * float(np.interp(progress, _PROGRESS, shares))
            for shares in (_ANCHORING, _FILLING)
        )
        jobs = self._filler_jobs(filling)
        if len(jobs) < len(self._fillers):  # the front has settled; only roamers still add to it
            anchoring = min(anchoring, _ANCHORING[-1] * effort)
        jobs += self._anchor_jobs(anchoring, max(1 - 2 * progress, 0.1))
        roaming = (effort - sum(job.effort for job in jobs)) / len(self._roamers)
        return jobs + [Job(each.run.walker, roam, each, int(roaming)) for each in self._roamers]

    def _anchor_jobs(self, effort: float, warmth: float) -> list[Job]:
        runs = [anchor.run for anchor in self._anchors]
        for at, run in enumerate(runs):
            accepted = run.walker.accepted
            self._donors.stops[at, : accepted.size] = accepted.order[: accepted.size]
            self._donors.size[at] = accepted.size
            run.temperature = warmth * self._parameters.temperature
        shares = np.sqrt([run.walker.tour.size for run in runs[self._tours :]])
        shares = np.append(
            [self._tour_share / self._tours] * self._tours,
            (1 - self._tour_share) * shares / shares.sum(),
        )
        return [
            Job(anchor.run.walker, roam, anchor, int(share * effort))
            for anchor, share in zip(self._anchors, shares, strict=True)
        ]

    def _filler_jobs(self, effort: float) -> list[Job]:
        search, fillers = self._driver.search, self._fillers
        slots = most_promising(
            search.archive,
            1 + int(effort / (50 * (search.costs.size + search.costs.places))),
            self._rng,
        )
        for at, each in enumerate(fillers):
            each.slots, each.taken = slots[at :: len(fillers)].copy(), 0
        busy = [each for each in fillers if len(each.slots) or each.nodes_left]
        return [Job(each.walker, fill, each, int(effort / len(fillers))) for each in busy]


def _anchor_weights(costs: Costs, tours: int, others: int) -> Float64s:
    """By rising weight: for the least assignment cost, for the rest, and for the shortest ring."""
    if costs.is_listed:  # around the slope from one end of the front to the other
        slope = max(costs.most_assignment - costs.least_assignment, 1) / max(
            greedy_length(costs), 1
        )
        spread = geometric(0.3 / math.sqrt(costs.size), 20, others) * slope
    else:  # where both costs are distances, 0.5 keeps every node, and n / 2 keeps none
        legs = costs.ring[costs.depot, : costs.size]
        slope = max(costs.most_assignment, 1) / max(
            legs[legs < costs.ring_limit].mean() * costs.size, 1
        )
        spread = geometric(0.55, max(costs.size / 4, 1), others) * slope
    is_covering = costs.is_listed or len(costs.fixed) > 1
    shortest = np.full(math.ceil(others / 8) * is_covering, 1e3 * spread[-1])
    return np.concatenate([np.full(tours, _TOUR_WEIGHT), spread, shortest])
