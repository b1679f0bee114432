"""The flags that say how to run a batch."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

from ringstar_cli.algorithms.running.budget import WALL
from ringstar_cli.commands.options import ClockOption, ConfigOption, JsonOption
from ringstar_cli.workflows.batch_options import BatchOptions

_LADDER = "Several make a ladder, except in tune."


@dataclass(frozen=True)
class BatchFlags(BatchOptions):
    """`BatchOptions` with their help."""

    runs: Annotated[int, Option(metavar="N", help="Seeds per algorithm and instance.")] = 20
    time_scale: Annotated[
        str | None,
        Option(
            metavar="FACTOR,...", help=f"Multiplies the paper's budgets. {_LADDER} [default: 1]"
        ),
    ] = None
    time: Annotated[
        str | None, Option(metavar="DURATION,...", help=f"Time per run: 20s, 2m, 1h. {_LADDER}")
    ] = None
    evaluations: Annotated[
        str | None,
        Option(
            metavar="N,...",
            help="A budget of evaluations, which makes runs repeatable, but gives SEEA far more of "
            f"a hybrid's time than the paper did. {_LADDER}",
        ),
    ] = None
    workers: Annotated[
        int | None,
        Option(metavar="N", help="Runs at a time. [default: all usable cores]"),
    ] = None
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Send the runs to this Dask scheduler.")
    ] = None
    config: ConfigOption = None
    out: Annotated[
        Path | None,
        Option(
            metavar="DIR",
            help="The results' folder; runs that it holds are reused. [default: under runs/]",
        ),
    ] = None
    dry_run: Annotated[bool, Option("--dry-run", help="Only say how long it would take.")] = False
    no_preview: Annotated[
        bool,
        Option(
            "--no-preview", help="Skip the short version that precedes a batch of over an hour."
        ),
    ] = False
    clock: ClockOption = WALL
    json: JsonOption = False
