"""A comparison or a tuning, from its instances to its report."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ringstar_cli.algorithms.outside.solver import OutsideSolver
from ringstar_cli.algorithms.registry import parameter_name
from ringstar_cli.config.layer import checked_values
from ringstar_cli.errors import InputError, option, plural
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.batch import Batch, open_batch
from ringstar_cli.storage.files import locked
from ringstar_cli.storage.judging import Judging
from ringstar_cli.storage.stamp import is_published, mark_published
from ringstar_cli.study.ladder import COMPARISON, TUNING, Layout, rung_folders
from ringstar_cli.study.lineup import Lineup
from ringstar_cli.study.plan import Planner
from ringstar_cli.workflows.batch_options import BatchOptions
from ringstar_cli.workflows.plan import Plan
from ringstar_cli.workflows.preview import OnPreview, estimate, log_preview, preview_options
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched
from ringstar_cli.workflows.running import Tally, planner_of, run_missing

if TYPE_CHECKING:
    from ringstar_cli.assessment.assess import Assessment
    from ringstar_cli.assessment.ladder import Ladder
    from ringstar_cli.report.table import Table

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class BatchOutcome:
    """A comparison or a tuning as its folder now holds it."""

    folder: Path
    tally: Tally
    assessment: "Assessment | Ladder | None" = None  # only if its files had to be written
    tables: "Sequence[Table]" = ()  # the main ones, likewise


def compare(
    instances: Sequence[Instance],
    lineup: Lineup,
    options: BatchOptions,
    judging: Judging,
    on_progress: OnProgress = unwatched,
    on_preview: OnPreview = log_preview,
) -> BatchOutcome:
    """Run every contender on every instance at every budget, then test and plot the differences."""
    planner = planner_of(options, instances, lineup.solvers)
    contenders = lineup.contenders(planner.config)

    def batches_in(planner: Planner, folder: Path) -> list[Batch]:
        return [Batch(folder, None, planner.comparison(instances, contenders))]

    folder = options.folder("compare", *(each.name for each in instances), instances=instances)
    if planner.rung.budget is None:
        _note_distances(instances)
    plan = Plan(COMPARISON, planner, batches_in, instances, lineup.solvers)
    return _run(plan, folder, options, judging, on_progress, on_preview)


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
    judging: Judging,
    on_progress: OnProgress = unwatched,
    on_preview: OnPreview = log_preview,
) -> BatchOutcome:
    """Compare an algorithm's settings: those of `grid`, or else the configured ones."""
    if len(options.rungs) > 1:
        raise InputError(
            f"A tuning has one budget, and {option(options.rungs[0].kind)} gives "
            f"{len(options.rungs)}. Tune at each in turn, or compare variants."
        )
    planner = planner_of(options, instances, solvers)
    algorithm = planner.config.algorithm(name)
    own_grid = {
        parameter_name(key): checked_values(algorithm, key, values, option("grid"))
        for key, values in grid.items()
    }

    def batches_in(planner: Planner, folder: Path) -> list[Batch]:
        return [Batch(folder, algorithm.name, planner.tuning(instances, algorithm, own_grid))]

    words = "tune", algorithm.name, *own_grid, *(each.name for each in instances)
    folder = options.folder(*words, instances=instances)
    plan = Plan(TUNING, planner, batches_in, instances, solvers)
    return _run(plan, folder, options, judging, on_progress, on_preview)


def _run(
    plan: Plan,
    folder: Path,
    options: BatchOptions,
    judging: Judging,
    on_progress: OnProgress,
    on_preview: OnPreview,
) -> BatchOutcome:
    layout = Layout(folder, plan.kind, options.rungs)
    batches = plan.batches(layout)  # which refuses before anything is made
    for batch in batches:
        _note_edited_solvers(batch)
    judging = _checked(judging, folder, [*batches, *layout.other_batches()])
    if options.dry_run:
        return BatchOutcome(folder, estimate(plan, layout, options))
    with locked(folder):
        if (quick := preview_options(plan, layout, options)) and quick.out:
            preview = _run(plan, quick.out, quick, judging, on_progress, on_preview)
            on_preview(preview.tables, quick.out)
        layout.prepare()
        joined, tally = run_missing(
            plan.batches(layout), plan.instances, options, on_progress, plan.solvers
        )
        judging.save(folder)
        if layout.is_ladder:
            return _ladder_outcome(folder, tally, judging, on_progress)
        return _batch_outcome(joined[0], tally, judging, on_progress)


def _checked(given: Judging, folder: Path, batches: Sequence[Batch]) -> Judging:
    """The choices that will apply. A slip in them must not wait until all runs are made."""
    judging = given.or_as_in(folder)
    if judging == Judging():
        return judging
    from ringstar_cli.assessment.focus import check_focus
    from ringstar_cli.assessment.reference.finding import find_references

    arms = [arm for batch in batches for arm in batch.joined_with_stored().arms]
    check_focus(given.focus, (arm.label for arm in arms))
    find_references(judging.reference, {arm.instance: arm.checksum for arm in arms})
    return judging


def _note_edited_solvers(batch: Batch) -> None:
    for name in batch.edited_solvers():
        log.warning(
            "The solver %s has been edited since its runs in %s. Those stay on disk but leave the "
            "batch, and it runs afresh.",
            name,
            batch.folder,
        )


def _batch_outcome(
    batch: Batch, tally: Tally, judging: Judging, on_progress: OnProgress
) -> BatchOutcome:
    assessment = (
        None if is_published(batch) else assessed_and_published(batch, on_progress, judging)
    )
    if assessment is None:
        return BatchOutcome(batch.folder, tally)
    from ringstar_cli.report.study.selection import main_tables

    return BatchOutcome(batch.folder, tally, assessment, main_tables(assessment))


def _ladder_outcome(
    folder: Path, tally: Tally, judging: Judging, on_progress: OnProgress
) -> BatchOutcome:
    """It covers every rung in the folder, and not only those of the command."""
    from ringstar_cli.workflows.ladder import publish_ladder

    rungs = {}
    for rung, home in rung_folders(folder).items():
        judging.save(home)
        if assessment := assessed_and_published(open_batch(home), on_progress, judging):
            rungs[rung] = assessment
    if not rungs:
        return BatchOutcome(folder, tally)
    return BatchOutcome(folder, tally, *publish_ladder(rungs, folder, on_progress))


def assessed_and_published(
    batch: Batch, on_progress: OnProgress = unwatched, judging: Judging | None = None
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
    assessment = assess_samples(samples, judging, with_curves=not batch.tuned)
    if not is_published(batch):
        on_progress(Progress("Writing tables and figures"))
        mark_published(
            batch, write_tables(assessment, batch.folder) + write_figures(assessment, batch.folder)
        )
    return assessment
