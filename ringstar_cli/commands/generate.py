"""`ringstar generate`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ringstar_cli.commands.messages import say, shell_word, show
from ringstar_cli.commands.options import OverwriteOption


def generate(
    kind: Annotated[str, Argument(help="How the sites lie: uniform, clustered or towns.")],
    *,
    size: Annotated[int, Option(metavar="N", help="The number of sites.")] = 100,
    count: Annotated[
        int, Option(min=1, max=10_000, metavar="N", help="The number of instances.")
    ] = 1,
    seed: Annotated[
        int, Option(metavar="N", help="The first instance's seed; the others count up from it.")
    ] = 1,
    clusters: Annotated[
        int | None,
        Option(
            metavar="N", help="For clustered: the number of clusters. [default: one per 20 sites]"
        ),
    ] = None,
    places: Annotated[
        int | None,
        Option(metavar="N", help="For towns: the number of homes. [default: 5 per site]"),
    ] = None,
    out: Annotated[Path, Option(metavar="DIR", help="The files' folder.")] = Path("runs/generated"),
    overwrite: OverwriteOption = False,
) -> None:
    """Write random instances, to tune or to test on.

    Examples:
      # Three instances of 200 sites in clusters
      ringstar generate clustered --size 200 --count 3 --out runs/train
      # Stops, with homes to serve
      ringstar generate towns --size 50 --places 400
    """
    from ringstar_cli.inputs.generated import Recipe
    from ringstar_cli.workflows.generate import write_generated

    recipes = Recipe(kind, size, seed, clusters, places).with_next_seeds(count)
    show("\n".join(map(str, write_generated(recipes, out, overwrite))))
    say(f"To use all that the folder holds: --instances {shell_word(out)}")
