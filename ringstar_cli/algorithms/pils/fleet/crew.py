"""Who searches for a fleet's plans, and for what share of the budget.

As for one ring, anchors keep one weight each, and roamers start from members of the front. The
anchors cool in one or more cycles. For the fewest vehicles, scouts first try to do with fewer.
"""

import math
from collections.abc import Callable

import numpy as np

from ringstar_cli.algorithms.pils.fleet.annealing import (
    Annealing,
    anneal,
    new_annealing,
    roam,
    start_from,
)
from ringstar_cli.algorithms.pils.fleet.limits import limits_of
from ringstar_cli.algorithms.pils.fleet.planner import new_planner
from ringstar_cli.algorithms.pils.rounds import Job, affordable_effort, merge_finds, run_round
from ringstar_cli.algorithms.pils.walker import SLOTS_PER_STEP, new_walker
from ringstar_cli.algorithms.pils.weights import geometric
from ringstar_cli.algorithms.running.driver import Driver
from ringstar_cli.algorithms.running.memory import make_room
from ringstar_cli.kernels.archive import clear, member_points, member_slots
from ringstar_cli.kernels.costs import Costs, greedy_length
from ringstar_cli.kernels.meter import UNLIMITED
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.runtime.state import Float64s, Int16s
from ringstar_cli.problem.feasibility import usable_stops
from ringstar_cli.problem.fleet_feasibility import least_vehicles
from ringstar_cli.problem.rules import FEWEST

_STEP_EFFORT = 2500
_ROUNDS = 400
_ANCHORS, _ROAMERS = 16, 4
_CYCLE_STEPS = 1500  # per usable stop: a cycle of cooling gains little from more
_MOST_CYCLES = 12
_HOT, _COLD = 0.5, 0.01  # in mean legs
_STOP_RATE = 0.6
_SHORT_END_SHARE = 0.25  # of the anchors' effort
_ANCHORING_ENDS = 0.8  # of the budget; the roamers have the rest
_ROAMING = 0.3  # their share until then, once a cycle has ended
_SCOUTING_ENDS, _SCOUTING = 0.4, 0.6
_SCOUT_TEMPERATURE = 0.2


def run_fleet(driver: Driver) -> dict[str, int]:
    """Search until the budget ends. For the fewest vehicles, returns how many that came to."""
    crew = Crew(driver)
    while not driver.finished():
        run_round(driver, crew.jobs(driver.spent() / driver.budget.amount))
        crew.spare_vehicles()
    return {"vehicles": crew.vehicles} if driver.instance.rules.vehicles == FEWEST else {}


class Crew:
    """All planners of a run."""

    def __init__(self, driver: Driver) -> None:
        instance, costs = driver.instance, driver.search.costs
        self._driver, self._hired, self._cycle = driver, 0, 0
        self._limits, self._rng = limits_of(instance), np.random.default_rng(driver.seed)
        self.vehicles = instance.most_routes
        self._least_vehicles = self.vehicles
        if instance.rules.vehicles == FEWEST:
            self._least_vehicles = least_vehicles(instance, usable_stops(instance))
        effort = affordable_effort(driver, _STEP_EFFORT)
        self._round_effort = float(np.clip(effort / _ROUNDS, 1e6, 3e8))
        cycles = effort / (_STEP_EFFORT * _CYCLE_STEPS * len(costs.usable))  # that it buys in all
        self._has_trade_off = costs.least_assignment < costs.most_assignment
        if self._has_trade_off:
            self._weights = _anchor_weights(costs, int(np.clip(4 * math.sqrt(cycles), 3, _ANCHORS)))
            self._cycles = int(np.clip(cycles / len(self._weights), 1, _MOST_CYCLES))
        else:
            cores = driver.controls.workers if driver.budget.seconds else 1
            self._weights = np.ones(cores)
            self._cycles = int(np.clip(cycles / cores / 30, 1, _MOST_CYCLES))
        self._anchors = [self._anchor(at) for at in range(len(self._weights))]
        self._roamers = [self._annealing() for _ in range(_ROAMERS if self._has_trade_off else 0)]
        self._scouts: list[Annealing] = []

    def _annealing(self, weight: float = 1.0) -> Annealing:
        self._hired += 1
        search = self._driver.search
        walker = new_walker(search.costs, search.archive, seeded(self._driver.seed, self._hired))
        walker.aim.weight, walker.aim.assignment = weight, search.costs.least_assignment
        planner = new_planner(walker, self._limits, self.vehicles)
        return new_annealing(planner, _STOP_RATE if self._limits.is_free.any() else 0.0)

    def _anchor(self, at: int) -> Annealing:
        """The lower its weight, the more places start with their nearest stop."""
        run, walks = self._annealing(self._weights[at]), self._driver.search.costs.walks
        nearest = np.unique(walks.choice[walks.first_choice[:-1]])
        stops = nearest[self._rng.random(len(nearest)) >= 1.5 * at / len(self._weights)]
        self._start(run, stops, has_routes=False)
        return run

    def _start(self, run: Annealing, nodes: Int16s, has_routes: bool = True) -> None:
        make_room([run.planner.walker.finds], SLOTS_PER_STEP, 0)
        start_from(run, nodes, len(nodes), has_routes)
        run.steps_left = UNLIMITED
        merge_finds(self._driver, run.planner.walker)

    def jobs(self, progress: float) -> list[Job]:
        """The next round."""
        effort, jobs = self._round_effort, []
        if self._scouts and progress < _SCOUTING_ENDS:
            jobs = _jobs(anneal, self._scouts, np.ones(len(self._scouts)), _SCOUTING * effort)
            effort *= 1 - _SCOUTING
        cycles = self._cycles * progress / (_ANCHORING_ENDS if self._roamers else 1)
        roaming = 0.0
        if self._roamers and self._driver.search.archive.size > 0:
            roaming = 1.0 if cycles >= self._cycles else _ROAMING if cycles >= 1 else 0.0
        if roaming < 1:
            jobs += self._anchor_jobs(cycles, (1 - roaming) * effort)
        if roaming > 0:
            jobs += _jobs(roam, self._roamers, np.ones(_ROAMERS), roaming * effort)
        return jobs

    def _anchor_jobs(self, cycles: float, effort: float) -> list[Job]:
        for run in self._anchors:
            run.temperature = _HOT * (_COLD / _HOT) ** (cycles % 1)
        if int(cycles) > self._cycle:
            self._cycle = int(cycles)
            self._restart_some()
        shares = np.ones(len(self._anchors))
        if self._has_trade_off:
            shares[-1] = max(1, _SHORT_END_SHARE / (1 - _SHORT_END_SHARE) * (len(shares) - 1))
        return _jobs(anneal, self._anchors, shares, effort)

    def _restart_some(self) -> None:
        """Half of the anchors take the member of the front that is best under their weight."""
        front = self._driver.search.archive
        for run, weight in zip(self._anchors, self._weights, strict=True):
            if front.size > 0 and self._rng.random() < 0.5:
                ring, assignment = member_points(front).T
                slot = member_slots(front)[np.argmin(weight * ring + assignment)]
                self._start(run, front.pool.nodes[slot, : front.pool.size[slot]].copy())

    def spare_vehicles(self) -> None:
        """If the fewest are wanted and a plan with fewer was found, begin the front again."""
        if self.vehicles == self._least_vehicles:
            return
        runs = [*self._anchors, *self._roamers, *self._scouts]
        best = min(runs, key=lambda run: run.fewest_routes)
        if best.fewest_routes > self.vehicles - (1 if self._scouts else 0):
            return
        self.vehicles = max(best.fewest_routes, self._least_vehicles)
        plan = best.leanest[: best.leanest_size].copy()
        clear(self._driver.search.archive)
        for run in [*self._anchors, *self._roamers]:
            run.planner.vehicles = self.vehicles
        for run in self._anchors:
            self._start(run, plan)
        for run in self._roamers:
            run.steps_left = 0
        self._send_scouts(plan)

    def _send_scouts(self, plan: Int16s) -> None:
        """One tries a vehicle fewer, and others go halfway or all the way to the least possible."""
        least, spare = self._least_vehicles, self.vehicles - self._least_vehicles
        counts = sorted({least, least + spare // 2, self.vehicles - 1}) if spare else []
        self._scouts = [self._annealing(self._weights[-1]) for _ in counts]
        for run, count in zip(self._scouts, counts, strict=True):
            run.planner.vehicles, run.temperature = count, _SCOUT_TEMPERATURE
            self._start(run, plan)


def _jobs(
    advance: Callable[[Annealing], bool | None],
    runs: list[Annealing],
    shares: Float64s,
    effort: float,
) -> list[Job]:
    efforts = (effort * shares / shares.sum()).astype(int).tolist()
    return [
        Job(run.planner.walker, advance, run, it) for run, it in zip(runs, efforts, strict=True)
    ]


def _anchor_weights(costs: Costs, count: int) -> Float64s:
    """By rising weight, around the slope from one end of the front to the other; then its end."""
    slope = (costs.most_assignment - costs.least_assignment) / max(greedy_length(costs), 1)
    return slope * np.append(geometric(0.02, 10, count - 1), 1e4)
