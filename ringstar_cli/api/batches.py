"""Comparing algorithms over many runs."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from ringstar_cli.algorithms.outside.solver import SolverError
from ringstar_cli.algorithms.running.budget import WALL
from ringstar_cli.api.comparison import Comparison, comparison_of
from ringstar_cli.errors import InputError
from ringstar_cli.inputs.distances import with_distances
from ringstar_cli.inputs.options import ReadOptions, read_options
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.judging import Judging
from ringstar_cli.storage.sources import Sources
from ringstar_cli.study.lineup import Lineup
from ringstar_cli.study.plan import check_distinct
from ringstar_cli.study.rung import Amounts
from ringstar_cli.tasks.solvers import SearchFunction, name_of, outside_solvers
from ringstar_cli.workflows import batch
from ringstar_cli.workflows.assess import assessed, publish
from ringstar_cli.workflows.batch_options import BatchOptions
from ringstar_cli.workflows.load import instances_in
from ringstar_cli.workflows.load import load as _load

Source = str | os.PathLike[str]
Entry = str | SearchFunction


def compare(
    instances: Source | Instance | Iterable[Source | Instance],
    algorithms: Entry | Iterable[Entry] | Mapping[str, Entry] | None = None,
    *,
    runs: int = 20,
    time: Amounts = None,
    evaluations: Amounts = None,
    time_scale: Amounts = None,
    workers: int | None = None,
    out: Source | None = None,
    scheduler: str | None = None,
    config: Source | Iterable[Source] = (),
    solvers: Mapping[str, Entry] | None = None,
    programs: Mapping[str, str | Sequence[str]] | None = None,
    patience: str | float | None = None,
    variants: Mapping[str, Mapping[str, Any]] | None = None,
    parameters: Mapping[str, Mapping[str, Any]] | None = None,
    no_preview: bool = False,
    clock: str = WALL,
    reference: Source | None = None,
    focus: str | None = None,
    **reading: Any,
) -> Comparison:
    """Do what `ringstar compare` does. The same call again makes only the missing runs.

    Several values of `time`, `evaluations` or `time_scale` make a ladder of budgets.
    `algorithms` holds names and functions, or maps names of your own to them. `solvers` and
    `programs` map names to functions (or "FILE:FUNCTION") and to commands.
    `variants` maps a new name to `{"algorithm": NAME, PARAMETER: VALUE, ...}`, and `parameters` a
    name to its parameters. The other keywords are those of `load`, for names and paths.
    """
    options = BatchOptions(
        runs=runs,
        clock=clock,
        time_scale=time_scale,
        time=time,
        evaluations=evaluations,
        workers=workers,
        scheduler=scheduler,
        config=list(map(Path, _listed(config))),
        out=None if out is None else Path(out),
        no_preview=no_preview,
    )
    read = read_options(**reading)
    resumed = replace(read, distances=options.distances(read.distances))
    loaded = [_instance(each, read, resumed) for each in _with_folders_opened(_listed(instances))]
    check_distinct(loaded)
    entries = [] if algorithms is None else _entries(algorithms)
    functions = [(name, each) for name, each in entries if not isinstance(each, str)]
    lineup = Lineup(
        None if algorithms is None else [name for name, _ in entries],
        {name: (each, {}) for name, each in entries if isinstance(each, str) and each != name}
        | {name: _variant(name, given) for name, given in (variants or {}).items()},
        {name: dict(given) for name, given in (parameters or {}).items()},
        outside_solvers([*functions, *(solvers or {}).items()], (programs or {}).items(), patience),
    )
    outcome = batch.compare(loaded, lineup, options, _judging(reference, focus))
    failed = outcome.tally.failed
    if len(failed) == outcome.tally.runs:
        raise SolverError(f"Every run failed. The first: {failed[0]}")
    assessment = outcome.assessment or assessed(Sources([str(outcome.folder)]), Judging())
    return comparison_of(assessment, outcome.folder, failed)


def assess(
    *sources: Source | Comparison,
    out: Source | None = None,
    overwrite: bool = False,
    instance: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    reference: Source | None = None,
    focus: str | None = None,
) -> Comparison:
    """Assess batches, run folders and files of fronts; "NAME=PATH" names an algorithm.

    Nothing is written unless `out` is given, which then gets the tables, figures and page.
    """
    paths = [each.folder if isinstance(each, Comparison) else each for each in sources]
    if not paths or not all(isinstance(each, str | os.PathLike) for each in paths):
        raise InputError("assess takes one or more folders or files, each as an argument.")
    given = Sources(list(map(str, paths)), instance, encoding, decimal)
    judging = _judging(reference, focus)
    if out is None:
        return comparison_of(assessed(given, judging))
    return comparison_of(*publish(given, judging, Path(out), overwrite, tables=True, figures=True))


def _judging(reference: Source | None, focus: str | None) -> Judging:
    if not isinstance(reference, str | os.PathLike | None) or not isinstance(focus, str | None):
        raise InputError("reference= takes 'best' or a path, and focus= an algorithm's name.")
    return Judging(None if reference is None else os.fspath(reference), focus)


def _with_folders_opened(instances: list[Any]) -> list[Any]:
    opened: list[Any] = []
    for each in instances:
        opened += instances_in(os.fspath(each)) if isinstance(each, str | os.PathLike) else [each]
    return opened


def _listed(given: Any) -> list[Any]:
    """One thing or several as a list. Text may hold several, as a flag does."""
    if isinstance(given, str) and not os.path.lexists(given):
        return [part.strip() for part in given.split(",") if part.strip()]
    is_one = isinstance(given, str | pd.DataFrame) or not isinstance(given, Iterable)
    return [given] if is_one else list(given)


def _entries(algorithms: Any) -> list[tuple[str, Entry]]:
    """Each algorithm or function with its name."""
    if isinstance(algorithms, Mapping):
        return list(algorithms.items())
    return [
        (each if isinstance(each, str) else name_of(each), each) for each in _listed(algorithms)
    ]


def _instance(given: object, read: ReadOptions, resumed: ReadOptions) -> Instance:
    if isinstance(given, Instance):
        if read != ReadOptions(distances=read.distances):
            raise InputError(f"{given.name} is read already; the keywords of load cannot apply.")
        return with_distances(given, read.distances) if read.distances else given
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"An instance is a name, a path or an Instance, not {type(given)}.")
    return _load(os.fspath(given), resumed)


def _variant(name: str, given: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
    if not isinstance(given, Mapping) or not isinstance(given.get("algorithm"), str):
        raise InputError(
            f"variants[{name!r}] must be like {{'algorithm': 'seea', 'population': 9}}."
        )
    settings = dict(given)
    return settings.pop("algorithm"), settings
