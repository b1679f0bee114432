"""The flags that say how to read an instance. They follow from `ReadOptions` and `Rules`."""

from contextlib import nullcontext
from dataclasses import fields
from functools import cache
from inspect import Parameter
from typing import TYPE_CHECKING, Annotated, Any, get_args

from typer import Argument, Option

from ringstar_cli.commands.options import assignments, listed, typer_option
from ringstar_cli.flag import Flag
from ringstar_cli.inputs.options import ReadOptions, read_options
from ringstar_cli.inputs.tables.text import is_file
from ringstar_cli.problem.rules import RULES, Kind
from ringstar_cli.workflows.progress import OnProgress, Progress

if TYPE_CHECKING:
    from ringstar_cli.problem.instance import Instance

InstanceArgument = Annotated[
    str,
    Argument(
        help="A bundled name such as kroA100; a file of sites or costs (CSV, Excel, TSPLIB, "
        "GTFS, GIS or OpenStreetMap); or a run's folder, to use its instance again."
    ),
]
InstancesOption = Annotated[
    str, Option(metavar="A,B", help="Bundled names such as eil51, files, or folders of instances.")
]

_TAKES = {
    Kind.WALK: str,
    Kind.RING_COST: str,
    Kind.WEIGHT: float,
    Kind.COUNT: int,
    Kind.COUNT_OR_FEWEST: str,
    Kind.SWITCH: bool,
    Kind.SITES: list[str],
    Kind.SITE_OR_ANY: str,
    Kind.COST_PER_SITE: str,
}


@cache
def input_parameters() -> list[Parameter]:
    """A parameter of a command for each option of reading and each rule."""
    flags: dict[str, Flag] = {}
    for each in fields(ReadOptions):
        if each.name == "rules":
            for rule in RULES.values():
                flags[rule.option] = Flag(rule.heading, rule.metavar, rule.help, _TAKES[rule.kind])
        else:
            _, flags[each.name] = get_args(each.type)
    return [_parameter(name, flag) for name, flag in flags.items()]


def _parameter(name: str, flag: Flag) -> Parameter:
    kind, default = (bool, False) if flag.takes is bool else (flag.takes | None, None)
    annotation = Annotated[kind, typer_option(name, flag)]  # type: ignore[valid-type]
    return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def options_from_flags(demand_column: list[str] | None, **values: Any) -> ReadOptions:
    """The values of those parameters as the readers take them."""
    columns = assignments(demand_column, "--demand-column") or None
    return read_options(demand_column=columns, **values)


def load_shown(
    source: str, options: ReadOptions, on_progress: OnProgress | None = None
) -> "Instance":
    """Read one instance. Without a callback, a slow load shows its own progress."""
    from ringstar_cli.commands.progress import shown_progress
    from ringstar_cli.workflows.load import load

    with nullcontext(on_progress) if on_progress else shown_progress() as report:
        report(Progress("Reading"))
        return load(source, options, on_progress=report)


def load_all(sources: str, options: ReadOptions) -> list["Instance"]:
    """Read a comma-separated list of instances."""
    from ringstar_cli.study.plan import check_distinct
    from ringstar_cli.workflows.load import instances_in

    names = [sources] if is_file(sources) else listed(sources, "--instances")
    instances = [load_shown(source, options) for name in names for source in instances_in(name)]
    check_distinct(instances)
    return instances
