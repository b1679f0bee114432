"""Who searches for a fleet's plans, and for what share of the budget.

As for one ring, anchors keep one weight each, roamers start afresh from members of the front, and
fillers run Pareto local search. Each anchor cools in as many cycles as the budget allows.
"""

from dataclasses import dataclass

import numpy as np

from ringstar_cli.algorithms.pils.filling import most_promising
from ringstar_cli.algorithms.pils.fleet.anchors import Course, courses, has_trade_off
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
from ringstar_cli.algorithms.pils.fleet.sweeping import Sweeping, new_sweeping, sweep
from ringstar_cli.algorithms.pils.rounds import Job, affordable_effort, merge_finds
from ringstar_cli.algorithms.pils.walker import SLOTS_PER_STEP, new_walker
from ringstar_cli.algorithms.running.driver import Driver
from ringstar_cli.algorithms.running.memory import make_room
from ringstar_cli.kernels.archive import clear, member_points, member_slots
from ringstar_cli.kernels.meter import UNLIMITED
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.runtime.state import Int16s

_STEP_EFFORT, _STEP_EFFORT_PER_SITE = 2500, 10  # whichever is more; a large table misses the cache
_ROUNDS, _ROUND_EFFORT = 1000, (1e6, 3e8)
_HELPERS = 4  # roamers, and as many fillers
_MOST_CYCLES = 80
_RESTART_RATE = 0.3  # of the cycles
_STOP_RATE = 0.6
_ANCHORING_ENDS = 0.85  # of the budget; the helpers have the rest
_HELPING = 0.45  # their share until then, once a cycle has ended
_FILLING = 0.4  # of the helpers' effort, at most
_FILLER_PRICE = 50.0  # of an excess: so high that a filler avoids any
_FEWEST_TRIPS, _SHORTEST_TRIP = 150, 200  # of the roamers; steps


@dataclass
class Anchor:
    """An annealing on its course."""

    run: Annealing
    course: Course
    cycles: int
    sweeping: Sweeping
    cycle: int = 0
    is_sweeping: bool = False  # from then on

    def job(self, phase: float, effort: float) -> Job:
        """Its turn at some share of a cycle, given the effort of all anchors."""
        walker, share = self.run.planner.walker, int(self.course.share * effort)
        walker.aim.weight = self.course.weight(phase)
        self.is_sweeping |= self.course.is_regional and phase > self.course.cooling
        if self.is_sweeping:
            return Job(walker, sweep, self.sweeping, share)
        self.run.temperature = self.course.temperature(phase)
        return Job(walker, anneal, self.run, share)


class Crew:
    """All planners of a run."""

    def __init__(self, driver: Driver) -> None:
        self._driver, self._hired = driver, 0
        self._limits, self._rng = limits_of(driver.instance), np.random.default_rng(driver.seed)
        self.vehicles = driver.instance.most_routes
        costs = driver.search.costs
        self._step_effort = max(_STEP_EFFORT, _STEP_EFFORT_PER_SITE * costs.size)
        effort = affordable_effort(driver, self._step_effort)
        self.round_effort = float(np.clip(effort / _ROUNDS, *_ROUND_EFFORT))
        self._steps = effort / self._step_effort
        cores = driver.controls.workers if driver.budget.seconds else 1
        self._anchors = list(map(self._anchor, courses(costs, self._limits, self._steps, cores)))
        helpers = _HELPERS if has_trade_off(costs) else 0
        trip = max(int(self._steps / _FEWEST_TRIPS), _SHORTEST_TRIP)
        self._roamers = [Roaming(run=self.hire(), longest_trip=trip) for _ in range(helpers)]
        self._fillers = [self._filler() for _ in range(helpers)]

    @property
    def runs(self) -> list[Annealing]:
        """The annealings of all its planners."""
        members: list[Anchor | Roaming | Filling] = [*self._anchors, *self._roamers, *self._fillers]
        return [each.run for each in members]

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
            anchor.sweeping.kept_size = 0

    def _anchor(self, course: Course) -> Anchor:
        run, walks = self.hire(course.weights[0]), self._driver.search.costs.walks
        nearest = np.unique(walks.choice[walks.first_choice[:-1]])
        self.start(run, nearest[self._rng.random(len(nearest)) < course.nearness], has_routes=False)
        cycle_steps = course.cycle_steps * max(run.planner.plan.call_count, 1)
        cycles = int(np.clip(course.share * self._steps / cycle_steps, 1, _MOST_CYCLES))
        return Anchor(run, course, cycles, new_sweeping(run))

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
        if anchoring * self._anchors[0].cycles < 1:
            return self._anchor_jobs(anchoring, effort)
        helping = _HELPING * effort
        return self._anchor_jobs(anchoring, effort - helping) + self._helper_jobs(helping)

    def _anchor_jobs(self, anchoring: float, effort: float) -> list[Job]:
        jobs = []
        for anchor in self._anchors:
            cycle, phase = divmod(anchoring * anchor.cycles, 1)
            if cycle > anchor.cycle and self._rng.random() < _RESTART_RATE:
                self._start_from_front(anchor.run)
            anchor.cycle = int(cycle)
            jobs.append(anchor.job(phase, effort))
        return jobs

    def _start_from_front(self, run: Annealing) -> None:
        """From the member that is best under its weight, if there is any."""
        front = self._driver.search.archive
        if front.size > 0:
            ring, assignment = member_points(front).T
            slot = member_slots(front)[np.argmin(run.planner.walker.aim.weight * ring + assignment)]
            self.start(run, front.pool.nodes[slot, : front.pool.size[slot]].copy())

    def _helper_jobs(self, effort: float) -> list[Job]:
        search, fillers, filling = self._driver.search, self._fillers, _FILLING * effort
        per_member = self._step_effort * STEPS_PER_STOP * len(search.costs.usable)
        slots = most_promising(search.archive, len(fillers) + int(filling / per_member), self._rng)
        for at, each in enumerate(fillers):
            each.slots, each.taken = slots[at :: len(fillers)].copy(), 0
        busy = [each for each in fillers if len(each.slots) or each.run.steps_left]
        jobs = [Job(it.run.planner.walker, fill, it, int(filling / len(fillers))) for it in busy]
        roaming = int((effort - sum(job.effort for job in jobs)) / len(self._roamers))
        return jobs + [Job(it.run.planner.walker, roam, it, roaming) for it in self._roamers]
