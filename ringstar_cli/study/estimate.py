"""How long runs will take."""

import heapq
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.store import Job
from ringstar_cli.study.executor import task_of

GUESSED_OFFER_RATE = 50_000  # of an outside solver, per second
_PROBE = Budget(seconds=0.03)
_OVERHEAD_SECONDS = 0.005  # per run, for its files


def job_seconds(jobs: Sequence[Job], instances: Mapping[str, Instance]) -> list[float]:
    """Each job's duration. An evaluation budget is timed by a short run, so it is a rough guess."""
    per_evaluation: dict[tuple[str, str], float] = {}
    seconds = []
    for job in jobs:
        budget, key = job.arm.budget, (job.arm.instance, job.arm.algorithm)
        if job.arm.solver:  # only its runs may start it
            per_evaluation[key] = 1 / GUESSED_OFFER_RATE
        if budget.seconds is None and key not in per_evaluation:
            _, record = replace(task_of(job, instances), budget=_PROBE).run(Controls())
            per_evaluation[key] = record["elapsed_seconds"] / record["evaluations"]
        seconds.append(_OVERHEAD_SECONDS + (budget.seconds or budget.amount * per_evaluation[key]))
    return seconds


def wall_seconds(seconds: Sequence[float], workers: int) -> float:
    """When the last job ends, if each goes to the first free worker."""
    free_at = [0.0] * max(1, min(workers, len(seconds)))
    for duration in seconds:
        heapq.heapreplace(free_at, free_at[0] + duration)
    return max(free_at)
