"""The picture of a ring, and that of a run."""

from collections.abc import Sequence
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.wording import amount_text, load_text
from ringstar_cli.report.point_plot import drawn, plot_points
from ringstar_cli.report.ring.ring_plot import NUMBERED_STOPS, WALK_COLOURS, plot_ring, walk_limits
from ringstar_cli.report.ring.sketch import Axis, RingSketch, RunSketch
from ringstar_cli.report.style import ACCENT, INK, MUTED, Picture
from ringstar_cli.report.text import for_plot

_LOOP = "#b0308f"
_LISTED_ROWS, _LIST_INCHES = 55, 2.2  # of a column in the list of stops


def ring_picture(sketch: RingSketch, name: str, note: str) -> Picture:
    """One ring, large, beside the list of its stops and loads unless that is too long."""
    count, limits = len(sketch.stops), walk_limits(sketch.walks)
    parts = (
        np.array_split(np.arange(count), -(-count // _LISTED_ROWS))
        if count <= NUMBERED_STOPS
        else []
    )
    width = 8 + _LIST_INCHES * len(parts)

    def draw(figure: Figure) -> None:
        ax = figure.add_axes((0.15 / width, 0.1, 7.7 / width, 0.79))
        plot_ring(ax, sketch, True, limits)
        ax.set_title(f"{for_plot(name)}\n{_title(sketch)}")
        _legend(figure, 4 / width, [sketch], limits, note)
        for column, rows in enumerate(parts):
            left = 8 + _LIST_INCHES * column
            for inches, side, texts in (
                (0.2, "right", ["#", *(str(row + 1) for row in rows)]),
                (0.3, "left", ["Stop", *(for_plot(sketch.names[row], 22) for row in rows)]),
                (2.05, "right", ["Load", *(load_text(sketch.loads[row]) for row in rows)]),
            ):
                for line, text in enumerate(texts):
                    style: dict[str, Any] = {"ha": side, "weight": "normal" if line else "bold"}
                    figure.text((left + inches) / width, 0.96 - line / 60, text, size=7, **style)

    return Picture("ring", sketch.title, (width, 7), draw, layout=None)


def run_picture(run: RunSketch) -> Picture:
    """A front, and four rings along it. It is laid out by hand, which saves drawing it twice."""

    def draw(figure: Figure) -> None:
        left = 0.04 + 0.006 * np.clip(len(f"{run.points[0, 1]:,.0f}"), 6, 18)  # room for the ticks
        ax, rings = figure.add_axes((left, 0.1, 0.45 - left, 0.83)), list(run.rings.values())
        plot_points(ax, run.points, run.unit)
        plot_beside_front(ax, run.points, run.bound, run.loop)
        if run.axis:
            _relabel(ax, run.axis)
        ax.set_title(for_plot(run.title, 70), y=1)
        limits = walk_limits(rings[0].walks)
        for at, (letter, row) in enumerate(zip("ABCD", run.rings, strict=False)):
            point = tuple(run.points[row])
            ax.plot(*point, "o", color=ACCENT, markersize=6)
            ax.annotate(letter, point, xytext=(5, 6), textcoords="offset points", size=11)
            pane = figure.add_axes((0.47 + 0.265 * (at % 2), 0.55 - 0.45 * (at // 2), 0.255, 0.38))
            plot_ring(pane, rings[at], False, limits)
            pane.set_title(f"{letter}: {_title(rings[at])}", fontsize=8, y=1)
        _legend(figure, 0.73, rings, limits, run.note)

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


def _title(ring: RingSketch) -> str:
    return "\n".join(for_plot(line, 100) for line in ring.title.splitlines())


def _legend(
    figure: Figure, centre: float, rings: Sequence[RingSketch], limits: Floats, note: str
) -> None:
    """The colours of the walks, and the small print."""
    figure.text(centre, 0.008, fill(note, 110), ha="center", va="bottom", size=7, color="#4f5a64")
    if not any(ring.walks.any() for ring in rings):
        return
    first, *others = (f"≤ {amount_text(limit, rings[0].walk_unit, 3)}" for limit in limits)
    words = [f"walk {first}", *others, "longer"]
    dots = [Line2D([], [], linestyle="", marker="o", color=colour) for colour in WALK_COLOURS]
    layout: dict[str, Any] = {"ncols": 5, "fontsize": 8, "handletextpad": 0, "columnspacing": 1}
    figure.legend(dots, words, loc="center", bbox_to_anchor=(centre, 0.065), **layout)
