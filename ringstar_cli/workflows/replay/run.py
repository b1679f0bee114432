"""Replaying the runs of a folder, and comparing what comes out with what was stored."""

import logging
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from ringstar_cli.algorithms.outside.solver import OutsideSolver
from ringstar_cli.algorithms.running.budget import format_duration
from ringstar_cli.errors import InputError, plural, unknown
from ringstar_cli.tasks.processor import rounding_digest
from ringstar_cli.tasks.replay import Remade, has_other_code, obstacle, remake, task_of
from ringstar_cli.tasks.workers.choice import open_workers
from ringstar_cli.tasks.workers.work import Failure, Shared, attempt
from ringstar_cli.workflows.batch_options import BatchOptions
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched
from ringstar_cli.workflows.replay.copies import copies_in
from ringstar_cli.workflows.replay.originals import Original, find_originals
from ringstar_cli.workflows.replay.outcome import Replay
from ringstar_cli.workflows.replay.selection import Selection

log = logging.getLogger(__name__)

_OURS = Shared("no solver", None)
_DAMAGE = (KeyError, TypeError, ValueError, AttributeError)  # what a malformed record raises


@dataclass(frozen=True)
class _Job:
    place: Path
    original: Original
    instance: Shared
    solver: Shared
    seconds: float  # that the run took


def replay(
    source: Path,
    selection: Selection,
    solvers: Sequence[OutsideSolver] = (),
    out: Path | None = None,
    workers: int | None = None,
    on_progress: OnProgress = unwatched,
) -> Replay:
    """Make the selected runs again. With `out`, write those that agree."""
    BatchOptions(workers=workers)  # which checks them
    on_progress(Progress("Reading"))
    originals = find_originals(source)
    runs, outside = selection.filtered(originals.runs), {each.name: each for each in solvers}
    _check_solvers(outside, originals.runs)
    outcome = Replay(differing=originals.damaged, folder=out)
    with copies_in(out, source, originals) if out else nullcontext() as copies:
        places = selection.sampled(_replayable(runs, outside, outcome))
        on_progress(Progress("Preparing the kernels"))
        jobs = _jobs({place: runs[place] for place in places}, outside, outcome)
        for job, reply in _replies(jobs, workers, copies is not None, on_progress):
            if has_other_code(job.original.record, outside):
                outcome.other_code.append(job.original.name)
            if _judge(job.original, reply, outcome) and copies and isinstance(reply, Remade):
                copies.add(job.place, job.instance.value, reply.files)
    return outcome


def _check_solvers(outside: Mapping[str, OutsideSolver], runs: Mapping[Path, Original]) -> None:
    names = {run.record["algorithm"] for run in runs.values() if run.record.get("solver")}
    for name in outside:
        if name not in names:
            raise unknown("outside solver", name, sorted(names), "Among these runs")


def _replayable(
    runs: Mapping[Path, Original], outside: Mapping[str, OutsideSolver], outcome: Replay
) -> list[Path]:
    """The runs that can be replayed. The outcome is told of the others."""
    places = []
    for place, run in runs.items():
        try:
            if reason := obstacle(run.record, outside):
                outcome.skipped.setdefault(reason, []).append(run.name)
            else:
                places.append(place)
        except _DAMAGE as error:
            outcome.differing[run.name] = _damage(error)
    return places


def _jobs(
    runs: Mapping[Path, Original], outside: Mapping[str, OutsideSolver], outcome: Replay
) -> list[_Job]:
    """Read each instance once, and compile here what the workers would otherwise all compile."""
    solvers = {name: Shared(f"solver {name}", solver) for name, solver in outside.items()}
    instances, compiled, jobs = dict[tuple[str, str], Shared](), set(), []
    for place, run in runs.items():
        record = run.record
        try:
            key = record["instance"], record["instance_checksum"]
            if key not in instances:
                instances[key] = Shared("instance", run.instance())
            solver = solvers[record["algorithm"]] if record.get("solver") else _OURS
            if (key, record["algorithm"]) not in compiled:
                task_of(record, instances[key].value, solver.value).compile()
                compiled.add((key, record["algorithm"]))
            jobs.append(_Job(place, run, instances[key], solver, float(record["elapsed_seconds"])))
        except _DAMAGE as error:
            outcome.differing[run.name] = _damage(error)
    return jobs


def _damage(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error).rstrip(".")
    return f"its record is damaged ({type(error).__name__}: {str(error).splitlines()[0]})"


def _replies(
    jobs: Sequence[_Job], workers: int | None, with_files: bool, on_progress: OnProgress
) -> Iterator[tuple[_Job, Remade | Failure]]:
    """Each job with its result, as they end."""
    total, done = sum(job.seconds for job in jobs) or 1.0, 0.0
    if jobs:
        log.info("Replaying %s, which took %s.", plural(len(jobs), "run"), format_duration(total))
    if len(jobs) == 1:
        replies = _in_this_process(jobs, with_files, on_progress)
    elif workers == 1:
        replies = _in_this_process(jobs, with_files, unwatched)
    else:
        replies = _on_workers(jobs, with_files, workers)
    on_progress(Progress("Replaying", 0.0))
    for ended, (job, reply) in enumerate(replies, 1):
        done += job.seconds
        on_progress(Progress("Replaying", min(done / total, 1), f"{ended:,} of {len(jobs):,} runs"))
        yield job, reply


def _in_this_process(
    jobs: Sequence[_Job], with_files: bool, on_progress: OnProgress
) -> Iterator[tuple[_Job, Remade | Failure]]:
    def on_share(share: float) -> None:
        on_progress(Progress("Replaying", share))

    for job in jobs:
        work = partial(remake, job.original.record, with_files, on_progress=on_share)
        yield job, attempt(work, (job.instance.value, job.solver.value), Event())


def _on_workers(
    jobs: Sequence[_Job], with_files: bool, count: int | None
) -> Iterator[tuple[_Job, Remade | Failure]]:
    waiting, unfinished = deque(enumerate(jobs)), len(jobs)
    with open_workers(count) as workers:
        while unfinished:
            while waiting and workers.has_room():
                ticket, job = waiting.popleft()
                work = partial(remake, job.original.record, with_files)
                workers.submit(ticket, work, job.instance, job.solver)
            for ticket, reply in workers.collect():
                unfinished -= 1
                yield jobs[ticket], reply


def _judge(run: Original, reply: Remade | Failure, outcome: Replay) -> bool:
    """Enter a run in the outcome. True if its replay agrees with it."""
    try:
        digest = run.front_digest()
        fault = reply.cause if isinstance(reply, Failure) else _difference(run, digest, reply)
    except _DAMAGE as error:
        digest, fault = None, _damage(error)
    if fault:
        outcome.differing[run.name] = fault.rstrip(".") + _possible_cause(run.record)
    elif digest:
        outcome.same.append(run.name)
    else:
        outcome.same_size.append(run.name)
    return not fault


def _difference(run: Original, digest: str | None, remade: Remade) -> str | None:
    record = run.record
    if remade.front_size != record["front_size"]:
        return f"the replay found {plural(remade.front_size, 'ring')}, not {record['front_size']:,}"
    if digest not in (None, remade.front_digest):
        return "the replay found as many rings, but other ones"
    if remade.evaluations != record["evaluations"]:
        return f"the replay took {remade.evaluations:,} evaluations, not {record['evaluations']:,}"
    return None


def _possible_cause(record: Mapping[str, Any]) -> str:
    """A sentence to add to a run's fault, if something is known to lead to one."""
    if record.get("solver"):
        return ". An outside solver repeats itself only if neither time nor budget steers it"
    if record.get("cpu", {}).get("rounding") not in (None, rounding_digest()):
        return ". This machine's C library rounds exp or log otherwise than the run's did"
    return ""
