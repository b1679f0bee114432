"""`ringstar plot`."""

from typing import Annotated

from typer import Option

from ringstar_cli.commands.messages import say
from ringstar_cli.commands.options import OverwriteOption, listed
from ringstar_cli.commands.source_flags import OutOption, SourceFlags
from ringstar_cli.errors import InputError


def plot(
    sources: SourceFlags,
    out: OutOption = None,
    pair: Annotated[
        str | None,
        Option(
            metavar="X,Y",
            help="The two algorithms whose attainment surfaces are set against each other. "
            "[default: the best two]",
        ),
    ] = None,
    overwrite: OverwriteOption = False,
) -> None:
    """Draw box-plots, fronts and attainment surfaces; write report.html.

    Examples:
      # All figures of a batch
      ringstar plot runs/duel
      # Show where on the front each of two algorithms does better
      ringstar plot runs/duel --pair pils,acs
    """
    rivals = None if pair is None else listed(pair, "--pair")
    if rivals is not None and (len(rivals) != 2 or rivals[0] == rivals[1]):
        raise InputError("--pair takes two different algorithms, such as ibmols,seea.")

    from ringstar_cli.commands.progress import shown_progress
    from ringstar_cli.storage.judging import Judging
    from ringstar_cli.workflows.assess import publish

    with shown_progress() as on_progress:
        _, folder = publish(
            sources.given(),
            Judging(),
            out,
            overwrite,
            figures=True,
            pair=rivals,
            on_progress=on_progress,
        )
    say(f"Figures are in {folder / 'figures'}; open {folder / 'report.html'}.")
