"""`make bench-seea`: whether a slower SEEA explains where our study differs from the paper's.

Every budget is a count of evaluations, so the results are the same on any machine under any load.
"""

import argparse
import math
from itertools import pairwise
from pathlib import Path
from time import thread_time
from typing import NamedTuple

import numpy as np

from benchmarks.common import run_parts, seeds_of
from ringstar_cli.algorithms.paper import pcs
from ringstar_cli.algorithms.paper.operators.local_search import (
    advance_local_search,
    end_step,
    new_local_search,
)
from ringstar_cli.algorithms.paper.seea import advance_seea, new_seea
from ringstar_cli.algorithms.registry import ALGORITHMS, title_of
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls, Driver
from ringstar_cli.algorithms.solve import KEYED_ARCHIVE_BYTES, compile_kernels, solve
from ringstar_cli.assessment.assess import Assessment, assess
from ringstar_cli.assessment.samples import Sample
from ringstar_cli.assessment.significance import INDICATORS, LEVEL, mann_whitney
from ringstar_cli.config.settings import Config
from ringstar_cli.kernels.costs import costs_of
from ringstar_cli.kernels.export import export_front
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.search import new_search
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.report.study.batch_figures import Figures
from ringstar_cli.report.study.batch_tables import MARKS
from ringstar_cli.workflows.load import load

SLOWDOWN = 8
SLOW_SEEA, SLOW_PCS = "slow SEEA", "PCS with slow SEEA"
STRETCHES = 5  # equal parts of the best front's range of ring costs
ENDLESS = Budget(evaluations=10**15)


class Effort(NamedTuple):
    """What timed runs did at scale 0.002: median evaluations, and PCS's mean launches."""

    ibmols: int
    seea: int
    pcs: int
    launches: float


# From the study that was published with ringstar 0.2
EFFORTS = {
    "bier127": Effort(ibmols=17_636_134, seea=1_276_594, pcs=14_322_118, launches=10.35),
    "kroA150": Effort(ibmols=27_521_677, seea=2_013_877, pcs=18_877_533, launches=27.55),
    "kroA200": Effort(ibmols=46_011_792, seea=2_832_008, pcs=34_112_322, launches=30.95),
}


class Run(NamedTuple):
    """A front, and the processor time that it would have taken with so slow a SEEA."""

    points: Floats
    cpu_seconds: float
    launches: int = 0


def plain_run(instance: Instance, name: str, evaluations: int, seed: int, slowdown: int = 1) -> Run:
    """A stand-alone algorithm, which is slowed by giving it fewer evaluations."""
    parameters = Config().parameters(ALGORITHMS[name], instance.name, instance.size)
    budget = Budget(evaluations=evaluations // slowdown)
    outcome = solve(instance, ALGORITHMS[name], parameters, budget, seed)
    return Run(outcome.front.points, outcome.cpu_seconds * slowdown)


def pcs_run(instance: Instance, effort: Effort, seed: int, slowdown: int = 1) -> Run:
    """PCS on a clock that charges each part's evaluations what they cost in the timed runs."""
    parameters = Config().parameters(ALGORITHMS["pcs"], instance.name, instance.size)
    assert isinstance(parameters, pcs.Parameters)
    compile_kernels(ALGORITHMS["pcs"], parameters)
    seea_share = effort.launches * parameters.step
    # The evaluations that each part would make in the whole budget
    seea_rate = effort.seea / slowdown
    ibmols_rate = (effort.pcs - seea_share * effort.seea) / (1 - seea_share)

    search = new_search(costs_of(instance), seeded(seed), keyed=True)
    driver = Driver(instance, search, ENDLESS, seed, Controls(), KEYED_ARCHIVE_BYTES)
    seea = new_seea(search, parameters)
    local = new_local_search(driver, parameters, parameters.ibmols_population, noise=0)
    left, cpu_seconds, launches = 1.0, 0.0, 0  # `left` is a share of the budget
    while left > 0:
        start = thread_time()
        driver.run(advance_seea, seea, math.ceil(min(parameters.step, left) * seea_rate))
        cpu_seconds += (thread_time() - start) * slowdown
        left -= parameters.step
        if left > 0:
            start, before = thread_time(), search.meter.evaluations
            driver.run(advance_local_search, local, math.ceil(left * ibmols_rate))
            end_step(search, local)
            cpu_seconds += thread_time() - start
            left -= (search.meter.evaluations - before) / ibmols_rate
            launches += 1
    return Run(export_front(instance, search.costs, search.archive).points, cpu_seconds, launches)


def assessed(name: str, runs_by_seed: list[dict[str, Run]]) -> Assessment:
    """All runs on one reference set."""
    return assess(
        [
            Sample(name, label, seed, run.points.view)
            for seed, runs in enumerate(runs_by_seed, start=1)
            for label, run in runs.items()
        ]
    )


def mark_of(ours: Floats, theirs: Floats) -> str:
    """Whether our values are significantly smaller, larger, or neither."""
    p_value, _ = mann_whitney(ours, theirs)
    if p_value < LEVEL:
        return MARKS["better"]
    return MARKS["worse"] if 1 - p_value < LEVEL else MARKS["equal"]


def against_ibmols(assessment: Assessment, name: str, label: str) -> str:
    """For each indicator, a label's median over that of I-IBMOLS, and the test between them."""
    cells = []
    for indicator in INDICATORS:
        test = assessment.tests[name, indicator, label, "ibmols"]
        ratio = assessment.ratio(name, indicator, label, "ibmols")
        p_value = min(test.p_value, 1 - test.p_value)
        cells.append(f"{ratio:.2f} {MARKS[test.outcome]} (p = {p_value:.1g})")
    return " | ".join(cells)


def figure_8(arguments: argparse.Namespace) -> None:
    """SEEA's distance from the best front of bier127 over I-IBMOLS's, from short rings to long."""
    name = "bier127"
    instance, effort = load(name).unrounded(), EFFORTS[name]
    runs_by_seed = [
        {
            "ibmols": plain_run(instance, "ibmols", effort.ibmols, seed),
            "seea": plain_run(instance, "seea", effort.seea, seed),
            SLOW_SEEA: plain_run(instance, "seea", effort.seea, seed, SLOWDOWN),
        }
        for seed in seeds_of(arguments)
    ]
    assessment = assessed(name, runs_by_seed)
    result = assessment.instances[name]
    ring_costs = result.targets[:, 0]
    edges = np.linspace(ring_costs[0], ring_costs[-1], STRETCHES + 1)
    stretches = [(low <= ring_costs) & (ring_costs <= high) for low, high in pairwise(edges)]
    print("| Ring costs up to |", " | ".join(f"{edge:,.0f}" for edge in edges[1:]), "|")
    rival = result.curves["ibmols"]
    for label in ("seea", SLOW_SEEA):
        own, surfaces, single_runs = result.curves[label], [], []
        for stretch in stretches:
            surface = own.surface_shifts[stretch].mean() / rival.surface_shifts[stretch].mean()
            surfaces.append(f"{surface:.2f}")
            ours, theirs = (each.run_shifts[:, stretch].mean(axis=1) for each in (own, rival))
            single_runs.append(f"{np.median(ours) / np.median(theirs):.2f} {mark_of(ours, theirs)}")
        print(f"| {title_of(label)}, 90% surface |", " | ".join(surfaces), "|")
        print(f"| {title_of(label)}, median run |", " | ".join(single_runs), "|")
        print(f"  whole front, by both indicators: {against_ibmols(assessment, name, label)}")
    if arguments.figure:
        Figures(assessment).attainment(name, assessment.labels).save(arguments.figure)


def hybrids(arguments: argparse.Namespace) -> None:
    """Medians over I-IBMOLS's. Processor time near 1 shows that the budgets are fair."""
    print("| Instance | Algorithm | Hypervolume | Epsilon | Launches | Processor time |")
    for name in ("kroA150", "kroA200"):
        instance, effort = load(name).unrounded(), EFFORTS[name]
        runs_by_seed = [
            {
                "ibmols": plain_run(instance, "ibmols", effort.ibmols, seed),
                "pcs": pcs_run(instance, effort, seed),
                SLOW_PCS: pcs_run(instance, effort, seed, SLOWDOWN),
                SLOW_SEEA: plain_run(instance, "seea", effort.seea, seed, SLOWDOWN),
            }
            for seed in seeds_of(arguments)
        ]
        assessment = assessed(name, runs_by_seed)
        for label in ("pcs", SLOW_PCS, SLOW_SEEA):
            launches = np.mean([runs[label].launches for runs in runs_by_seed])
            shares = [runs[label].cpu_seconds / runs["ibmols"].cpu_seconds for runs in runs_by_seed]
            print(
                f"| {name} | {title_of(label)} | {against_ibmols(assessment, name, label)} "
                f"| {launches:.1f} | {np.median(shares):.2f} |",
                flush=True,
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--figure", type=Path, metavar="DIR", help="draw Figure 8 into this folder")
    run_parts({"figure8": figure_8, "hybrids": hybrids}, parser)
