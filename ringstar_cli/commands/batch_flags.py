"""The flags that say how to run a batch."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

from ringstar_cli.algorithms.running.budget import WALL
from ringstar_cli.commands.options import ClockOption, ConfigOption, JsonOption
from ringstar_cli.flag import Heading
from ringstar_cli.workflows.batch_options import BatchOptions


@dataclass(frozen=True)
class BatchFlags(BatchOptions):
    """`BatchOptions` with their help."""

    runs: Annotated[
        int,
        Option(
            metavar="N", help="Runs of each algorithm on each instance, each with its own seed."
        ),
    ] = 20
    time_scale: Annotated[
        str | None,
        Option(
            metavar="FACTOR,...",
            help="Multiply the time that the paper gave each run by this. Several values, here "
            "or in the next two flags, run the batch at each budget (not in tune). "
            "[default: 1]",
        ),
    ] = None
    time: Annotated[
        str | None,
        Option(metavar="DURATION,...", help="Instead, the time per run, such as 20s, 2m or 1h."),
    ] = None
    evaluations: Annotated[
        str | None,
        Option(
            metavar="N,...",
            help="Instead, the rings that a run may try. Runs are then repeatable, but SEEA gets "
            "far more of a hybrid's time than in the paper.",
        ),
    ] = None
    workers: Annotated[
        int | None,
        Option(metavar="N", help="Runs at a time. [default: all usable cores]"),
    ] = None
    scheduler: Annotated[
        str | None,
        Option(
            metavar="ADDRESS",
            help="Send the runs to this Dask scheduler.",
            rich_help_panel=Heading.SEARCH,
        ),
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
            "--no-preview",
            help="Skip the quick trial that comes before a batch of over an hour.",
            rich_help_panel=Heading.SEARCH,
        ),
    ] = False
    clock: ClockOption = WALL
    json: JsonOption = False
