"""Single flags that several commands take."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ringstar_cli.errors import InputError, quoted
from ringstar_cli.flag import Flag
from ringstar_cli.inputs.options import DECIMAL_FLAG, ENCODING_FLAG


def typer_option(name: str, flag: Flag) -> Any:
    """The flag of the option with this name, as Typer declares it."""
    spellings = filter(None, ("--" + name.replace("_", "-"), flag.alias))
    return Option(*spellings, metavar=flag.metavar, help=flag.help)


ConfigOption = Annotated[
    list[Path] | None,
    Option(metavar="FILE", help="YAML that overrides the paper's settings; may be repeated."),
]
TimeOption = Annotated[
    str | None, Option(metavar="DURATION", help="A budget of time: 20s, 2m, 1h.")
]
EvaluationsOption = Annotated[
    int | None, Option(metavar="N", help="A budget of evaluations, which makes runs repeatable.")
]
ClockOption = Annotated[
    str,
    Option(
        metavar="wall|cpu", help="What a time budget counts. On a shared machine, cpu is fairer."
    ),
]
AlphaOption = Annotated[
    float | None,
    Option(metavar="A", help="The least A x ring + (10 - A) x assignment; A from 0 to 10."),
]
MaxRingOption = Annotated[
    str | None,
    Option(metavar="COST", help="The least assignment cost with a ring this long at most."),
]
MaxAssignmentOption = Annotated[
    float | None,
    Option(metavar="COST", help="The shortest ring with at most this assignment cost."),
]
ReferenceOption = Annotated[
    str | None,
    Option(
        metavar="best|PATH",
        help="Measure against the best known front, or a file or run folder, and not the runs' own "
        "union. A folder keeps this choice; 'union' undoes it.",
    ),
]
FocusOption = Annotated[
    str | None, Option(metavar="NAME", help="Also write one table of this algorithm against all.")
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
