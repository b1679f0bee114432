"""Groups of flags that several commands take."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ringstar_cli.algorithms.budget import Budget, parse_duration
from ringstar_cli.errors import InputError, quoted
from ringstar_cli.problem.options import ReadOptions
from ringstar_cli.problem.text import is_file

if TYPE_CHECKING:
    from ringstar_cli.problem.instance import Instance

InstanceArgument = Annotated[
    str,
    Argument(help="A bundled name such as kroA100, or a file: TSPLIB, CSV, TSV, xlsx or .dat."),
]
InstancesOption = Annotated[str, Option(metavar="A,B", help="Bundled names or files.")]
ConfigOption = Annotated[
    list[Path] | None,
    Option(metavar="FILE", help="YAML that overrides the paper's settings; may be repeated."),
]
TimeOption = Annotated[
    str | None, Option(metavar="DURATION", help="Wall-clock budget: 20s, 2m, 1h.")
]
EvaluationsOption = Annotated[
    int | None, Option(metavar="N", help="A budget of evaluations, which makes runs repeatable.")
]
AlphaOption = Annotated[
    float | None,
    Option(metavar="A", help="The least A x ring + (10 - A) x assignment; A from 0 to 10."),
]
MaxRingOption = Annotated[
    float | None,
    Option(metavar="COST", help="The least assignment cost with a ring this long at most."),
]
MaxAssignmentOption = Annotated[
    float | None,
    Option(metavar="COST", help="The shortest ring with at most this assignment cost."),
]
JsonOption = Annotated[bool, Option("--json", help="Print the result as JSON.")]
OverwriteOption = Annotated[bool, Option("--overwrite", help="Replace results that are there.")]
EncodingOption = Annotated[
    str | None, Option(metavar="NAME", help="The files' encoding, such as cp1250.")
]
DecimalOption = Annotated[str | None, Option(metavar="point|comma", help="The decimal mark.")]


@dataclass(frozen=True)
class InputFlags:
    """How to read instances."""

    depot: Annotated[
        str | None,
        Option(metavar="SITE", help="The depot's name, or number from 1. [default: the first]"),
    ] = None
    sheet: Annotated[str | None, Option(metavar="NAME", help="The workbook's sheet.")] = None
    name_column: Annotated[str | None, Option(metavar="HEADING", help="The sites' names.")] = None
    x_column: Annotated[str | None, Option(metavar="HEADING", help="Planar x.")] = None
    y_column: Annotated[str | None, Option(metavar="HEADING", help="Planar y.")] = None
    lat_column: Annotated[str | None, Option(metavar="HEADING", help="Latitude in degrees.")] = None
    lon_column: Annotated[str | None, Option(metavar="HEADING", help="Longitude in degrees.")] = (
        None
    )
    weight_column: Annotated[
        str | None,
        Option(metavar="HEADING", help="What multiplies a site's assignment cost, or 'none'."),
    ] = None
    ring_matrix: Annotated[
        Path | None, Option(metavar="FILE", help="Costs between the sites, instead of distances.")
    ] = None
    assignment_matrix: Annotated[
        Path | None, Option(metavar="FILE", help="Assignment costs: row = site, column = stop.")
    ] = None
    symmetrise: Annotated[
        str | None,
        Option(
            "--symmetrise",
            "--symmetrize",
            metavar="mean|min|max",
            help="Make ring costs equal both ways.",
        ),
    ] = None
    encoding: EncodingOption = None
    decimal: DecimalOption = None

    def load(self, source: str) -> "Instance":
        """Read one instance."""
        from ringstar_cli.problem.load import load_instance

        return load_instance(source, ReadOptions(**asdict(self)))

    def load_all(self, sources: str) -> list["Instance"]:
        """Read a comma-separated list of instances."""
        from ringstar_cli.study.plan import check_distinct

        names = [sources] if is_file(sources) else listed(sources, "--instances")
        instances = [self.load(name) for name in names]
        check_distinct(instances)
        return instances


@dataclass(frozen=True)
class BatchFlags:
    """How to run a batch."""

    runs: Annotated[
        int, Option(min=1, max=10_000, metavar="N", help="Seeds per algorithm and instance.")
    ] = 20
    time_scale: Annotated[
        float | None, Option(metavar="FACTOR", help="Multiplies the paper's budgets. [default: 1]")
    ] = None
    time: TimeOption = None
    evaluations: EvaluationsOption = None
    workers: Annotated[
        int | None,
        Option(min=1, max=4096, metavar="N", help="Runs at a time. [default: all usable cores]"),
    ] = None
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Send the runs to this Dask scheduler.")
    ] = None
    config: ConfigOption = None
    out: Annotated[
        Path | None,
        Option(
            metavar="DIR",
            help="The results' folder; runs that it holds are reused. [default: under runs/]",
        ),
    ] = None
    dry_run: Annotated[bool, Option("--dry-run", help="Only say how long it would take.")] = False
    json: JsonOption = False

    def __post_init__(self) -> None:
        at_most_one(
            {
                "--time-scale": self.time_scale,
                "--time": self.time,
                "--evaluations": self.evaluations,
            }
        )
        at_most_one({"--workers": self.workers, "--scheduler": self.scheduler})
        if self.time_scale is not None and not 0 < self.time_scale <= 1000:
            raise InputError(
                f"--time-scale must be above 0 and at most 1000, not {self.time_scale:g}."
            )
        budget_of(self.time, self.evaluations)


def at_most_one(flags: Mapping[str, object]) -> None:
    """Refuse flags that exclude each other."""
    given = [flag for flag, value in flags.items() if value is not None]
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} exclude each other; give one.")


def budget_of(time: str | None, evaluations: int | None) -> Budget | None:
    """The budget that `--time` or `--evaluations` gives."""
    at_most_one({"--time": time, "--evaluations": evaluations})
    if time is not None:
        return Budget(seconds=parse_duration(time))
    return None if evaluations is None else Budget(evaluations=evaluations)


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
