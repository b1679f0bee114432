"""`ringstar generate`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ringstar_cli.commands.messages import say, shell_word, show
from ringstar_cli.commands.options import OverwriteOption


def generate(
    kind: Annotated[str, Argument(help="uniform, clustered or towns.")],
    *,
    size: Annotated[int, Option(metavar="N", help="The number of sites.")] = 100,
    count: Annotated[
        int, Option(min=1, max=10_000, metavar="N", help="The number of instances.")
    ] = 1,
    seed: Annotated[int, Option(metavar="N", help="Of the first; the others count up.")] = 1,
    clusters: Annotated[
        int | None, Option(metavar="N", help="clustered: how many. [default: one per 20 sites]")
    ] = None,
    places: Annotated[
        int | None, Option(metavar="N", help="towns: the homes. [default: 5 per site]")
    ] = None,
    out: Annotated[Path, Option(metavar="DIR", help="The files' folder.")] = Path("runs/generated"),
    overwrite: OverwriteOption = False,
) -> None:
    """Write seeded instances to train or to test on."""
    from ringstar_cli.inputs.generated import Recipe
    from ringstar_cli.workflows.generate import write_generated

    recipes = Recipe(kind, size, seed, clusters, places).with_next_seeds(count)
    show("\n".join(map(str, write_generated(recipes, out, overwrite))))
    say(f"To use all that the folder holds: --instances {shell_word(out)}")
