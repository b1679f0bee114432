"""The picture of one ring or plan, to go into a paper: a large map over the list of its stops."""

from textwrap import fill
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ringstar_cli.errors import plural
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.wording import load_text
from ringstar_cli.report.ring.ring_plot import plot_ring
from ringstar_cli.report.ring.sketch import RingSketch
from ringstar_cli.report.ring.stop_labels import NUMBERED_STOPS
from ringstar_cli.report.style import Picture
from ringstar_cli.report.text import for_plot

# In inches. The width is that of a page.
_WIDTH, _MARGIN, _HEAD, _LEGEND, _ROW, _FOOT = 8.0, 0.15, 0.8, 0.35, 0.135, 0.5
_MAP_HEIGHTS = (4.5, 7.5)
_AROUND = 0.08  # of the ring's extent, the town that is shown around it
_LITTLE_MORE = 1.5  # the whole town is shown if it is no more than this times as wide
_LONG_LIST = 90  # rows; it then gets a fourth column


class _Row(NamedTuple):
    number: str
    name: str
    load: str
    colour: str = "black"
    is_heading: bool = False


def ring_picture(ring: RingSketch, title: str, note: str) -> Picture:
    """The map has the shape of the ring, as far as a page allows."""
    frame, columns = _frame(ring), _columns(ring)
    across, up = np.ptp(frame, axis=0)
    map_height = float(np.clip(_WIDTH * up / across if across else np.inf, *_MAP_HEIGHTS))
    below = _FOOT + _ROW * max(map(len, columns), default=0) + _LEGEND
    height = _HEAD + map_height + below

    def draw(figure: Figure) -> None:
        left = _MARGIN / _WIDTH
        heading: dict[str, Any] = {"size": 13, "weight": "bold", "va": "top"}
        figure.text(left, 1 - _MARGIN / height, for_plot(title, 68), **heading)
        figure.text(left, 1 - (_HEAD - 0.05) / height, _sentences(ring.title), va="bottom")
        ax = figure.add_axes((left, below / height, 1 - 2 * left, map_height / height))
        plot_ring(ax, ring, True, frame)
        walk_legend(figure, (0.5, (below - _LEGEND / 2) / height), ring)
        _plot_list(figure, columns, below - _LEGEND)
        small_print(figure, (0.5, 0.1 / height), f"{_omissions(ax, ring)}{note}", 150)

    return Picture("ring", ring.title, (_WIDTH, height), draw, layout=None, dpi=200)


def walk_legend(figure: Figure, centre: tuple[float, float], ring: RingSketch) -> None:
    """The colours of the walks, if places are drawn."""
    if len(ring.places) == 0:
        return
    first, *others = ring.bands.values()
    dots = [Line2D([], [], linestyle="", marker="o", color=colour) for colour in ring.bands]
    layout: dict[str, Any] = {"ncols": 5, "fontsize": 8, "handletextpad": 0, "columnspacing": 1}
    figure.legend(dots, [f"walk {first}", *others], loc="center", bbox_to_anchor=centre, **layout)


def small_print(figure: Figure, foot: tuple[float, float], note: str, letters: int) -> None:
    """In lines of so many letters."""
    figure.text(*foot, fill(note, letters), ha="center", va="bottom", size=7, color="#4f5a64")


def _sentences(title: str) -> str:
    return "\n".join(line[0].upper() + line[1:] for line in title.splitlines())


def _frame(ring: RingSketch) -> Floats:
    """Two corners. Far places would leave the ring too small to judge."""
    stops = [call.position for call in ring.calls]
    own = np.concatenate([stops, *(route.line for route in ring.routes)])
    everything = np.concatenate([own, ring.sites, ring.places])
    extent = np.ptp(own, axis=0).max()
    if extent == 0 or np.ptp(everything, axis=0).max() <= _LITTLE_MORE * extent:
        return np.array([everything.min(axis=0), everything.max(axis=0)])
    return np.array([own.min(axis=0) - _AROUND * extent, own.max(axis=0) + _AROUND * extent])


def _omissions(ax: Axes, ring: RingSketch) -> str:
    low, high = ax.viewLim.get_points()
    beyond = int(np.any((ring.places < low) | (ring.places > high), axis=1).sum())
    text = f"The figures also count {plural(beyond, 'place')} beyond the map. " if beyond else ""
    if len(ring.calls) > NUMBERED_STOPS:
        text += "There are too many stops to number. "
    return text


def _columns(ring: RingSketch) -> list[list[_Row]]:
    """The stops in order, a fleet's under the headings of their routes."""
    if len(ring.calls) > NUMBERED_STOPS:
        return []
    rows = list[_Row]()
    for call in sorted(ring.calls, key=lambda call: call.route is not None):
        if call.route is not None and call.number == "1" and ring.routes[call.route].heading:
            rows.append(_Row("", ring.routes[call.route].heading, "", call.colour, True))
        name = f"{call.name} (depot)" if call.is_depot else call.name
        rows.append(_Row(call.number, name, load_text(call.load), call.colour))
    count = 2 if any(row.is_heading for row in rows) else 3 if len(rows) <= _LONG_LIST else 4
    length, columns = -(-len(rows) // count), list[list[_Row]]()
    while rows:
        end = length + 1 if rows[:length][-1].is_heading else length
        columns.append([_Row("#", "Stop", "Load", is_heading=True), *rows[:end]])
        rows = rows[end:]
    return columns


def _plot_list(figure: Figure, columns: list[list[_Row]], top: float) -> None:
    """From so many inches above the foot, downwards."""
    width = (_WIDTH - 2 * _MARGIN) / max(len(columns), 2)
    letters = int(18 * (width - 0.95))  # that fit between the number and the load
    for at, rows in enumerate(columns):
        left = _MARGIN + at * width
        for line, row in enumerate(rows, 1):
            style: dict[str, Any] = {"size": 7, "transform": figure.dpi_scale_trans}
            style |= {"color": row.colour, "weight": "bold" if row.is_heading else "normal"}
            name, y = for_plot(row.name, 80 if row.is_heading else letters), top - line * _ROW
            figure.text(left + 0.2, y, row.number, ha="right", **style)
            figure.text(left + 0.27, y, name, **style)
            figure.text(left + width - 0.25, y, row.load, ha="right", **style)
