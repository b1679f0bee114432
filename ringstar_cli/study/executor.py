"""Making the missing runs of a batch."""

import logging
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from threading import Event

from ringstar_cli.algorithms.outside.solver import OutsideSolver
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.arm import Arm
from ringstar_cli.storage.run_folder import RunFiles
from ringstar_cli.storage.store import Job, save_run
from ringstar_cli.tasks.task import Task
from ringstar_cli.tasks.workers.work import Failure, Shared, Workers

log = logging.getLogger(__name__)

_OURS = Shared("no solver", None)


def task_of(job: Job, instances: Mapping[str, Instance]) -> Task:
    """The task of a job, without any outside solver's code."""
    arm = job.arm
    return Task(instances[arm.instance], arm.algorithm, arm.parameters, arm.budget, job.seed)


def _make_run(
    arm: Arm, seed: int, instance: Instance, solver: OutsideSolver | None, stop: Event
) -> RunFiles:
    task = Task(instance, arm.algorithm, arm.parameters, arm.budget, seed, solver)
    return task.files(Controls(stop=stop))


def execute(
    jobs: Sequence[Job],
    instances: Mapping[str, Instance],
    solvers: Sequence[OutsideSolver],
    workers: Workers,
) -> Iterator[tuple[Job, str]]:
    """Run jobs and store each result as it comes. Yields each job, with why it failed if so.

    A job whose worker died is tried once more. Only this process writes.
    """
    queue, retried, causes = deque(range(len(jobs))), set(), set()
    shared = {name: Shared("instance", instance) for name, instance in instances.items()}
    outside = {solver.name: Shared(f"solver {solver.name}", solver) for solver in solvers}

    def fill() -> None:
        while queue and workers.has_room():
            ticket = queue.popleft()
            arm, seed = jobs[ticket].arm, jobs[ticket].seed
            solver = outside.get(arm.algorithm, _OURS)
            workers.submit(ticket, partial(_make_run, arm, seed), shared[arm.instance], solver)

    unfinished = len(jobs)
    while unfinished:
        fill()
        replies = workers.collect()
        fill()  # before writing, so that no core waits for the disk
        for ticket, reply in replies:
            job, cause = jobs[ticket], ""
            if not isinstance(reply, Failure):
                save_run(job.folder, reply)
            elif reply.worker_died and ticket not in retried:
                log.warning("The run of %s starts again: %s.", job, reply.cause)
                retried.add(ticket)
                queue.appendleft(ticket)
                continue
            else:
                cause = reply.cause
                said = cause.splitlines()[0] if cause in causes else cause
                log.warning("The run of %s failed: %s", job, said)
                causes.add(cause)
            unfinished -= 1
            yield job, cause
