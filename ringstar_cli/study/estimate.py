"""How long runs will take."""

import heapq
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.errors import InputError
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.run_folder import open_run, run_folders
from ringstar_cli.storage.store import Job
from ringstar_cli.study.executor import task_of

_PROBE = Budget(seconds=0.03)
_OVERHEAD_SECONDS = 0.005  # per run, for its files


def job_seconds(jobs: Sequence[Job], instances: Mapping[str, Instance]) -> list[float | None]:
    """Each job's duration, roughly. Of an outside solver's evaluations it may not be known."""
    paces: dict[tuple[str, str], float | None] = {}  # seconds per evaluation
    seconds: list[float | None] = []
    for job in jobs:
        budget, key = job.arm.budget, (job.arm.instance, job.arm.algorithm)
        if budget.seconds is not None:
            seconds.append(_OVERHEAD_SECONDS + budget.seconds)
            continue
        if key not in paces:
            paces[key] = _stored_pace(job) if job.arm.solver else _probed_pace(job, instances)
        pace = paces[key]
        seconds.append(None if pace is None else _OVERHEAD_SECONDS + budget.amount * pace)
    return seconds


def _probed_pace(job: Job, instances: Mapping[str, Instance]) -> float:
    _, record = replace(task_of(job, instances), budget=_PROBE).run(Controls())
    return float(record["elapsed_seconds"] / record["evaluations"])


def _stored_pace(job: Job) -> float | None:
    """Only its runs may start an outside solver. It may also stop long before its budget."""
    for folder in run_folders(job.folder.parent):
        with suppress(InputError, KeyError):
            record = open_run(folder).record
            return (
                float(record["setup_seconds"] + record["elapsed_seconds"]) / job.arm.budget.amount
            )
    return None


def wall_seconds(seconds: Sequence[float], workers: int) -> float:
    """When the last job ends, if each goes to the first free worker."""
    free_at = [0.0] * max(1, min(workers, len(seconds)))
    for duration in seconds:
        heapq.heapreplace(free_at, free_at[0] + duration)
    return max(free_at)
