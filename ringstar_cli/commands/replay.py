"""`ringstar replay`."""

import json as jsonlib
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from ringstar_cli.commands.messages import show
from ringstar_cli.commands.options import JsonOption, listed
from ringstar_cli.commands.progress import shown_progress
from ringstar_cli.commands.solver_flags import SolverFlags


def replay(
    folder: Annotated[
        Path, Argument(help="The folder of a run, a batch or a study, yours or a published one.")
    ],
    *,
    instances: Annotated[
        str | None, Option(metavar="A,B", help="Only the runs on these instances.")
    ] = None,
    algorithms: Annotated[
        str | None, Option(metavar="A,B", help="Only the runs of these algorithms.")
    ] = None,
    seeds: Annotated[str | None, Option(metavar="1-3,7", help="Only these seeds.")] = None,
    sample: Annotated[
        int | None,
        Option(metavar="N", help="Only so many runs, drawn at random but the same each time."),
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the runs to this new folder.")
    ] = None,
    workers: Annotated[
        int | None, Option(metavar="N", help="Runs at a time. [default: all usable cores]")
    ] = None,
    json: JsonOption = False,
    own: SolverFlags,
) -> None:
    """Make stored runs again, and compare the fronts bit for bit.

    Runs with a time budget can be replayed too. It exits with 1 if a run differs, which it
    names, or if none can be replayed.

    Examples:
      # Every run of a comparison
      ringstar replay runs/duel
      # Some runs of the published study
      ringstar replay results/study --instances st70 --algorithms seea --seeds 1-3
    """
    with shown_progress() as on_progress:
        from ringstar_cli.workflows.replay import run
        from ringstar_cli.workflows.replay.selection import Selection, seed_ranges

        selection = Selection(
            None if instances is None else listed(instances, "--instances"),
            None if algorithms is None else listed(algorithms, "--algorithms"),
            None if seeds is None else seed_ranges(seeds),
            sample,
        )
        outcome = run.replay(folder, selection, own.solvers(), out, workers, on_progress)
    if json:
        print(jsonlib.dumps({"ok": outcome.ok, **asdict(outcome)}, default=str))
    else:
        show(str(outcome))
    if not outcome.ok:
        raise typer.Exit(1)
