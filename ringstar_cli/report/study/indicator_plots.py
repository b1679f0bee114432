"""Plots of indicators: box-plots, hypervolume over time, and the critical-difference diagram."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogFormatterSciNotation, LogLocator, NullFormatter

from ringstar_cli.assessment.friedman import Ranking
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.report.style import Palette, shown


def floor_of(values: Floats) -> float:
    """The power of ten at or under the least positive value, at most seven decades down."""
    positive = values[values > 0]
    if len(positive) == 0:
        return 1e-6
    return float(10 ** np.floor(np.log10(max(positive.min(), positive.max() * 1e-7))))


def log_axis(ax: Axes, axis: str, values: Floats) -> None:
    """A logarithmic axis, which ends in a short linear stretch if zero must be shown.

    Values under zero come from runs that pass their reference.
    """
    values = values[np.isfinite(values)]
    set_scale, set_limits = (
        (ax.set_xscale, ax.set_xlim) if axis == "x" else (ax.set_yscale, ax.set_ylim)
    )
    floor = floor_of(np.abs(values))
    if len(values) == 0 or values.min() < floor:
        set_scale("symlog", linthresh=floor, linscale=0.5)
        set_limits(min(-0.2 * floor, 1.5 * values.min(initial=0)), 1.5 * values.max(initial=floor))
    elif values.max() > 10 * values.min():
        set_scale("log")
        ticks = ax.xaxis if axis == "x" else ax.yaxis
        ticks.set_minor_formatter(NullFormatter())
        if values.max() < 100 * values.min():  # powers of ten alone would be too few
            ticks.set_major_locator(LogLocator(subs=(1, 3)))
            ticks.set_major_formatter(LogFormatterSciNotation(minor_thresholds=(np.inf, np.inf)))
    else:
        ax.ticklabel_format(axis="x" if axis == "x" else "y", scilimits=(-2, 3), useMathText=True)


def plot_boxes(ax: Axes, values: dict[str, Floats], palette: Palette) -> None:
    """A box per label, top down: quartiles, whiskers to 1.5 times their distance, and outliers."""
    parts = ax.boxplot(
        list(values.values()),
        orientation="horizontal",
        tick_labels=[shown(_without_tuned_algorithm(label)) for label in values],
        widths=0.6,
        patch_artist=True,
        flierprops={"markersize": 3},
    )
    for label, box, median in zip(values, parts["boxes"], parts["medians"], strict=True):
        box.set(facecolor=(palette.colour(label), 0.45), edgecolor=palette.colour(label))
        median.set(color=palette.colour(label), linewidth=2.2)
    log_axis(ax, "x", np.concatenate(list(values.values())))
    ax.yaxis.set_inverted(True)
    ax.grid(True, axis="x")


def _without_tuned_algorithm(label: str) -> str:
    """A tuning's `seea population=10` becomes `population=10`."""
    _, _, setting = label.partition(" ")
    return setting if setting and "=" in label else label


def plot_convergence(
    ax: Axes, unit: str, clock: Floats, quartiles: dict[str, Floats], palette: Palette
) -> None:
    """Median and quartiles of the missing hypervolume."""
    for label, (low, median, high) in quartiles.items():
        ax.plot(clock, median, **palette.line(label))
        ax.fill_between(clock, low, high, color=palette.colour(label), alpha=0.15, linewidth=0)
    ax.set(xscale="log", xlabel=unit.capitalize(), ylabel="Hypervolume short of the best run's")
    log_axis(ax, "y", np.ravel(list(quartiles.values())))
    ax.grid(True)


def plot_critical_difference(ax: Axes, ranking: Ranking, palette: Palette) -> None:
    """Demšar's diagram: a bar joins algorithms whose mean ranks do not differ significantly."""
    ranks, count = list(ranking.mean_ranks.values()), len(ranking.mean_ranks)
    bars, reach = 0, 0
    for first, rank in enumerate(ranks):
        last = max(at for at in range(count) if ranks[at] - rank <= ranking.critical_difference)
        if last > max(reach, first):
            bars, reach = bars + 1, last
            ax.plot(
                [rank - 0.03, ranks[last] + 0.03],
                [-0.5 * bars] * 2,
                color="#444",
                linewidth=3,
                zorder=3,
            )
    left = (count + 1) // 2
    for at, (label, rank) in enumerate(ranking.mean_ranks.items()):
        depth = -0.5 * bars - 1 - (at if at < left else count - 1 - at)
        edge = 0.9 if at < left else count + 0.1
        ax.plot([rank, rank, edge], [0, depth, depth], color=palette.colour(label), linewidth=1.4)
        text = f" {shown(label)} ({rank:.2f}) "
        ax.text(edge, depth, text, ha="right" if at < left else "left", va="center")
    ax.set(
        xlim=(0.9, count + 0.1),
        ylim=(-0.5 * bars - left - 0.5, 0),
        xticks=range(1, count + 1),
        yticks=[],
    )
    ax.xaxis.tick_top()
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.spines["top"].set(visible=True, bounds=(1, count))
