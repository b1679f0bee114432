"""`ringstar verify`."""

import json as jsonlib
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from ringstar_cli.commands.input_flags import load_shown
from ringstar_cli.commands.messages import show
from ringstar_cli.commands.options import JsonOption
from ringstar_cli.commands.progress import shown_progress
from ringstar_cli.errors import InputError
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.workflows.progress import Progress


def verify(
    folder: Annotated[Path, Argument(help="The folder of a run, a batch or a study.")],
    *,
    instance: Annotated[
        str | None,
        Option(
            metavar="NAME|FILE",
            help="Check against this instance, instead of the copy stored with the runs.",
        ),
    ] = None,
    json: JsonOption = False,
    inputs: ReadOptions,
) -> None:
    """Check stored rings: recompute their costs, and test the rules.

    It names each row that is wrong, and then exits with 1. It uses none of the search's code.
    The flags for reading an instance apply only with --instance.

    Examples:
      # Against the copy of the instance that the run keeps
      ringstar verify runs/town
      # Against your own files
      ringstar verify runs/town --instance stops.csv --demand homes.csv
    """
    if instance is None and inputs != ReadOptions():
        raise InputError("The flags for reading an instance need --instance.")
    with shown_progress() as on_progress:
        from ringstar_cli.workflows.verify import verify_runs

        on_progress(Progress("Reading"))
        verdict = verify_runs(
            folder,
            None if instance is None else load_shown(instance, inputs, on_progress),
            on_progress,
        )
    if json:
        print(jsonlib.dumps({"ok": verdict.ok, **asdict(verdict)}))
    else:
        show(str(verdict))
    if not verdict.ok:
        raise typer.Exit(1)
