"""One search, and its folder."""

import logging
from pathlib import Path
from threading import Event

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.assessment.fairness import is_starved, solver_warnings
from ringstar_cli.errors import plural
from ringstar_cli.planning.run import Run, loop_record
from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.wording import size_text
from ringstar_cli.report.ring.driving import warn_of_u_turns
from ringstar_cli.report.ring.painter import Painter
from ringstar_cli.report.ring.run_pages import PAGES, write_pages
from ringstar_cli.storage.claim import claimed_folder
from ringstar_cli.storage.files import write_together
from ringstar_cli.storage.proof_folder import PROOF
from ringstar_cli.storage.run_folder import STREETS, instance_files, run_files
from ringstar_cli.tasks.machine import usable_cores
from ringstar_cli.tasks.task import Task
from ringstar_cli.workflows.ctrl_c import stop_on_ctrl_c
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched
from ringstar_cli.workflows.tracing import traced

log = logging.getLogger(__name__)


def solve_into(
    task: Task,
    workers: int,
    loop: Indexes | None,
    title: str | None,
    out: Path | None,
    overwrite: bool,
    painter: Painter,
    on_progress: OnProgress = unwatched,
) -> tuple[Path, Run]:
    """Search, and store the run. Ctrl-C keeps the front so far."""
    instance = task.instance
    with claimed_folder(out, f"{instance.name}-{task.algorithm}", overwrite) as folder:
        on_progress(Progress("Preparing the kernels"))
        task.compile()
        painter.wait_until_idle()
        with stop_on_ctrl_c() as stop:
            run = search(task, workers, stop, on_progress).with_loop(loop).with_title(title)
        run = save_run(folder, run, painter, on_progress)
        warn_of_u_turns(run)
    return folder, run


def search(task: Task, workers: int, stop: Event, on_progress: OnProgress = unwatched) -> Run:
    """Run a task until its budget is spent or `stop` is set, and warn of what spoilt it."""
    instance, seconds = task.instance, task.budget.seconds
    if workers > usable_cores():
        log.warning(
            "%d workers share %s; more workers than cores gain nothing.",
            workers,
            plural(usable_cores(), "core"),
        )
    log.info(
        "Solving %s (%s, depot %s) with %s for %s.",
        instance.name,
        size_text(instance),
        instance.labels[instance.depot],
        title_of(task.algorithm),
        task.budget,
    )
    on_progress(Progress("Building the cost tables"))
    front, record = task.run(
        Controls(
            workers, stop, lambda share: on_progress(Progress("Searching", share, "", seconds))
        )
    )
    if record["thinned"]:
        log.warning("The front was too large to keep whole: %s.", record["thinned"])
    if seconds and is_starved(record):
        log.warning(
            "The search got only %.2f s of CPU in %.2f s.",
            record["cpu_seconds"],
            record["elapsed_seconds"],
        )
    for warning in solver_warnings(task.algorithm, [record]) if task.solver else []:
        log.warning("%s", warning)
    if output := record.get("output", "").strip():
        log.info("%s last printed:\n%s", task.algorithm, output)
    return Run(instance, front, record | loop_record(instance))


def save_run(
    folder: Path,
    run: Run,
    painter: Painter | None = None,
    on_progress: OnProgress = unwatched,
) -> Run:
    """Write a run with its paths, and then its pictures unless the user is waiting to leave."""
    run = traced(run, on_progress)
    on_progress(Progress("Writing the run"))
    files = instance_files(run.instance) | run_files(run.front, run.record)
    with stop_on_ctrl_c():
        write_together(folder, files)
        for stale in {*PAGES, PROOF, STREETS} - files.keys():
            (folder / stale).unlink(missing_ok=True)
    if not run.record.get("interrupted"):
        on_progress(Progress("Drawing"))
        write_pages(folder, run, painter)
    return run
