"""What `assess`, `plot` and `export` read, and where the first two write."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ringstar_cli.commands.options import DecimalOption, EncodingOption
from ringstar_cli.flag import Heading

if TYPE_CHECKING:
    from ringstar_cli.storage.sources import Sources

OutOption = Annotated[
    Path | None,
    Option(metavar="DIR", help="Where to write. [default: the one folder given, else under runs/]"),
]


@dataclass(frozen=True)
class SourceFlags:
    """Folders and files of runs."""

    sources: Annotated[
        list[str],
        Argument(
            help="Folders of batches or runs, and CSV or PISA files of fronts. Write NAME=PATH "
            "to name the algorithm that made a file."
        ),
    ]
    instance: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="The instance that the files of fronts belong to. [default: that of the other "
            "sources]",
            rich_help_panel=Heading.FILES,
        ),
    ] = None
    encoding: EncodingOption = None
    decimal: DecimalOption = None

    def given(self) -> "Sources":
        """The same, as the workflows take it."""
        from ringstar_cli.storage.sources import Sources

        return Sources(**asdict(self))
