"""A run: both ends of the front, a draft if there are many places, and then rounds of the crew."""

import numpy as np

from ringstar_cli.algorithms.pils.breeding import breed, is_worth_breeding, new_breeding
from ringstar_cli.algorithms.pils.crew import Crew, Parameters
from ringstar_cli.algorithms.pils.drafting import adopt, draft_costs, drafter
from ringstar_cli.algorithms.pils.fleet.strategy import prepare_fleet, run_fleet
from ringstar_cli.algorithms.pils.rounds import offer_rings, run_round
from ringstar_cli.algorithms.pils.walker import new_walker
from ringstar_cli.algorithms.running.driver import Driver
from ringstar_cli.kernels.archive import new_archive
from ringstar_cli.kernels.costs import costs_of
from ringstar_cli.kernels.pool import new_pool
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.problem.instance import Instance


def prepare(instance: Instance) -> None:
    """Compile and tabulate what only a large instance needs."""
    if instance.rules.is_fleet:
        prepare_fleet(instance)
        return
    costs = costs_of(instance)
    draft_costs(instance)
    if is_worth_breeding(costs):
        walker = new_walker(costs, new_archive(new_pool(costs, keyed=False)), seeded(0))
        breed(new_breeding(walker, 2))  # it has no room for finds, so it returns at once


def run(driver: Driver, parameters: Parameters) -> dict[str, int]:
    """Search until the budget ends."""
    if driver.instance.rules.is_fleet:
        return run_fleet(driver)
    _offer_both_ends(driver)
    crew = Crew(driver, parameters)
    if draft := drafter(driver):
        _offer_both_ends(draft)
        _work(draft, Crew(draft, parameters))
        if adopt(driver, draft):
            crew.start_from_front()
    _work(driver, crew)
    return {}


def _offer_both_ends(driver: Driver) -> None:
    """The fewest stops and a nearest-neighbour tour, so that any budget gives a whole front."""
    costs = driver.search.costs
    ends = costs.usable[np.isin(costs.usable, costs.fixed)], costs.usable
    allowed = [stops for stops in ends if len(stops) <= costs.max_stops]
    offer_rings(driver, allowed[: driver.budget.evaluations])
    driver.observe()


def _work(driver: Driver, crew: Crew) -> None:
    while not driver.finished():
        run_round(driver, crew.jobs(driver.spent() / driver.budget.amount))
