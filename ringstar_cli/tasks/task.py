"""One run to make, and making it."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from ringstar_cli.algorithms.outside.solver import OutsideSolver
from ringstar_cli.algorithms.registry import ALGORITHMS, Algorithm
from ringstar_cli.algorithms.running.budget import WALL, Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.algorithms.running.memory import THINNING_RULE
from ringstar_cli.algorithms.solve import Outcome, compile_kernels, solve
from ringstar_cli.config.contender import Contender
from ringstar_cli.config.settings import Config
from ringstar_cli.problem.candidates import Candidates, candidates_of
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.run_folder import RunFiles, run_files
from ringstar_cli.tasks.machine import cpu_model, versions
from ringstar_cli.tasks.processor import processor_facts


@dataclass(frozen=True)
class Task:
    """All that a worker needs; it reads no file."""

    instance: Instance
    algorithm: str
    parameters: dict[str, Any]
    budget: Budget
    seed: int
    solver: OutsideSolver | None = None  # unless the algorithm is one of ours

    @property
    def _candidates(self) -> Candidates:
        return candidates_of(self.instance)

    def compile(self) -> None:
        """Have the kernels ready."""
        processor_facts()
        if self.solver is None:
            algorithm = ALGORITHMS[self.algorithm]
            compile_kernels(
                algorithm, algorithm.module.Parameters(**self.parameters), self._candidates.instance
            )
        else:
            from ringstar_cli.algorithms.outside.run import compile_referee

            compile_referee(self._candidates.instance)

    def _search(self, controls: Controls, more_follow: bool) -> Outcome:
        instance, conditions = self._candidates.instance, (self.budget, self.seed, controls)
        if self.solver is None:
            algorithm = ALGORITHMS[self.algorithm]
            parameters = algorithm.module.Parameters(**self.parameters)
            return solve(instance, algorithm, parameters, *conditions)
        from ringstar_cli.algorithms.outside.run import solve_outside
        from ringstar_cli.tasks.workers.hosting import solve_hosted

        if self.solver.in_place:
            return solve_outside(instance, self.solver.code, self.parameters, *conditions)
        return solve_hosted(instance, self.solver, self.parameters, *conditions, more_follow)

    def run(self, controls: Controls, more_follow: bool = False) -> tuple[Front, dict[str, Any]]:
        """Search, and return the front with the record for `run.json`."""
        instance, outcome = self.instance, self._search(controls, more_follow)
        started = datetime.fromtimestamp(outcome.started, UTC)
        return self._candidates.front(outcome.front), {
            "instance": instance.name,
            "instance_checksum": instance.checksum,
            "nodes": instance.size,
            "depot": instance.depot,
            "distances": instance.distances,
            "algorithm": self.algorithm,
            "parameters": self.parameters,
            "budget": self.budget.stored(),
            "seed": self.seed,
            "workers": controls.workers,
            "evaluations": outcome.evaluations,
            "elapsed_seconds": outcome.elapsed_seconds,
            "cpu_seconds": outcome.cpu_seconds,
            "started": started.isoformat(),
            "finished": (started + timedelta(seconds=outcome.elapsed_seconds)).isoformat(),
            "interrupted": outcome.interrupted,
            "thinned": THINNING_RULE if outcome.thinned else False,
            **outcome.statistics,
            **({"clock_notes": outcome.clock_notes} if outcome.clock_notes else {}),
            "cpu_model": cpu_model(),
            "cpu": processor_facts(),
            "versions": versions(),
            "trace": dict(
                zip(
                    ("seconds", "evaluations", "hypervolume"),
                    zip(*outcome.trace, strict=True),
                    strict=True,
                )
            ),
            "trace_seconds": outcome.trace_seconds,
        }

    def files(self, controls: Controls | None = None) -> RunFiles:
        """Search, as one run of many, and return the contents of the run's folder."""
        return run_files(*self.run(controls or Controls(), more_follow=True))


def default_seconds(size: int) -> float:
    """The budget of a single search that was given none: it grows with the instance."""
    return float(min(max(1, round(size / 20)), 60))


def single_task(
    instance: Instance,
    algorithm: Algorithm | Contender,
    config: Config,
    overrides: dict[str, Any],
    budget: Budget | None,
    seed: int,
    clock: str = WALL,
) -> Task:
    """A search outside any batch. Without a budget it takes the user's configured one, or ours."""
    if isinstance(algorithm, Contender):
        overrides, algorithm = algorithm.settings | overrides, algorithm.algorithm
    algorithm.check_instance(instance)
    seconds = config.user.budgets.get(instance.name.casefold(), default_seconds(instance.size))
    parameters = config.parameters(algorithm, instance.name, instance.size, overrides)
    solver = algorithm if isinstance(algorithm, OutsideSolver) else None
    algorithm.check_clock(clock)
    budget = (budget or Budget(seconds=seconds)).on(clock)
    return Task(instance, algorithm.name, parameters.model_dump(), budget, seed, solver)
