"""Whether a long batch is first made at the effort of 2008, so that there is something to see."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ringstar_cli.errors import option
from ringstar_cli.study.ladder import Layout
from ringstar_cli.study.rung import TIME_SCALE
from ringstar_cli.workflows.batch_options import BatchOptions
from ringstar_cli.workflows.plan import Plan
from ringstar_cli.workflows.running import Tally, run_missing

if TYPE_CHECKING:
    from ringstar_cli.report.table import Table

log = logging.getLogger(__name__)

PREVIEW_SCALE = 0.002  # the share of the paper's running times that does the paper's work
LONG_SECONDS = 3600
_LEAST_SCALE = 10 * PREVIEW_SCALE  # below it, a preview would be a large part of the whole

OnPreview = Callable[[Sequence["Table"], Path], None]  # receives its main tables and its folder


def log_preview(_: Sequence["Table"], folder: Path) -> None:
    """The callback of a caller that prints no tables."""
    log.warning("This batch is long; a preview at scale %g is in %s.", PREVIEW_SCALE, folder)


def estimate(plan: Plan, layout: Layout, options: BatchOptions) -> Tally:
    """What a dry run says."""
    dry = replace(options, dry_run=True)
    _, tally = run_missing(plan.batches(layout), plan.instances, dry, solvers=plan.solvers)
    if _is_allowed(options) and tally.estimated_seconds > LONG_SECONDS:
        tally.plan += (
            f" A preview at the effort of 2008, scale {PREVIEW_SCALE:g}, comes first; "
            f"{option('no_preview', True)} skips it."
        )
    return tally


def preview_options(plan: Plan, layout: Layout, options: BatchOptions) -> BatchOptions | None:
    """The options of the preview, if the runs that are still missing call for one."""
    if not _is_allowed(options):
        return None
    tally = estimate(plan, layout, options)
    if tally.estimated_seconds <= LONG_SECONDS:
        return None
    log.info("%s", tally.plan)
    return replace(options, time_scale=PREVIEW_SCALE, out=layout.folder / "preview")


def _is_allowed(options: BatchOptions) -> bool:
    top = options.rungs[-1]
    return not options.no_preview and top.kind == TIME_SCALE and top.amount >= _LEAST_SCALE
