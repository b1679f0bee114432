"""`ringstar study`."""

from typing import Annotated

from typer import Argument, Option

from ringstar_cli.commands.batch_flags import BatchFlags
from ringstar_cli.commands.batch_summary import conclude
from ringstar_cli.commands.messages import say
from ringstar_cli.commands.options import listed
from ringstar_cli.flag import Heading
from ringstar_cli.inputs.tables.text import is_file


def study(
    targets: Annotated[
        list[str] | None,
        Argument(
            help="What to make: table1 to table15, figures, pils, cosearch or open-questions. "
            "[default: all but the last]"
        ),
    ] = None,
    *,
    instances: Annotated[
        str | None,
        Option(
            metavar="A,B",
            help="Bundled names or files. [default: the paper's ten; four for open-questions]",
        ),
    ] = None,
    distances: Annotated[
        str | None,
        Option(
            metavar="tsplib|unrounded",
            help="Round distances as TSPLIB does, or not. [default: unrounded, as in the paper]",
            rich_help_panel=Heading.COSTS,
        ),
    ] = None,
    flags: BatchFlags,
) -> None:
    """Make the paper's tables and figures, and the runs that they need.

    A run that several tables need is made once. The same command again makes what is missing.

    Examples:
      # How long would the whole study take?
      ringstar study --dry-run
      # One table on one instance, at a small share of the paper's time
      ringstar study table9 --instances eil51 --time-scale 0.005
    """
    from ringstar_cli.commands.batch_watch import BatchWatch
    from ringstar_cli.study.ladder import is_ladder
    from ringstar_cli.workflows import study as workflow

    sources = None
    if instances is not None:
        sources = [instances] if is_file(instances) else listed(instances, "--instances")
    with BatchWatch(flags) as watch:
        outcome = workflow.study(
            targets or [], sources, distances, flags, watch.on_progress, watch.on_preview
        )
    if not flags.json:
        from ringstar_cli.commands.console import print_table

        for table in outcome.tables:
            print_table(table)
    if not flags.dry_run:
        where = "each budget's 'tables'" if is_ladder(outcome.folder) else "'tables'"
        say(f"\nResults are in {outcome.folder}; {where} has each as .csv, .md and .tex.")
        for page in sorted(outcome.folder.glob("*.html")):
            say(f"Open {page}.")
    conclude(outcome.tally, outcome.folder, flags)
