"""The paper's study, from its targets to their tables and figures."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from ringstar_cli.inputs.distances import DISTANCES
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.storage.batch import Batch
from ringstar_cli.storage.files import locked
from ringstar_cli.study.experiments import (
    checked_targets,
    claim_for_study,
    default_instances,
    study_batches,
    study_distances,
)
from ringstar_cli.study.ladder import STUDY, Layout, rung_folders, stored_batches
from ringstar_cli.study.plan import Planner, check_distinct
from ringstar_cli.study.rung import Rung
from ringstar_cli.workflows.batch import assessed_and_published
from ringstar_cli.workflows.batch_options import BatchOptions
from ringstar_cli.workflows.load import load
from ringstar_cli.workflows.plan import Plan
from ringstar_cli.workflows.preview import OnPreview, estimate, log_preview, preview_options
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched
from ringstar_cli.workflows.running import Tally, planner_of, run_missing

if TYPE_CHECKING:
    from ringstar_cli.report.study.paper import Study
    from ringstar_cli.report.table import Table

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class StudyOutcome:
    """Where a study lies, what became of its runs, and its main tables."""

    folder: Path
    tally: Tally
    tables: "Sequence[Table]" = ()


def study(
    names: Sequence[str],
    sources: Sequence[str] | None,
    distances: str | None,
    options: BatchOptions,
    on_progress: OnProgress = unwatched,
    on_preview: OnPreview = log_preview,
) -> StudyOutcome:
    """Make some targets with the runs that they lack; all of the paper's if none is named."""
    targets = checked_targets(names)
    folder, distances = _folder_and_distances(options, distances)
    reading = ReadOptions(distances=distances)
    instances = [load(each, reading) for each in sources or default_instances(targets)]
    check_distinct(instances)

    def batches_in(planner: Planner, folder: Path) -> list[Batch]:
        return study_batches(folder, targets, instances, planner)

    plan = Plan(STUDY, planner_of(options, instances), batches_in, instances)

    def run(folder: Path, options: BatchOptions) -> StudyOutcome:
        layout = Layout(folder, STUDY, options.rungs)
        plan.batches(layout)  # refuses before anything is made
        if options.dry_run:
            return StudyOutcome(folder, estimate(plan, layout, options))
        with locked(folder):
            layout.prepare()
            for home in layout.homes().values():
                claim_for_study(home, distances)
            if (quick := preview_options(plan, layout, options)) and quick.out:
                on_preview(run(quick.out, quick).tables, quick.out)
            joined, tally = run_missing(plan.batches(layout), instances, options, on_progress)
            if layout.is_ladder:
                return StudyOutcome(
                    folder, tally, _write_ladder(plan, layout, targets, on_progress)
                )
            made = _assessed(plan, options.rungs[0], joined, on_progress)
            return StudyOutcome(folder, tally, made.write(targets, folder))

    return run(folder, options)


def _assessed(plan: Plan, rung: Rung, batches: Sequence[Batch], on_progress: OnProgress) -> "Study":
    from ringstar_cli.report.study.paper import Study

    assessed = {each.folder.name: assessed_and_published(each, on_progress) for each in batches}
    experiments = {name: runs for name, runs in assessed.items() if runs}
    sizes = INSTANCE_SIZES | {instance.name: instance.size for instance in plan.instances}
    on_progress(Progress("Writing the study's tables and figures"))
    return Study(experiments, replace(plan.planner, rung=rung), sizes)


def _write_ladder(
    plan: Plan, layout: Layout, targets: Sequence[str], on_progress: OnProgress
) -> "Sequence[Table]":
    """The targets at the command's budgets; then the top, over all that the folder holds."""
    from ringstar_cli.workflows.ladder import publish_study_ladder

    studies, tables = {}, []
    for rung, home in rung_folders(layout.folder).items():
        studies[rung] = _assessed(plan, rung, stored_batches(home), on_progress)
        if rung in layout.rungs:
            written = studies[rung].write(targets, home)
            tables += [replace(table, title=f"{table.title}, at {rung}") for table in written]
    return publish_study_ladder(studies, layout.folder, on_progress) or tables


def _folder_and_distances(options: BatchOptions, wanted: str | None) -> tuple[Path, str]:
    """A study resumes with its own distances. A new one takes the paper's."""
    folder = options.folder("study")
    homes = folder, *rung_folders(folder).values()
    stored = next(filter(None, map(study_distances, homes)), None)
    if stored and wanted in DISTANCES and wanted != stored:
        if options.out is None:
            return folder.with_name(f"{folder.name}-{wanted}"), wanted
        raise InputError(
            f"{folder} holds a study with {option('distances', stored)}, and the two kinds "
            f"never mix. Choose another {option('out')}."
        )
    if stored == "tsplib" and wanted is None:
        log.info("%s resumes with its own, rounded distances; the paper's were unrounded.", folder)
    return folder, wanted or stored or "unrounded"
