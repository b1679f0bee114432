"""Who searches for a fleet's plans, and for what share of the budget.

As for one ring, anchors keep one weight each, roamers start afresh from members of the front, and
fillers run Pareto local search. Each anchor cools in as many cycles as the budget allows.
"""

from dataclasses import dataclass

import numpy as np

from ringstar_cli.algorithms.pils.filling import most_promising
from ringstar_cli.algorithms.pils.fleet.annealing import (
    Annealing,
    anneal,
    new_annealing,
    start_from,
)
from ringstar_cli.algorithms.pils.fleet.filling import STEPS_PER_STOP, Filling, fill
from ringstar_cli.algorithms.pils.fleet.limits import limits_of
from ringstar_cli.algorithms.pils.fleet.planner import new_planner
from ringstar_cli.algorithms.pils.fleet.roaming import Roaming, roam
from ringstar_cli.algorithms.pils.rounds import Job, affordable_effort, merge_finds
from ringstar_cli.algorithms.pils.walker import SLOTS_PER_STEP, new_walker
from ringstar_cli.algorithms.pils.weights import geometric
from ringstar_cli.algorithms.running.driver import Driver
from ringstar_cli.algorithms.running.memory import make_room
from ringstar_cli.kernels.archive import clear, member_points, member_slots
from ringstar_cli.kernels.costs import Costs, greedy_length
from ringstar_cli.kernels.meter import UNLIMITED
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.runtime.state import Float64s, Int16s

_STEP_EFFORT = 2500
_ROUNDS, _ROUND_EFFORT = 1000, (1e6, 3e8)
_ANCHORS, _FEWEST_ANCHORS, _HELPERS = 10, 3, 4  # helpers are roamers, and as many fillers
_STEPS_PER_ANCHOR = 20  # at least, per usable stop
_WEIGHTS, _SHORTEST_WEIGHT = (0.05, 20), 1e4  # times the slope from end to end of the front
_SHORT_END_SHARE = 0.35  # of the anchors' effort
_CYCLE_STEPS = 3000  # per call: a cycle gains less from more steps than a new cycle does
_LONE_CYCLE_STEPS = 30_000  # the same where the front is one point
_MOST_CYCLES = 80
_HOT, _COLD = 0.3, 0.003  # in mean legs
_RESTART_RATE = 0.3  # of the cycles
_STOP_RATE = 0.6
_ANCHORING_ENDS = 0.8  # of the budget; the helpers have the rest
_HELPING = 0.3  # their share until then, once a cycle has ended
_FILLING = 0.4  # of the helpers' effort, at most
_FILLER_PRICE = 50.0  # of an excess: so high that a filler avoids any
_FEWEST_TRIPS, _SHORTEST_TRIP = 1000, 200  # of the roamers; steps


@dataclass
class Anchor:
    """An annealing with one weight."""

    run: Annealing
    share: float  # of the anchors' effort
    cycles: int
    cycle: int = 0


class Crew:
    """All planners of a run."""

    def __init__(self, driver: Driver) -> None:
        self._driver, self._hired = driver, 0
        self._limits, self._rng = limits_of(driver.instance), np.random.default_rng(driver.seed)
        self.vehicles = driver.instance.most_routes
        costs, effort = driver.search.costs, affordable_effort(driver, _STEP_EFFORT)
        self.round_effort = float(np.clip(effort / _ROUNDS, *_ROUND_EFFORT))
        self._steps = effort / _STEP_EFFORT
        if costs.least_assignment < costs.most_assignment:
            affordable = self._steps / (_STEPS_PER_ANCHOR * len(costs.usable))
            count, helpers = int(np.clip(affordable, _FEWEST_ANCHORS, _ANCHORS)), _HELPERS
            self._anchors = self._anchors_along(_anchor_weights(costs, count))
        else:
            count, helpers = driver.controls.workers if driver.budget.seconds else 1, 0
            self._anchors = [self._anchor(1, 1 / count, 0, _LONE_CYCLE_STEPS) for _ in range(count)]
        trip = max(int(self._steps / _FEWEST_TRIPS), _SHORTEST_TRIP)
        self._roamers = [Roaming(run=self.hire(), longest_trip=trip) for _ in range(helpers)]
        self._fillers = [self._filler() for _ in range(helpers)]

    @property
    def runs(self) -> list[Annealing]:
        """The annealings of all its planners."""
        return [each.run for each in (*self._anchors, *self._roamers, *self._fillers)]

    @property
    def shortest_weight(self) -> float:
        """The weight that asks for the short end of the front."""
        return self._anchors[-1].run.planner.walker.aim.weight

    def hire(self, weight: float = 1.0) -> Annealing:
        """A new annealing with no plan yet."""
        self._hired += 1
        search = self._driver.search
        walker = new_walker(search.costs, search.archive, seeded(self._driver.seed, self._hired))
        walker.aim.weight, walker.aim.assignment = weight, search.costs.least_assignment
        planner = new_planner(walker, self._limits, self.vehicles)
        return new_annealing(planner, _STOP_RATE if self._limits.is_free.any() else 0.0)

    def start(self, run: Annealing, nodes: Int16s, has_routes: bool = True) -> None:
        """Give an annealing a plan, or the stops for one, and as many steps as it can take."""
        make_room([run.planner.walker.finds], SLOTS_PER_STEP, 0)
        start_from(run, nodes, len(nodes), has_routes)
        run.steps_left = UNLIMITED
        merge_finds(self._driver, run.planner.walker)

    def begin_again(self, vehicles: int, plan: Int16s) -> None:
        """Drop the front, and go on from a plan with no more routes than this."""
        clear(self._driver.search.archive)
        self.vehicles = vehicles
        for run in self.runs:
            run.planner.vehicles, run.steps_left = vehicles, 0
        for anchor in self._anchors:
            self.start(anchor.run, plan)

    def _anchors_along(self, weights: Float64s) -> list[Anchor]:
        """The lower its weight, the more places an anchor starts with at their nearest stop."""
        shares = [(1 - _SHORT_END_SHARE) / (len(weights) - 1)] * (len(weights) - 1)
        nearness = np.linspace(1, -0.5, len(weights))
        settings = zip(weights, [*shares, _SHORT_END_SHARE], nearness, strict=True)
        return [self._anchor(weight, share, near, _CYCLE_STEPS) for weight, share, near in settings]

    def _anchor(self, weight: float, share: float, nearness: float, cycle_steps: int) -> Anchor:
        run, walks = self.hire(weight), self._driver.search.costs.walks
        nearest = np.unique(walks.choice[walks.first_choice[:-1]])
        self.start(run, nearest[self._rng.random(len(nearest)) < nearness], has_routes=False)
        cycles = share * self._steps / (cycle_steps * max(run.planner.plan.call_count, 1))
        return Anchor(run, share, int(np.clip(cycles, 1, _MOST_CYCLES)))

    def _filler(self) -> Filling:
        run = self.hire()
        run.stays, run.stop_rate = True, 1.0
        run.planner.load_price = run.planner.time_price = _FILLER_PRICE
        return Filling(run=run, slots=np.zeros(0, np.int32))

    def jobs(self, progress: float, effort: float) -> list[Job]:
        """The next round."""
        anchoring = progress / _ANCHORING_ENDS if self._roamers else progress
        if not self._roamers or self._driver.search.archive.size == 0:
            return self._anchor_jobs(anchoring, effort)
        if anchoring >= 1:
            return self._helper_jobs(effort)
        if anchoring * self._anchors[-1].cycles < 1:
            return self._anchor_jobs(anchoring, effort)
        helping = _HELPING * effort
        return self._anchor_jobs(anchoring, effort - helping) + self._helper_jobs(helping)

    def _anchor_jobs(self, anchoring: float, effort: float) -> list[Job]:
        for anchor in self._anchors:
            cycle, phase = divmod(anchoring * anchor.cycles, 1)
            anchor.run.temperature = _HOT * (_COLD / _HOT) ** phase
            if cycle > anchor.cycle and self._rng.random() < _RESTART_RATE:
                self._start_from_front(anchor.run)
            anchor.cycle = int(cycle)
        return [
            Job(each.run.planner.walker, anneal, each.run, int(each.share * effort))
            for each in self._anchors
        ]

    def _start_from_front(self, run: Annealing) -> None:
        """From the member that is best under its weight, if there is any."""
        front = self._driver.search.archive
        if front.size > 0:
            ring, assignment = member_points(front).T
            slot = member_slots(front)[np.argmin(run.planner.walker.aim.weight * ring + assignment)]
            self.start(run, front.pool.nodes[slot, : front.pool.size[slot]].copy())

    def _helper_jobs(self, effort: float) -> list[Job]:
        search, fillers, filling = self._driver.search, self._fillers, _FILLING * effort
        per_member = _STEP_EFFORT * STEPS_PER_STOP * len(search.costs.usable)
        slots = most_promising(search.archive, len(fillers) + int(filling / per_member), self._rng)
        for at, each in enumerate(fillers):
            each.slots, each.taken = slots[at :: len(fillers)].copy(), 0
        busy = [each for each in fillers if len(each.slots) or each.run.steps_left]
        jobs = [Job(it.run.planner.walker, fill, it, int(filling / len(fillers))) for it in busy]
        roaming = int((effort - sum(job.effort for job in jobs)) / len(self._roamers))
        return jobs + [Job(it.run.planner.walker, roam, it, roaming) for it in self._roamers]


def _anchor_weights(costs: Costs, count: int) -> Float64s:
    """By rising weight, the last for the short end."""
    slope = (costs.most_assignment - costs.least_assignment) / max(greedy_length(costs), 1)
    return slope * np.append(geometric(*_WEIGHTS, count - 1), _SHORTEST_WEIGHT)
