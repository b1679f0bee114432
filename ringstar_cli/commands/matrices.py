"""`ringstar matrices`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from ringstar_cli.commands.input_flags import InstanceArgument
from ringstar_cli.commands.messages import shell_word, show
from ringstar_cli.commands.options import OverwriteOption
from ringstar_cli.commands.progress import shown_progress
from ringstar_cli.inputs.options import ReadOptions


def matrices(
    instance: InstanceArgument,
    *,
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the two files.")] = Path(),
    overwrite: OverwriteOption = False,
    inputs: ReadOptions,
) -> None:
    """Write the ring costs and the walks as CSV, for use elsewhere.

    With --streets they are the times along the streets.

    Examples:
      # Driving and walking times
      ringstar matrices stops.csv --demand homes.csv --streets town.osm.pbf
      # The costs that a run used
      ringstar matrices runs/town --out costs
    """
    from ringstar_cli.workflows.matrices import export_matrices

    with shown_progress() as on_progress:
        ring, walks = export_matrices(instance, inputs, out, overwrite, on_progress)
    flags = f"--ring-matrix {shell_word(ring)} --assignment-matrix {shell_word(walks)}"
    show(f"Written. To read them back: {flags}")
