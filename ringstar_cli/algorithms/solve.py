"""One search, from an instance to a front."""

from dataclasses import dataclass
from functools import cache
from time import perf_counter, time
from typing import Any

import numpy as np

from ringstar_cli.algorithms.registry import Algorithm
from ringstar_cli.algorithms.running.budget import Budget, format_duration
from ringstar_cli.algorithms.running.clock import processor_clock
from ringstar_cli.algorithms.running.driver import Controls, Driver
from ringstar_cli.algorithms.running.parameters import Parameters
from ringstar_cli.algorithms.running.trace import reference_point
from ringstar_cli.errors import NoRingFoundError
from ringstar_cli.kernels.costs import costs_of, traits_of
from ringstar_cli.kernels.export import export_front
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.runtime.compiler import announcing_compilation
from ringstar_cli.kernels.search import new_search
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.rules import ANY, FEWEST, Rules

KEYED_ARCHIVE_BYTES = 750_000_000
PLAIN_ARCHIVE_BYTES = 500_000_000


@dataclass(frozen=True)
class Outcome:
    """What a search found and what it cost."""

    front: Front
    evaluations: int
    started: float  # seconds since the epoch
    elapsed_seconds: float
    cpu_seconds: float
    interrupted: bool
    thinned: bool
    statistics: dict[str, Any]  # the algorithm's own, such as `ibmols_launches`
    trace: list[tuple[float, int, float]]
    trace_seconds: float
    clock_notes: str | None = None  # what time and Ctrl-C decided, if anything


def solve(
    instance: Instance,
    algorithm: Algorithm,
    parameters: Parameters,
    budget: Budget,
    seed: int,
    controls: Controls | None = None,
) -> Outcome:
    """Run one search. Compilation and the cost tables come before the clock starts."""
    compile_kernels(algorithm, parameters, instance)
    return _search(instance, algorithm, parameters, budget, seed, controls or Controls())


def compile_kernels(
    algorithm: Algorithm, parameters: Parameters, instance: Instance | None = None
) -> None:
    """Compile or load all that an algorithm calls on such an instance, or on a plain one."""
    _warm_up(algorithm, parameters, _toy_like(instance))
    if instance and hasattr(algorithm.module, "prepare"):
        with announcing_compilation():
            algorithm.module.prepare(instance)


def _toy_like(instance: Instance | None) -> Instance:
    """A small instance for which the same kernels are compiled."""
    if instance is None:
        return _toy(False, False, False)
    return _toy(*traits_of(instance), instance.rules.is_fleet)


@cache
def _toy(is_one_way: bool, is_listed: bool, is_fleet: bool) -> Instance:
    sites = np.random.default_rng(0).integers(100, size=(9, 2)).astype(float)
    rules = Rules(
        end=ANY if is_one_way else None,
        max_walk=1000 if is_listed else None,
        capacity=3 if is_fleet else None,
        vehicles=FEWEST if is_fleet else None,
    )
    return Instance("toy", tuple("abcdefghi"), metric="EUC_2D", coordinates=sites, rules=rules)


@cache
def _warm_up(algorithm: Algorithm, parameters: Parameters, toy: Instance) -> None:
    """Run briefly, which calls every kernel."""
    budget = Budget(evaluations=20_000)
    with announcing_compilation():
        _search(toy, algorithm, parameters, budget, 0, Controls())


def _search(
    instance: Instance,
    algorithm: Algorithm,
    parameters: Parameters,
    budget: Budget,
    seed: int,
    controls: Controls,
) -> Outcome:
    search = new_search(costs_of(instance), seeded(seed), algorithm.keyed)
    memory = KEYED_ARCHIVE_BYTES if algorithm.keyed else PLAIN_ARCHIVE_BYTES
    run = algorithm.module.run
    cpu_clock = processor_clock(controls.workers)
    reference_point(search.costs)  # before any clock starts; the trace finds it in the cache
    started, wall_start, cpu_start = time(), perf_counter(), cpu_clock()
    driver = Driver(instance, search, budget, seed, controls, memory)
    statistics = run(driver, parameters)
    elapsed, cpu_seconds = perf_counter() - wall_start, cpu_clock() - cpu_start
    interrupted, clock_notes = driver.close()
    if search.archive.size == 0:
        raise _nothing_found(instance, format_duration(elapsed) if interrupted else str(budget))
    return Outcome(
        front=export_front(instance, search.costs, search.archive),
        evaluations=search.meter.evaluations,
        started=started,
        elapsed_seconds=elapsed,
        cpu_seconds=cpu_seconds,
        interrupted=interrupted,
        thinned=driver.thinned,
        statistics=statistics or {},
        trace=driver.trace.rows,
        trace_seconds=driver.trace.seconds_spent,
        clock_notes=clock_notes,
    )


def _nothing_found(instance: Instance, spent: str) -> NoRingFoundError:
    kind, advice = "ring", "loosen a rule, or let the exact solver decide"
    if instance.rules.is_fleet:
        kind, advice = "plan", "allow more vehicles, or loosen another rule"
    return NoRingFoundError(
        f"{instance.name}: the search found no {kind} that keeps the rules in {spent}. One may "
        f"still exist: search for longer, {advice}."
    )
