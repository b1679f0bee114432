"""Making the missing runs of batches, or saying how long that would take."""

import logging
import os
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path

from ringstar_cli.algorithms.outside.solver import OutsideSolver
from ringstar_cli.algorithms.running.budget import WALL, format_duration
from ringstar_cli.config.settings import load_config
from ringstar_cli.errors import plural
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.batch import Batch
from ringstar_cli.storage.provenance import COMMANDS, keep_command, keep_source
from ringstar_cli.storage.stamp import forget_published
from ringstar_cli.storage.store import Job, check_distances, missing_jobs, save_instance
from ringstar_cli.study.estimate import job_seconds, wall_seconds
from ringstar_cli.study.executor import execute, task_of
from ringstar_cli.study.plan import Planner
from ringstar_cli.tasks.machine import usable_cores
from ringstar_cli.tasks.workers.choice import open_workers
from ringstar_cli.tasks.workers.local import LocalWorkers
from ringstar_cli.tasks.workers.work import Workers
from ringstar_cli.workflows.batch_options import BatchOptions
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched

log = logging.getLogger(__name__)


@dataclass
class Tally:
    """What became of the runs that were wanted."""

    runs: int
    missing: int
    estimated_seconds: float
    plan: str  # all that in a sentence
    failed: list[str] = field(default_factory=list)


def planner_of(
    options: BatchOptions, instances: Sequence[Instance], solvers: Sequence[OutsideSolver] = ()
) -> Planner:
    """The planner that the options describe, at their lowest budget."""
    config = load_config(options.config or [], [instance.name for instance in instances], solvers)
    return Planner(config, int(options.runs), options.rungs[0], clock=options.clock)


def joined_with_stored(batches: Sequence[Batch], instances: Sequence[Instance]) -> list[Batch]:
    """Batches with what their folders already hold, unless that is not comparable."""
    for home in {Path(os.path.normpath(each.folder / each.store)).parent for each in batches}:
        check_distances(home, instances)
    return [batch.joined_with_stored() for batch in batches]


def run_missing(
    batches: Sequence[Batch],
    instances: Sequence[Instance],
    options: BatchOptions,
    on_progress: OnProgress = unwatched,
    solvers: Sequence[OutsideSolver] = (),
) -> tuple[list[Batch], Tally]:
    """Make the missing runs. Returns the batches joined with what their folders held before.

    A dry run only counts and estimates, and writes nothing.
    """
    joined = joined_with_stored(batches, instances)
    on_progress(Progress("Planning"))
    jobs, total = missing_jobs(batches)
    by_name = {instance.name: instance for instance in instances}
    outside = {solver.name: solver for solver in solvers}
    with _workers(options) if jobs else open_workers() as workers:
        if isinstance(workers, LocalWorkers) and not options.dry_run:
            workers.start(len(jobs), preload=execute.__module__)
        seconds = job_seconds(jobs, by_name)
        tally = _tally(seconds, total, workers.count)
        if options.dry_run:
            return joined, tally
        log.info("%s", tally.plan)
        for batch in joined:
            if jobs:
                forget_published(batch)
            batch.save()
            _keep_provenance(batch, solvers, jobs)
        for folder, name in {
            batch.instance_folder(arm): arm.instance for batch in batches for arm in batch.arms
        }.items():
            save_instance(folder, by_name[name])
        if isinstance(workers, LocalWorkers):
            for job in {job.folder.parent: job for job in jobs}.values():
                replace(task_of(job, by_name), solver=outside.get(job.arm.algorithm)).compile()
        if jobs:
            _follow(execute(jobs, by_name, solvers, workers), jobs, seconds, tally, on_progress)
    return joined, tally


def _keep_provenance(batch: Batch, solvers: Sequence[OutsideSolver], jobs: Sequence[Job]) -> None:
    if jobs or not (batch.folder / COMMANDS).exists():
        keep_command(batch.folder)
    used = {arm.solver for arm in batch.arms}
    for solver in solvers:
        if solver.code.digest in used:
            keep_source(batch.folder, solver.name, solver.code.digest, solver.code.texts)


def _follow(
    endings: Iterable[tuple[Job, str]],
    jobs: Sequence[Job],
    seconds: Sequence[float | None],
    tally: Tally,
    on_progress: OnProgress,
) -> None:
    known = [each for each in seconds if each is not None]
    is_timed = len(known) == len(jobs)
    weights = known if is_timed else [1.0] * len(jobs)
    total, expected = sum(weights), tally.estimated_seconds if is_timed else None
    shares = {job.folder: weight / total for job, weight in zip(jobs, weights, strict=True)}
    ended, kept, done = 0, 0, 0.0

    def report() -> None:
        detail = f"{ended:,} of {len(jobs):,} runs"
        on_progress(Progress("Running", min(done, 1.0), detail, expected))

    report()
    try:
        for job, failure in endings:
            ended, kept, done = ended + 1, kept + (not failure), done + shares[job.folder]
            tally.failed += [f"{job}: {failure}"] if failure else []
            report()
    except (KeyboardInterrupt, OSError):
        log.info(
            "Stopped after %s, which are kept. The same command does the rest.", plural(kept, "run")
        )
        raise


def _workers(options: BatchOptions) -> closing[Workers]:
    is_on_the_wall_clock = options.evaluations is None and options.clock == WALL
    if (options.workers or 1) > usable_cores() and is_on_the_wall_clock:
        log.warning(
            "%d workers share %s, so each run gets less CPU than its budget.",
            options.workers,
            plural(usable_cores(), "core"),
        )
    return open_workers(options.workers, options.scheduler)


def _tally(seconds: Sequence[float | None], total: int, workers: int) -> Tally:
    known = [each for each in seconds if each is not None]
    missing, wall = len(seconds), wall_seconds(known, workers)
    reused = f" ({total - missing:,} more are already there)" if total > missing else ""
    plan = f"{plural(missing, 'run')} to make{reused}"
    time = (
        f"{format_duration(sum(known))} of core time, about {format_duration(wall)} on "
        f"{plural(workers, 'worker')}"
    )
    if len(known) == missing:
        plan += f": {time}."
    else:
        plan += (
            f". The time of {missing - len(known):,} is not known, as your solver has made no run "
            "like them yet."
        )
        if known:
            plan += f" The others take {time}."
    if not missing:
        plan = f"Nothing to do: all {total:,} runs are there." if total else "No run is needed."
    return Tally(total, missing, wall, plan)
