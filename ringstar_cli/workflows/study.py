"""The paper's study, from its targets to their tables and figures."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from ringstar_cli.inputs.distances import DISTANCES
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.storage.files import locked
from ringstar_cli.study.experiments import (
    checked_targets,
    claim_for_study,
    default_instances,
    study_batches,
    study_distances,
)
from ringstar_cli.study.plan import check_distinct
from ringstar_cli.workflows.batch import assessed_and_published
from ringstar_cli.workflows.batch_options import BatchOptions
from ringstar_cli.workflows.load import load
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched
from ringstar_cli.workflows.running import Tally, planner_of, run_missing

if TYPE_CHECKING:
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
) -> StudyOutcome:
    """Make some targets with the runs that they lack; all of the paper's if none is named."""
    targets = checked_targets(names)
    folder, distances = _folder_and_distances(options, distances)
    reading = ReadOptions(distances=distances)
    instances = [load(each, reading) for each in sources or default_instances(targets)]
    check_distinct(instances)
    planner = planner_of(options, instances)
    batches = study_batches(folder, targets, instances, planner)
    if options.dry_run:
        return StudyOutcome(folder, run_missing(batches, instances, options, on_progress)[1])
    with locked(folder):
        claim_for_study(folder, distances)
        joined, tally = run_missing(batches, instances, options, on_progress)

        from ringstar_cli.report.study.paper import Study

        assessed = {each.folder.name: assessed_and_published(each, on_progress) for each in joined}
        experiments = {name: runs for name, runs in assessed.items() if runs}
        sizes = INSTANCE_SIZES | {instance.name: instance.size for instance in instances}
        on_progress(Progress("Writing the study's tables and figures"))
        return StudyOutcome(
            folder, tally, Study(experiments, planner, sizes).write(targets, folder)
        )


def _folder_and_distances(options: BatchOptions, wanted: str | None) -> tuple[Path, str]:
    """A study resumes with its own distances. A new one takes the paper's."""
    folder = options.folder("study")
    stored = study_distances(folder)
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
