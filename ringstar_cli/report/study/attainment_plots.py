"""Plots in the objective space: attainment surfaces and attainment differences."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from ringstar_cli.assessment.assess import InstanceResult
from ringstar_cli.assessment.attainment import attainment_difference
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.report.point_plot import drawn
from ringstar_cli.report.study.indicator_plots import floor_of, log_axis
from ringstar_cli.report.style import Palette, cost_axes, cost_axis, shown

_STRETCHES = 40
_LABEL_WIDTH = 20  # characters
_ENOUGH_FOR_A_LINE = 5  # fewer points get markers
_SHIFT_TITLE = "Distance from the best front (scaled costs)"


def plot_surfaces(
    ax: Axes, result: InstanceResult, labels: Sequence[str], palette: Palette
) -> None:
    """90% attainment surfaces, as staircases."""
    for label in labels:
        surface = drawn(result.curves[label].surface)
        ax.step(
            *surface.T,
            where="post",
            marker="o" if len(surface) < _ENOUGH_FOR_A_LINE else "",
            markersize=3,
            **palette.line(label),
        )
    cost_axes(ax)


def plot_surface_shifts(
    ax: Axes, result: InstanceResult, labels: Sequence[str], palette: Palette
) -> None:
    """The same surfaces by their distance from the best front, where close ones come apart."""
    along = _by_stretch(result.targets[:, 0])
    distances = {label: _by_stretch(result.curves[label].surface_shifts) for label in labels}
    for label, distance in distances.items():
        ax.plot(
            along,
            distance,
            marker="o" if len(along) < _ENOUGH_FOR_A_LINE else "",
            **palette.line(label),
        )
    log_axis(ax, "y", np.concatenate(list(distances.values())))
    _along_best_front(ax)
    ax.grid(True)


def _by_stretch(values: Floats) -> Floats:
    """Means over stretches of the best front; point by point, the lines hide each other."""
    return np.array([part.mean() for part in np.array_split(values, min(_STRETCHES, len(values)))])


def plot_attainment_difference(
    ax: Axes, result: InstanceResult, pair: Sequence[str], palette: Palette
) -> None:
    """Where the runs of one algorithm reach a point more often than those of the other."""
    ours, theirs = (result.curves[label].run_shifts for label in pair)
    shifts = np.concatenate([ours, theirs])
    floor = max(floor_of(shifts), shifts.max() / 1000)
    margins = np.geomspace(floor, 1.5 * max(shifts.max(), 10 * floor), 100)
    colours = [palette.colour(pair[1]), "white", palette.colour(pair[0])]
    along = result.targets[:, 0]
    middles = (along[1:] + along[:-1]) / 2
    end = along[-1] if len(along) > 1 else along[0] + 1  # a single point needs a width too
    mesh = ax.pcolormesh(
        np.array([along[0], *middles, end]),
        margins,
        attainment_difference(ours, theirs, margins[:-1]),
        cmap=LinearSegmentedColormap.from_list("difference", colours),
        vmin=-1,
        vmax=1,
        rasterized=True,
    )
    bar = ax.figure.colorbar(
        mesh, ax=ax, ticks=[-1, -0.5, 0, 0.5, 1], label="Difference in the share of runs"
    )
    top, bottom = (textwrap.fill(f"only {shown(label)}", _LABEL_WIDTH) for label in pair)
    bar.set_ticklabels([bottom, "50%", "equal", "50%", top])
    ax.set_yscale("log")
    _along_best_front(ax)


def _along_best_front(ax: Axes) -> None:
    ax.set(xlabel="Ring cost along the best front", ylabel=_SHIFT_TITLE)
    cost_axis(ax.xaxis)
