"""The picture of a run: its front, and some rings along it."""

from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ringstar_cli.problem.metrics import Floats
from ringstar_cli.report.point_plot import drawn, plot_points
from ringstar_cli.report.ring.ring_picture import small_print, walk_legend
from ringstar_cli.report.ring.ring_plot import plot_ring
from ringstar_cli.report.ring.sketch import Axis, RunSketch
from ringstar_cli.report.style import ACCENT, INK, MUTED, Picture
from ringstar_cli.report.text import for_plot

_LOOP = "#b0308f"
_PANE_LETTERS = 54  # in a line of its title


def run_picture(run: RunSketch) -> Picture:
    """A front, and four rings along it. It is laid out by hand, which saves drawing it twice."""

    def draw(figure: Figure) -> None:
        left = 0.04 + 0.006 * np.clip(len(f"{run.points[0, 1]:,.0f}"), 6, 18)  # room for the ticks
        ax, rings = figure.add_axes((left, 0.1, 0.45 - left, 0.83)), list(run.rings.values())
        plot_points(ax, run.points)
        ax.set_xlabel(run.ring_axis)
        plot_beside_front(ax, run.points, run.bound, run.loop)
        if run.axis:
            _relabel(ax, run.axis)
        ax.set_title("\n".join(for_plot(line, 60) for line in run.title.splitlines()), y=1)
        for at, (letter, row) in enumerate(zip("ABCD", run.rings, strict=False)):
            point = tuple(run.points[row])
            ax.plot(*point, "o", color=ACCENT, markersize=6)
            ax.annotate(letter, point, xytext=(5, 6), textcoords="offset points", size=11)
            pane = figure.add_axes((0.47 + 0.265 * (at % 2), 0.55 - 0.45 * (at // 2), 0.255, 0.37))
            plot_ring(pane, rings[at], False)
            facts = fill(f"{letter}: {', '.join(rings[at].title.splitlines())}", _PANE_LETTERS)
            pane.set_title(facts, fontsize=8, y=1)
        walk_legend(figure, (0.73, 0.065), rings[0])
        small_print(figure, (0.73, 0.008), run.note, 110)

    return Picture("front", run.title, (12, 6.2), draw, layout=None)


def plot_beside_front(
    ax: Axes, points: Floats, bound: Floats | None, loop: tuple[float, float] | None
) -> None:
    """The band between a front and its proved bound, and the planner's present loop."""
    if bound is not None:
        steps = np.repeat(drawn(points), 2, axis=0)
        steps = np.column_stack([steps[1:, 0], steps[:-1, 1]])
        band = np.concatenate([bound, steps[::-1]])
        ax.fill(*band.T, color=INK, alpha=0.2, linewidth=0, label="A better ring may exist")
        ax.plot(*bound.T, color=MUTED, linewidth=0.8, label="Proved bound")
        ax.legend(loc="upper right")
    if loop is not None:
        ax.plot(*loop, "D", color=_LOOP)
        ax.annotate("Your loop", loop, xytext=(7, 3), textcoords="offset points", color=_LOOP)


def _relabel(ax: Axes, axis: Axis) -> None:
    """Show another measure along the assignment costs, rising upwards."""
    limits = sorted(ax.get_ylim(), reverse=axis.per_cost < 0)
    low, high = (axis.at_zero + axis.per_cost * cost for cost in limits)
    values = np.array(MaxNLocator(6).tick_values(low, high))
    ax.set_yticks((values - axis.at_zero) / axis.per_cost, [f"{value:,.6g}" for value in values])
    ax.set(ylabel=axis.title, ylim=limits)
