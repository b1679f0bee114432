"""`ringstar export`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from ringstar_cli.commands.messages import say
from ringstar_cli.commands.options import OverwriteOption
from ringstar_cli.commands.source_flags import SourceFlags
from ringstar_cli.errors import plural


def export(
    sources: SourceFlags,
    out: Annotated[
        Path, Option(metavar="DIR", help="Where to write the files, as INSTANCE/ALGORITHM.txt.")
    ],
    overwrite: OverwriteOption = False,
) -> None:
    """Write fronts in PISA's format, for other tools.

    That is a point per line, with a blank line between runs.

    Examples:
      # The fronts of a batch
      ringstar export runs/duel --out runs/pisa
      # Those of two batches together
      ringstar export runs/duel runs/more --out runs/pisa
    """
    from ringstar_cli.workflows import assess

    files = assess.export(sources.given(), out, overwrite)
    say(f"Wrote {plural(len(files), 'file')} to {out}.")
