"""What `compare` and `assess` return."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.frames import fronts_frame, records_frame, runs_frame, traces_frame
from ringstar_cli.assessment.ladder import Ladder, stacked
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.errors import InputError, plural, unknown

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ringstar_cli.api.results import Result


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
    def effects(self) -> pd.DataFrame:
        """Effect sizes and ratios of medians with their intervals, as in `effects.csv`."""
        return self._frame(lambda runs: runs.effects.copy())

    @property
    def records(self) -> pd.DataFrame:
        """A row per run that passed the reference, as in `records.csv`."""
        return self._frame(records_frame)

    @property
    def runs(self) -> pd.DataFrame:
        """A row per run, with its indicators, what it spent, and its folder."""
        return self._frame(runs_frame)

    @property
    def fronts(self) -> pd.DataFrame:
        """A row per point of every run's front."""
        return self._frame(fronts_frame)

    @property
    def traces(self) -> pd.DataFrame:
        """A row per point of every run's hypervolume over time."""
        return self._frame(traces_frame)

    def _frame(self, make: Callable[[Assessment], pd.DataFrame]) -> pd.DataFrame:
        return make(self._assessment)

    def result(self, instance: str, algorithm: str, seed: int = 1) -> "Result":
        """One run, with its rings."""
        from ringstar_cli.api.results import load_run

        groups = self._assessment.groups[self._named(instance)]
        if algorithm not in groups:
            raise unknown("algorithm", algorithm, groups)
        folders = {run.seed: run.folder for run in groups[algorithm]}
        if seed not in folders:
            raise InputError(f"{algorithm} has no run with seed {seed!r} on {instance}.")
        if (folder := folders[seed]) is None:
            raise InputError(f"The fronts of {algorithm} were imported, so they have no rings.")
        return load_run(folder)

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
        return _one_of(list(self._assessment.instances), instance)

    def _medians(self) -> pd.DataFrame:
        medians = {name: self._assessment.medians(name) for name in self._assessment.instances}
        return pd.concat(medians, names=["instance"])

    def _summary(self) -> tuple[list[str], pd.DataFrame]:
        place = f", in {self.folder}" if self.folder else ""
        lines = [f"Comparison of {plural(len(self.indicators), 'run')}{place}."]
        if self.failed:
            lines.append(f"{plural(len(self.failed), 'run')} failed.")
        return [*lines, *self.warnings, "Medians; lower is better:"], self._medians()

    def __repr__(self) -> str:
        lines, medians = self._summary()
        return "\n".join([*lines, medians.to_string(max_rows=30, float_format="{:.3g}".format)])

    def _repr_html_(self) -> str:
        lines, medians = self._summary()
        table = medians.to_html(max_rows=30, float_format="{:.3g}".format)
        return f"<p>{'<br>'.join(map(escape, lines))}</p>{table}"


@dataclass(frozen=True, eq=False, repr=False)
class LadderComparison(Comparison):
    """Runs at several budgets. Boxes, attainment and `result` are of the largest; see `rungs`."""

    _ladder: Ladder = field(kw_only=True)

    @property
    def rungs(self) -> dict[float, Comparison]:
        """Each budget's own comparison, by its value in the column `budget`."""
        return {
            rung.value: Comparison(runs, self.folder and self.folder / rung.name)
            for rung, runs in self._ladder.rungs.items()
        }

    @property
    def indicators(self) -> pd.DataFrame:
        """A row per budget and run, as in `indicators.csv`."""
        return self._ladder.indicators.copy()

    @property
    def pairwise(self) -> pd.DataFrame:
        """A row per budget, instance, indicator and ordered pair, as in `pairwise.csv`."""
        return self._ladder.pairs.copy()

    def _frame(self, make: Callable[[Assessment], pd.DataFrame]) -> pd.DataFrame:
        return stacked({rung: make(runs) for rung, runs in self._ladder.rungs.items()})

    @property
    def on_one_reference(self) -> pd.DataFrame:
        """Like `indicators`, but comparable between budgets, as in `one_reference.csv`."""
        return self._ladder.on_one_reference.copy()

    @property
    def warnings(self) -> list[str]:
        """Reasons to doubt that the runs had equal chances."""
        return self._ladder.warnings

    def plot_budgets(
        self, ax: "Axes", instance: str | None = None, indicator: str = INDICATORS[0]
    ) -> "Axes":
        """Draw each algorithm over the budgets on a matplotlib axes."""
        from ringstar_cli.report.study.ladder.figures import plot_budgets

        if indicator not in INDICATORS:
            raise unknown("indicator", indicator, INDICATORS)
        plot_budgets(ax, self._ladder, _one_of(self._ladder.instances, instance), indicator)
        ax.legend()
        return ax

    def _medians(self) -> pd.DataFrame:
        runs = self._ladder.on_one_reference.groupby(["instance", "budget", "algorithm"])
        return runs[list(INDICATORS)].median()


def comparison_of(
    assessed: Assessment | Ladder, folder: Path | None = None, failed: Iterable[str] = ()
) -> Comparison:
    """The public face of an assessment or a ladder."""
    if isinstance(assessed, Assessment):
        return Comparison(assessed, folder, list(failed))
    largest = assessed.rungs[max(assessed.rungs)]
    return LadderComparison(largest, folder, list(failed), _ladder=assessed)


def _one_of(names: list[str], instance: str | None) -> str:
    if instance is None and len(names) > 1:
        raise InputError(f"Give instance=, one of {', '.join(names)}.")
    if instance is not None and instance not in names:
        raise unknown("instance", instance, names)
    return instance or names[0]
