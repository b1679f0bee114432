"""`ringstar exact`."""

from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from ringstar_cli.commands.input_flags import InstanceArgument, load_shown
from ringstar_cli.commands.messages import say, show
from ringstar_cli.commands.options import (
    AlphaOption,
    JsonOption,
    MaxAssignmentOption,
    MaxRingOption,
    OverwriteOption,
)
from ringstar_cli.errors import InputError, NoRingFoundError
from ringstar_cli.flag import Heading
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.workflows.prove.request import Request

if TYPE_CHECKING:
    from ringstar_cli.workflows.prove.start import Proved


def exact(
    instance: InstanceArgument,
    *,
    alpha: AlphaOption = None,
    max_ring: MaxRingOption = None,
    max_assignment: MaxAssignmentOption = None,
    front: Annotated[
        bool, Option("--front", help="Prove the whole front; the same command resumes.")
    ] = False,
    time: Annotated[
        str | None,
        Option(
            metavar="DURATION",
            help="Stop after this long, and report how far from a proof it is. [default: no limit]",
        ),
    ] = None,
    seed: Annotated[
        int,
        Option(
            min=0,
            max=2**63 - 1,
            metavar="N",
            help="The seed of the short search that comes first.",
            rich_help_panel=Heading.SEARCH,
        ),
    ] = 1,
    workers: Annotated[
        int | None,
        Option(
            metavar="N",
            help="Processes that prove a front. [default: all usable cores]",
            rich_help_panel=Heading.SEARCH,
        ),
    ] = None,
    scheduler: Annotated[
        str | None,
        Option(
            metavar="ADDRESS",
            help="Send the pieces of a front's proof to this Dask scheduler.",
            rich_help_panel=Heading.SEARCH,
        ),
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="The result's folder. [default: under runs/]")
    ] = None,
    overwrite: OverwriteOption = False,
    json: JsonOption = False,
    inputs: ReadOptions,
) -> None:
    """Prove a ring optimal, or a whole front complete.

    It runs branch-and-cut, starting from the front of a short search.

    Examples:
      # The best ring for one weighting of the two costs
      ringstar exact kroA100 --alpha 7
      # The least walking with a ring of at most 40 km, or the gap after a minute
      ringstar exact stops.csv --max-ring 40 --time 1m
      # Every ring of the front
      ringstar exact eil51 --front
    """
    request = Request(
        alpha=alpha,
        max_ring=max_ring,
        max_assignment=max_assignment,
        front=front,
        time=time,
        seed=seed,
        workers=workers,
        scheduler=scheduler,
        out=out,
        overwrite=overwrite,
    )

    from ringstar_cli.commands.progress import shown_progress

    loaded = load_shown(instance, inputs)

    from ringstar_cli.workflows.prove.front import prove_front
    from ringstar_cli.workflows.prove.ring import prove_ring

    with shown_progress() as on_progress:
        proved = (prove_front if front else prove_ring)(loaded, request, on_progress)
    _report(proved, json)


def _report(proved: "Proved", as_json: bool) -> None:
    from ringstar_cli.workflows.prove.summary import summary

    name, findings, lines = proved.run.instance.name, proved.findings, summary(proved)
    if as_json:
        print(dumps({"folder": proved.folder and str(proved.folder), "instance": name, **findings}))
    if not proved.run.front:
        error = InputError if findings["status"] == "infeasible" else NoRingFoundError
        raise error(f"{name}: {' '.join(lines)}")
    if "stops" in findings:
        lines.append("  " + ", ".join(findings["stops"]))
    elif findings["status"] == "partial":
        lines.append("The same command goes on from here.")
    if not as_json:
        show("\n".join([*lines, f"The result is in {proved.folder}."]))
    if proved.was_interrupted:
        say("Interrupted; what was found is kept.")
        raise Exit(1)
