"""A run for a fleet: rounds of the crew and, for the fewest vehicles, of scouts that try fewer."""

from ringstar_cli.algorithms.pils.fleet.anchors import is_widespread, shortest_weight
from ringstar_cli.algorithms.pils.fleet.annealing import Annealing, anneal, new_annealing
from ringstar_cli.algorithms.pils.fleet.crew import Crew
from ringstar_cli.algorithms.pils.fleet.limits import limits_of
from ringstar_cli.algorithms.pils.fleet.planner import new_planner
from ringstar_cli.algorithms.pils.fleet.sweeping import new_sweeping, sweep
from ringstar_cli.algorithms.pils.rounds import Job, run_round
from ringstar_cli.algorithms.pils.walker import new_walker
from ringstar_cli.algorithms.running.driver import Driver
from ringstar_cli.kernels.archive import new_archive
from ringstar_cli.kernels.costs import costs_of
from ringstar_cli.kernels.pool import new_pool
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.rules import FEWEST

_SCOUTING_ENDS = 0.4  # of the budget
_SCOUTING = 0.6  # the scouts' share until then
_SCOUT_TEMPERATURE = 0.2


def prepare_fleet(instance: Instance) -> None:
    """Tabulate the limits, and compile what only a large instance needs."""
    costs, limits = costs_of(instance), limits_of(instance)
    if is_widespread(costs, limits):
        walker = new_walker(costs, new_archive(new_pool(costs, keyed=False)), seeded(0))
        run = new_annealing(new_planner(walker, limits, 1), 0.0)
        sweep(new_sweeping(run))  # it has no room for finds, so it returns at once


def run_fleet(driver: Driver) -> dict[str, int]:
    """Search until the budget ends. For the fewest vehicles, returns how many that came to."""
    instance, crew, scouts = driver.instance, Crew(driver), list[Annealing]()
    wants_fewest = instance.rules.vehicles == FEWEST
    least = limits_of(instance).least_routes if wants_fewest else crew.vehicles
    while not driver.finished():
        progress, effort, jobs = driver.spent() / driver.budget.amount, crew.round_effort, []
        if scouts and progress < _SCOUTING_ENDS:
            share = int(_SCOUTING * effort / len(scouts))
            jobs = [Job(run.planner.walker, anneal, run, share) for run in scouts]
        run_round(driver, jobs + crew.jobs(progress, effort - sum(job.effort for job in jobs)))
        if crew.vehicles > least:
            scouts = _spare_vehicles(crew, scouts, least, shortest_weight(driver.search.costs))
    return {"vehicles": crew.vehicles} if wants_fewest else {}


def _spare_vehicles(
    crew: Crew, scouts: list[Annealing], least: int, weight: float
) -> list[Annealing]:
    """After the first plan, and after any with fewer routes, begin again with new scouts.

    One tries a vehicle fewer, and others go halfway and all the way to the least there can be.
    """
    best = min([*crew.runs, *scouts], key=lambda run: run.fewest_routes)
    if best.fewest_routes > crew.vehicles or (scouts and best.fewest_routes == crew.vehicles):
        return scouts
    vehicles, plan = max(best.fewest_routes, least), best.leanest[: best.leanest_size].copy()
    crew.begin_again(vehicles, plan)
    counts = sorted({least, (least + vehicles) // 2, vehicles - 1}) if vehicles > least else []
    scouts = [crew.hire(weight) for _ in counts]
    for run, count in zip(scouts, counts, strict=True):
        run.planner.vehicles, run.temperature = count, _SCOUT_TEMPERATURE
        crew.start(run, plan)
    return scouts
