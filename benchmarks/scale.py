"""`make bench-scale`: which share of the paper's running times does the paper's work here.

Table 14 says how often PCS launched IBMOLS, and SEEA ran one step before each launch, so IBMOLS had
the rest of the budget. This script makes as many launches, and sets their cost against that time.
"""

import argparse
import math
from statistics import median
from time import thread_time

import numpy as np

from ringstar_cli.algorithms.paper import pcs
from ringstar_cli.algorithms.paper.seea import advance_seea
from ringstar_cli.algorithms.registry import ALGORITHMS
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls, Driver
from ringstar_cli.algorithms.solve import KEYED_ARCHIVE_BYTES
from ringstar_cli.assessment.published import paper_outcomes
from ringstar_cli.config.settings import Config
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from ringstar_cli.kernels.costs import costs_of
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.search import new_search
from ringstar_cli.problem.instance import Instance
from ringstar_cli.tasks.machine import cpu_model
from ringstar_cli.workflows.load import load

ENDLESS = Budget(evaluations=10**15)


class TimedCooperation(pcs.Cooperation):
    """PCS whose steps go by CPU time, so that a busy machine does not shorten them."""

    def evolve_for(self, seconds: float) -> None:
        """Run SEEA for one step."""
        until = thread_time() + seconds
        while thread_time() < until:
            self._driver.run(advance_seea, self._seea, 200)


def cost_of_launches(instance: Instance, launches: float, step: float, seed: int) -> list[float]:
    """The evaluations and CPU seconds inside IBMOLS. The budget cuts the last launch in half."""
    parameters = Config().parameters(ALGORITHMS["pcs"], instance.name, instance.size)
    assert isinstance(parameters, pcs.Parameters)
    search = new_search(costs_of(instance), seeded(seed), keyed=True)
    driver = Driver(instance, search, ENDLESS, seed, Controls(), KEYED_ARCHIVE_BYTES)
    hybrid, costs = TimedCooperation(driver, parameters), [(0.0, 0.0)]
    for _ in range(math.ceil(launches - 0.5)):
        hybrid.evolve_for(step)
        evaluations, start = search.meter.evaluations, thread_time()
        hybrid.intensify()
        costs.append((search.meter.evaluations - evaluations, thread_time() - start))
    totals = np.cumsum(costs, axis=0).T
    return [float(np.interp(launches - 0.5, range(len(costs)), each)) for each in totals]


def measure(name: str, seeds: int, assumed: float) -> float:
    """Print one instance's row, and return its scale."""
    instance = load(name).unrounded()
    budget = Config().seconds(name, instance.size)
    launches = float(paper_outcomes()["table14"][name]["pcs"])
    step = pcs.step_length(Budget(seconds=budget, time_scale=1), 0.005)
    then = budget - launches * step
    runs = [cost_of_launches(instance, launches, step * assumed, seed) for seed in range(seeds)]
    evaluations, now = np.mean(runs, axis=0)
    print(
        f"| {name} | {launches:.2f} | {then:,.0f} | {evaluations / 1e6:,.1f} "
        f"| {evaluations / then:,.0f} | {now:.3f} | {now / then:.4f} |",
        flush=True,
    )
    return float(now / then)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", nargs="+", default=list(INSTANCE_SIZES))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--assumed", type=float, default=0.002, help="the scale of SEEA's steps")
    arguments = parser.parse_args()
    cost_of_launches(load("eil51"), 1, 0.001, 0)  # compiles
    print(f"{cpu_model()}; means of {arguments.seeds} seeds\n")
    print(
        "| Instance | Launches | Seconds in IBMOLS, 2008 | Million evaluations "
        "| A second, 2008 | Seconds here | Scale |\n|---" + "|--:" * 6 + "|"
    )
    scales = [measure(name, arguments.seeds, arguments.assumed) for name in arguments.instances]
    print(f"\nMedian scale: {median(scales):.4f}")
