"""Assessing all the rungs of a ladder, each on its own and then side by side."""

from collections.abc import Mapping
from pathlib import Path

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.ladder import Ladder, ladder_of
from ringstar_cli.report.study.ladder.publish import (
    write_ladder_page,
    write_ladder_tables,
    write_study_ladder,
)
from ringstar_cli.report.study.paper import Study
from ringstar_cli.report.table import Table
from ringstar_cli.study.experiments import EXPERIMENTS
from ringstar_cli.study.rung import Rung
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched

COMPARISONS = [name for name, each in EXPERIMENTS.items() if not (each.tuned or each.ideas)]
_STAGE = "Setting the budgets side by side"


def publish_ladder(
    rungs: Mapping[Rung, Assessment], folder: Path, on_progress: OnProgress = unwatched
) -> tuple[Ladder, list[Table]]:
    """Write the top of a comparison at several budgets. Returns its tables too."""
    on_progress(Progress(_STAGE))
    ladder = ladder_of(rungs)
    tables = write_ladder_tables(ladder, folder)
    write_ladder_page(ladder, tables, folder)
    return ladder, tables


def publish_study_ladder(
    studies: Mapping[Rung, Study], folder: Path, on_progress: OnProgress = unwatched
) -> list[Table]:
    """Write the top of a study at several budgets, and return its main tables."""
    on_progress(Progress(_STAGE))
    ladders = {name: ladder_of(rungs) for name, rungs in comparisons_of(studies).items()}
    return write_study_ladder(studies, ladders, folder)


def comparisons_of(studies: Mapping[Rung, Study]) -> dict[str, dict[Rung, Assessment]]:
    """By experiment and budget, the runs that set different algorithms against each other."""
    found: dict[str, dict[Rung, Assessment]] = {name: {} for name in COMPARISONS}
    for rung, study in studies.items():
        for name in COMPARISONS:
            if name in study.experiments:
                found[name][rung] = study.experiments[name]
    return {name: rungs for name, rungs in found.items() if rungs}
