"""Comparing algorithms over many runs."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ringstar_cli.algorithms.outside.solver import SolverError
from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.errors import InputError, plural, unknown
from ringstar_cli.inputs.distances import with_distances
from ringstar_cli.inputs.options import ReadOptions, read_options
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.sources import Sources
from ringstar_cli.study.lineup import Lineup
from ringstar_cli.study.plan import check_distinct
from ringstar_cli.tasks.solvers import SearchFunction, name_of, outside_solvers
from ringstar_cli.workflows import batch
from ringstar_cli.workflows.assess import assess_samples, publish, samples_of
from ringstar_cli.workflows.batch_options import BatchOptions
from ringstar_cli.workflows.load import load as _load

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Source = str | os.PathLike[str]
Entry = str | SearchFunction


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Assessed runs. `folder` holds their tables and figures, if any were written."""

    _assessment: Assessment
    folder: Path | None = None
    failed: list[str] = field(default_factory=list)  # a message per run that failed

    @property
    def indicators(self) -> pd.DataFrame:
        """A row per run, as in `indicators.csv`."""
        return self._assessment.indicators.copy()

    @property
    def pairwise(self) -> pd.DataFrame:
        """A row per instance, indicator and ordered pair of algorithms, as in `pairwise.csv`."""
        return self._assessment.pairs.copy()

    @property
    def warnings(self) -> list[str]:
        """Reasons to doubt that the runs had equal chances."""
        return list(self._assessment.warnings)

    def plot_boxes(
        self, ax: "Axes", instance: str | None = None, indicator: str = INDICATORS[0]
    ) -> "Axes":
        """Draw a box per algorithm on a matplotlib axes. Name the instance if there are several."""
        from ringstar_cli.report.study.batch_tables import INDICATOR_TITLES
        from ringstar_cli.report.study.indicator_plots import plot_boxes
        from ringstar_cli.report.style import Palette

        if indicator not in INDICATORS:
            raise unknown("indicator", indicator, INDICATORS)
        rows = self._assessment.indicators
        runs = rows[rows["instance"] == self._named(instance)].groupby("algorithm", sort=False)
        values = {label: group[indicator].to_numpy() for label, group in runs}
        plot_boxes(ax, values, Palette(self._assessment.labels))
        ax.set_xlabel(INDICATOR_TITLES[indicator].capitalize())
        return ax

    def plot_attainment(self, ax: "Axes", instance: str | None = None) -> "Axes":
        """Draw each algorithm's 90% attainment surface on a matplotlib axes."""
        from ringstar_cli.report.study.attainment_plots import plot_surfaces
        from ringstar_cli.report.style import Palette

        result = self._assessment.instances[self._named(instance)]
        plot_surfaces(ax, result, list(result.curves), Palette(self._assessment.labels))
        ax.legend()
        return ax

    def _named(self, instance: str | None) -> str:
        names = list(self._assessment.instances)
        if instance is None and len(names) > 1:
            raise InputError(f"Give instance=, one of {', '.join(names)}.")
        if instance is not None and instance not in names:
            raise unknown("instance", instance, names)
        return instance or names[0]

    def _summary(self) -> tuple[list[str], pd.DataFrame]:
        assessment, place = self._assessment, f", in {self.folder}" if self.folder else ""
        notes = self.warnings
        if self.failed:
            notes.insert(0, f"{plural(len(self.failed), 'run')} failed.")
        title = f"Comparison of {plural(len(assessment.samples), 'run')}{place}."
        medians = {name: assessment.medians(name) for name in assessment.instances}
        return [title, *notes, "Medians; lower is better:"], pd.concat(medians, names=["instance"])

    def __repr__(self) -> str:
        lines, medians = self._summary()
        return "\n".join([*lines, medians.to_string(max_rows=30, float_format="{:.3g}".format)])

    def _repr_html_(self) -> str:
        lines, medians = self._summary()
        table = medians.to_html(max_rows=30, float_format="{:.3g}".format)
        return f"<p>{'<br>'.join(map(escape, lines))}</p>{table}"


def compare(
    instances: Source | Instance | Iterable[Source | Instance],
    algorithms: Entry | Iterable[Entry] | Mapping[str, Entry] | None = None,
    *,
    runs: int = 20,
    time: str | float | None = None,
    evaluations: int | None = None,
    time_scale: float | None = None,
    workers: int | None = None,
    out: Source | None = None,
    scheduler: str | None = None,
    config: Source | Iterable[Source] = (),
    solvers: Mapping[str, Entry] | None = None,
    programs: Mapping[str, str | Sequence[str]] | None = None,
    patience: str | float | None = None,
    variants: Mapping[str, Mapping[str, Any]] | None = None,
    parameters: Mapping[str, Mapping[str, Any]] | None = None,
    **reading: Any,
) -> Comparison:
    """Do what `ringstar compare` does. The same call again makes only the missing runs.

    `algorithms` holds names and functions, or maps names of your own to them. `solvers` and
    `programs` map names to functions (or "FILE:FUNCTION") and to commands.
    `variants` maps a new name to `{"algorithm": NAME, PARAMETER: VALUE, ...}`, and `parameters` a
    name to its parameters. The other keywords are those of `load`, for names and paths.
    """
    configs, folder = list(map(Path, _listed(config))), None if out is None else Path(out)
    options = BatchOptions(runs, time_scale, time, evaluations, workers, scheduler, configs, folder)
    read = read_options(**reading)
    resumed = replace(read, distances=options.distances(read.distances))
    loaded = [_instance(each, read, resumed) for each in _listed(instances)]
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
    outcome = batch.compare(loaded, lineup, options)
    assessment = outcome.assessment or batch.assessed_and_published(outcome.batch)
    if assessment is None or len(outcome.tally.failed) == outcome.tally.runs:
        raise SolverError(f"Every run failed. The first: {outcome.tally.failed[0]}")
    return Comparison(assessment, outcome.batch.folder, outcome.tally.failed)


def assess(
    *sources: Source | Comparison,
    out: Source | None = None,
    overwrite: bool = False,
    instance: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Comparison:
    """Assess batches, run folders and files of fronts; "NAME=PATH" names an algorithm.

    Nothing is written unless `out` is given, which then gets the tables, figures and page.
    """
    paths = [each.folder if isinstance(each, Comparison) else each for each in sources]
    if not paths or not all(isinstance(each, str | os.PathLike) for each in paths):
        raise InputError("assess takes one or more folders or files, each as an argument.")
    given = Sources(list(map(str, paths)), instance, encoding, decimal)
    if out is None:
        return Comparison(assess_samples(samples_of(given)))
    return Comparison(*publish(given, Path(out), overwrite, tables=True, figures=True))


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
