"""Single flags that several commands take."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ringstar_cli.errors import InputError, quoted
from ringstar_cli.flag import Flag, Heading
from ringstar_cli.inputs.options import DECIMAL_FLAG, ENCODING_FLAG


def typer_option(name: str, flag: Flag) -> Any:
    """The flag of the option with this name, as Typer declares it."""
    spellings = filter(None, ("--" + name.replace("_", "-"), flag.alias))
    return Option(*spellings, metavar=flag.metavar, help=flag.help, rich_help_panel=flag.heading)


ConfigOption = Annotated[
    list[Path] | None,
    Option(
        metavar="FILE",
        help="YAML that overrides the paper's settings; may be repeated.",
        rich_help_panel=Heading.PARAMETERS,
    ),
]
TimeOption = Annotated[
    str | None,
    Option(
        metavar="DURATION",
        help="How long to search, such as 20s, 2m or 1h. [default: 1s per 20 sites, from 1s "
        "to 60s]",
    ),
]
EvaluationsOption = Annotated[
    int | None,
    Option(
        metavar="N",
        help="Stop after trying so many rings, instead of after a time. The same seed then "
        "gives the same front.",
    ),
]
ClockOption = Annotated[
    str,
    Option(
        metavar="wall|cpu",
        help="Whether a time budget counts elapsed time or processor time. On a shared "
        "machine, cpu is fairer.",
        rich_help_panel=Heading.SEARCH,
    ),
]
AlphaOption = Annotated[
    float | None,
    Option(
        metavar="A",
        help="The ring with the least A x ring cost + (10 - A) x assignment cost, for A from "
        "0 to 10.",
    ),
]
MaxRingOption = Annotated[
    str | None,
    Option(
        metavar="COST",
        help="The ring with the least assignment cost (walking) among those no longer than this.",
    ),
]
MaxAssignmentOption = Annotated[
    float | None,
    Option(metavar="COST", help="The shortest ring among those with at most this assignment cost."),
]
ReferenceOption = Annotated[
    str | None,
    Option(
        metavar="best|PATH",
        help="Measure against the best known front, a file or a run's folder. The results' "
        "folder remembers this; 'union' goes back to the default. [default: the best "
        "points of all the runs]",
        rich_help_panel=Heading.JUDGING,
    ),
]
FocusOption = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="Also write a table of this algorithm against each of the others.",
        rich_help_panel=Heading.JUDGING,
    ),
]
JsonOption = Annotated[bool, Option("--json", help="Print the result as JSON.")]
OverwriteOption = Annotated[bool, Option("--overwrite", help="Replace results that are there.")]
EncodingOption = Annotated[str | None, typer_option("encoding", ENCODING_FLAG)]
DecimalOption = Annotated[str | None, typer_option("decimal", DECIMAL_FLAG)]


def listed(text: str, flag: str) -> list[str]:
    """The items of a comma-separated flag."""
    items = [item.strip() for item in text.split(",") if item.strip()]
    if not items:
        raise InputError(f"{flag} is empty.")
    return items


def assignments(texts: list[str] | None, flag: str) -> dict[str, str]:
    """The pairs of a repeated NAME=VALUE flag."""
    pairs = {}
    for text in texts or []:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"{flag} takes NAME=VALUE, not {quoted(text)}.")
        if name.strip() in pairs:
            raise InputError(f"{flag} gives {quoted(name)} twice.")
        pairs[name.strip()] = value.strip()
    return pairs
