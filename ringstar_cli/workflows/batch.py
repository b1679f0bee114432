"""A comparison or a tuning, from its instances to its report."""

import logging
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ringstar_cli.algorithms.outside.solver import OutsideSolver
from ringstar_cli.algorithms.registry import parameter_name
from ringstar_cli.config.layer import checked_values
from ringstar_cli.errors import option, plural
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.batch import Batch
from ringstar_cli.storage.files import locked
from ringstar_cli.storage.stamp import is_published, mark_published
from ringstar_cli.study.lineup import Lineup
from ringstar_cli.workflows.batch_options import BatchOptions
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched
from ringstar_cli.workflows.running import Tally, joined_with_stored, planner_of, run_missing

if TYPE_CHECKING:
    from ringstar_cli.assessment.assess import Assessment

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class BatchOutcome:
    """A batch as its folder now holds it."""

    batch: Batch
    tally: Tally
    assessment: "Assessment | None"  # only if its tables and figures had to be written


def compare(
    instances: Sequence[Instance],
    lineup: Lineup,
    options: BatchOptions,
    on_progress: OnProgress = unwatched,
) -> BatchOutcome:
    """Run every contender on every instance, then test and plot the differences."""
    planner = planner_of(options, instances, lineup.solvers)
    arms = planner.comparison(instances, lineup.contenders(planner.config))
    folder = options.folder("compare", *(each.name for each in instances), instances=instances)
    if options.budget is None:
        _note_distances(instances)
    return _run(Batch(folder, None, arms), instances, lineup.solvers, options, on_progress)


def _note_distances(instances: Sequence[Instance]) -> None:
    """Under the paper's budgets, a user may well expect its results."""
    kinds = {instance.distances for instance in instances}
    if "tsplib" in kinds:
        log.info(
            "Distances are tsplib's rounded ones; the paper's were unrounded (%s).",
            option("distances", "unrounded"),
        )
    elif "unrounded" in kinds:
        log.info("Distances are unrounded, as the paper's were.")


def tune(
    instances: Sequence[Instance],
    name: str,
    grid: Mapping[str, Sequence[Any]],
    solvers: Sequence[OutsideSolver],
    options: BatchOptions,
    on_progress: OnProgress = unwatched,
) -> BatchOutcome:
    """Compare an algorithm's settings: those of `grid`, or else the configured ones."""
    planner = planner_of(options, instances, solvers)
    algorithm = planner.config.algorithm(name)
    own_grid = {
        parameter_name(key): checked_values(algorithm, key, values, option("grid"))
        for key, values in grid.items()
    }
    arms = planner.tuning(instances, algorithm, own_grid)
    words = "tune", algorithm.name, *own_grid, *(each.name for each in instances)
    folder = options.folder(*words, instances=instances)
    return _run(Batch(folder, algorithm.name, arms), instances, solvers, options, on_progress)


def _run(
    batch: Batch,
    instances: Sequence[Instance],
    solvers: Sequence[OutsideSolver],
    options: BatchOptions,
    on_progress: OnProgress,
) -> BatchOutcome:
    joined_with_stored([batch], instances)  # refuse before anything is made
    for name in batch.edited_solvers():
        log.warning(
            "The solver %s has been edited since its runs in %s. Those stay on disk but leave the "
            "batch, and it runs afresh.",
            name,
            batch.folder,
        )
    with nullcontext() if options.dry_run else locked(batch.folder):
        [joined], tally = run_missing([batch], instances, options, on_progress, solvers)
        if options.dry_run:
            return BatchOutcome(joined, tally, None)
        fresh = None if is_published(joined) else assessed_and_published(joined, on_progress)
    return BatchOutcome(joined, tally, fresh)


def assessed_and_published(
    batch: Batch, on_progress: OnProgress = unwatched
) -> "Assessment | None":
    """Assess a batch, and write its files unless they are up to date. None if it has no run."""
    on_progress(Progress("Assessing"))
    from ringstar_cli.assessment.samples import batch_samples
    from ringstar_cli.report.study.publish import write_figures, write_tables
    from ringstar_cli.workflows.assess import assess_samples

    samples = batch_samples(batch)
    if not samples:
        return None
    log.info("Assessing %s in %s.", plural(len(samples), "run"), batch.folder)
    assessment = assess_samples(samples, with_curves=not batch.tuned)
    if not is_published(batch):
        on_progress(Progress("Writing tables and figures"))
        mark_published(
            batch, write_tables(assessment, batch.folder) + write_figures(assessment, batch.folder)
        )
    return assessment
