"""Writing an instance's costs for use elsewhere."""

import logging
import os
from dataclasses import replace
from pathlib import Path

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.load import with_costs_settled
from ringstar_cli.inputs.names import Named
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.inputs.rules import rules_of
from ringstar_cli.inputs.tables.text import is_file
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.rules import Rules
from ringstar_cli.report.matrices import assignment_matrix_csv, ring_matrix_csv
from ringstar_cli.storage.files import write_together
from ringstar_cli.workflows.load import costed
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched

log = logging.getLogger(__name__)

RING_MATRIX, ASSIGNMENT_MATRIX = "ring-matrix.csv", "assignment-matrix.csv"


def export_matrices(
    source: str, options: ReadOptions, folder: Path, overwrite: bool, on_progress: OnProgress
) -> tuple[Path, Path]:
    """Those of a run, or of an input. No ring need exist: what is unreachable is written so."""
    _check_free(folder, overwrite)
    sites, options = costed(source, options, "sites", on_progress)
    sites = Named(with_costs_settled(sites.instance, options), sites.names)
    if options.rules.keys() - {"max_walk"}:
        log.info("Of the rules, only %s shows in the matrices.", option("max_walk"))
    instance = replace(sites.instance, rules=rules_of(sites, options)[1])
    return save_matrices(instance, folder, overwrite, on_progress)


def save_matrices(
    instance: Instance, folder: Path, overwrite: bool, on_progress: OnProgress = unwatched
) -> tuple[Path, Path]:
    """Write both files, or neither."""
    _check_free(folder, overwrite)
    on_progress(Progress("Writing the matrices"))
    if instance.directions is not None:
        log.warning(
            "The ring matrix has each leg in the directions that suit it alone, so a ring on it "
            "may turn round at a stop. To keep a bus's directions, solve from a run's folder."
        )
    bare = replace(instance, rules=Rules(max_walk=instance.rules.max_walk))
    files = {RING_MATRIX: ring_matrix_csv(bare), ASSIGNMENT_MATRIX: assignment_matrix_csv(bare)}
    write_together(folder, files)
    return folder / RING_MATRIX, folder / ASSIGNMENT_MATRIX


def _check_free(folder: Path, overwrite: bool) -> None:
    if is_file(folder):
        raise InputError(f"{folder} cannot be a folder: a file is in the way.")
    for path in (folder / RING_MATRIX, folder / ASSIGNMENT_MATRIX):
        if os.path.lexists(path) and not overwrite:
            advice = f"Choose another folder, or add {option('overwrite', True)}."
            raise InputError(f"{path} exists. {advice}")
