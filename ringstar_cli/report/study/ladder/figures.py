"""The figures of a ladder: each algorithm over the budgets, and who beats whom at each."""

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.ladder import Ladder
from ringstar_cli.report.study.batch_tables import INDICATOR_TITLES
from ringstar_cli.report.study.indicator_plots import log_axis
from ringstar_cli.report.study.ladder.tables import common_reference
from ringstar_cli.report.style import ACCENT, INK, Palette, Picture, legend_below, shown
from ringstar_cli.report.text import for_plot
from ringstar_cli.storage.files import safe_name
from ringstar_cli.study.rung import EVALUATIONS, TIME, TIME_SCALE

_AXIS_TITLES = {TIME_SCALE: "Time scale", TIME: "Seconds", EVALUATIONS: "Evaluations"}
_PALE = 0.35
# By outcome, without and with Holm's correction: a cell's colour, its letter, and their meaning
_CELLS = {
    ("better", "better"): ((INK, 1), "W", "the row wins"),
    ("better", "equal"): ((INK, _PALE), "(W)", "but not after Holm's correction"),
    ("worse", "worse"): ((ACCENT, 1), "L", "the row loses"),
    ("worse", "equal"): ((ACCENT, _PALE), "(L)", "but not after Holm's correction"),
    ("equal", "equal"): (("#e9ebed", 1), "", "no difference found"),
}


def ladder_pictures(ladder: Ladder) -> Iterator[Picture]:
    """Both figures of every instance."""
    for instance in ladder.instances:
        yield _budgets_picture(ladder, instance)
        if len(_labels_on(ladder, instance)) > 1:
            yield _grid_picture(ladder, instance)


def plot_budgets(ax: Axes, ladder: Ladder, instance: str, indicator: str) -> None:
    """Each algorithm's median and quartiles over the budgets, on one reference."""
    rows, palette = ladder.on_one_reference, Palette(ladder.labels)
    quartiles = []
    for label, runs in rows[rows["instance"] == instance].groupby("algorithm", sort=False):
        own = runs.groupby("budget")[indicator].quantile([0.25, 0.5, 0.75]).unstack()
        low, median, high = own.to_numpy().T
        ax.plot(own.index, median, marker="o", markersize=3.5, **palette.line(label))
        ax.fill_between(own.index, low, high, color=palette.colour(label), alpha=0.15, linewidth=0)
        quartiles += [*low, *high]
    rungs = ladder.rungs_with(instance)
    ax.set(xscale="log", xlabel=_AXIS_TITLES[rungs[0].kind])
    ax.set_ylabel(INDICATOR_TITLES[indicator].capitalize())
    ax.set_xticks([rung.amount for rung in rungs], [f"{rung.value:,.10g}" for rung in rungs])
    ax.set_xticks([], minor=True)
    log_axis(ax, "y", np.array(quartiles))
    ax.grid(True)


def _budgets_picture(ladder: Ladder, instance: str) -> Picture:
    def draw(figure: Figure) -> None:
        panels = figure.subplots(1, len(INDICATOR_TITLES))
        for ax, indicator in zip(panels, INDICATOR_TITLES, strict=True):
            plot_budgets(ax, ladder, instance, indicator)
        figure.suptitle(f"{for_plot(instance)}: each algorithm over the budgets")
        legend_below(figure, panels[0].lines)

    caption = (
        f"Median and quartiles on {instance}, against {common_reference(ladder)}. Lower is better."
    )
    return Picture(f"budgets_{safe_name(instance)}", caption, (9, 4.4), draw)


def _labels_on(ladder: Ladder, instance: str) -> list[str]:
    rows = ladder.on_one_reference
    return list(rows[rows["instance"] == instance]["algorithm"].unique())


def _grid_picture(ladder: Ladder, instance: str) -> Picture:
    rungs, labels = ladder.rungs_with(instance), _labels_on(ladder, instance)

    def draw(figure: Figure) -> None:
        gaps = {"wspace": 0.1, "hspace": 0.08}
        grid = figure.subplots(
            2, len(rungs), sharex=True, sharey=True, squeeze=False, gridspec_kw=gaps
        )
        for row, (indicator, title) in zip(grid, INDICATOR_TITLES.items(), strict=True):
            for ax, rung in zip(row, rungs, strict=True):
                _plot_outcomes(ax, ladder.rungs[rung], instance, indicator, labels)
            row[0].set_ylabel(title.capitalize())
        for ax, rung in zip(grid[0], rungs, strict=True):
            ax.set_title(str(rung))
        keys = [
            Patch(facecolor=colour, label=f"{letter}: {meaning}" if letter else meaning)
            for colour, letter, meaning in _CELLS.values()
        ]
        figure.suptitle(f"{for_plot(instance)}: who beats whom")
        figure.legend(handles=keys, loc="outside lower center", ncols=3, fontsize=8)

    side = max(1.7, 0.35 * len(labels))
    names = 0.07 * max(len(shown(label)) for label in labels)  # the room that they take
    size = max(6.5, 0.8 + names + side * len(rungs)), 1.2 + names + 2 * side
    caption = f"The Mann-Whitney tests on {instance} at each budget, each row against each column."
    return Picture(f"grid_{safe_name(instance)}", caption, size, draw)


def _plot_outcomes(
    ax: Axes, runs: Assessment, instance: str, indicator: str, labels: Sequence[str]
) -> None:
    for (row, label), (column, rival) in permutations(enumerate(labels), 2):
        if test := runs.tests.get((instance, indicator, label, rival)):
            colour, letter, _ = _CELLS[test.outcome, test.outcome_holm]
            ax.add_patch(Rectangle((column - 0.47, row - 0.47), 0.94, 0.94, facecolor=colour))
            ink = "white" if test.outcome == test.outcome_holm else "black"
            ax.text(column, row, letter, ha="center", va="center", color=ink, fontsize=8)
    names, last = list(map(shown, labels)), len(labels) - 0.5
    ax.set(xlim=(-0.5, last), ylim=(last, -0.5))
    ax.set_xticks(range(len(labels)), names, rotation=90)
    ax.set_yticks(range(len(labels)), names)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
