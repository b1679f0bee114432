"""The numbers and names of a ring's stops on its map, none over another."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Affine2D

from ringstar_cli.problem.metrics import Floats
from ringstar_cli.report.ring.sketch import CallSketch, RingSketch
from ringstar_cli.report.style import ACCENT
from ringstar_cli.report.text import for_plot

NUMBERED_STOPS = 200
_NAMED_STOPS = 45  # more names than this cannot be read
_SPIRAL_STEPS, GOLDEN_ANGLE = 2000, 2.4
_NAME_HEIGHT, _LETTER_WIDTH, _WIDE_FROM = 9, 4.6, "\u2e80"  # later letters are about twice as wide
_NUMBER: dict[str, Any] = {"ha": "center", "va": "center_baseline", "zorder": 7}
_NAME: dict[str, Any] = {
    "textcoords": "offset points",
    "va": "center",
    "size": 8,
    "zorder": 7,
    "path_effects": [withStroke(linewidth=2, foreground="white")],
}


class _Room:
    """The boxes on a map that are taken, in points."""

    def __init__(self, extent: Floats, lines: list[Floats]) -> None:
        self._extent, self._taken = extent, np.zeros((0, 2, 2))
        self._on_routes = np.concatenate([np.zeros((0, 2)), *map(_dots_along, lines)])

    def route_under(self, centre: Floats, half_size: Floats) -> int:
        """About how many points of the routes' length a box would hide."""
        return int(np.all(np.abs(self._on_routes - centre) < half_size, axis=1).sum())

    def take(self, centre: Floats, half_size: Floats | float) -> bool:
        low, high = centre - half_size, centre + half_size
        is_inside = np.all(low >= self._extent[0]) and np.all(high <= self._extent[1])
        overlaps = np.all((low < self._taken[:, 1]) & (high > self._taken[:, 0]), axis=1)
        if not is_inside or overlaps.any():
            return False
        self._taken = np.append(self._taken, [[low, high]], axis=0)
        return True


def _dots_along(line: Floats) -> Floats:
    along = np.append(0, np.hypot(*np.diff(line, axis=0).T).cumsum())
    return np.column_stack([np.interp(np.arange(along[-1]), along, axis) for axis in line.T])


def label_stops(ax: Axes, ring: RingSketch) -> None:
    """The depot first and then by load. A number that finds no room stands aside, on a line."""
    ax.apply_aspect()
    in_points = Affine2D().scale(72 / ax.figure.dpi)
    to_points = ax.transData + in_points
    lines = [to_points.transform(route.line) for route in ring.routes]
    room = _Room(in_points.transform(ax.bbox.get_points()), lines)
    calls = sorted(ring.calls, key=lambda call: (not call.is_depot, -call.load))
    calls = calls if len(calls) <= NUMBERED_STOPS else calls[:1]
    growth = 3.5 if len(ring.calls) <= _NAMED_STOPS else 1.5
    heaviest = max(call.load for call in calls) or 1
    radii = [5.5 + growth * np.sqrt(call.load / heaviest) for call in calls]
    centres = to_points.transform([call.position for call in calls])
    crowded = [at for at, centre in enumerate(centres) if not room.take(centre, radii[at])]
    for at in crowded:
        free = (spot for spot in _spiral(centres[at], radii[at]) if room.take(spot, radii[at]))
        centres[at] = next(free, centres[at])
    positions, named = to_points.inverted().transform(centres), set[tuple[float, ...]]()
    for call, position, centre, radius in zip(calls, positions, centres, radii, strict=True):
        _plot_disc(ax, call, position, radius)
        if (call.is_depot or len(calls) <= _NAMED_STOPS) and tuple(call.position) not in named:
            _plot_name(ax, for_plot(call.name, 28), position, room, centre, radius)
            named.add(tuple(call.position))


def _spiral(centre: Floats, radius: float) -> Iterator[Floats]:
    for step in range(_SPIRAL_STEPS):
        angle = GOLDEN_ANGLE * step
        yield centre + radius * np.sqrt(3 + step / 2) * np.array([np.cos(angle), np.sin(angle)])


def _plot_disc(ax: Axes, call: CallSketch, position: Floats, radius: float) -> None:
    face, ink, shape = (ACCENT, "white", "s") if call.is_depot else ("white", call.colour, "o")
    x, y = np.transpose([call.position, position])
    ax.add_artist(Line2D(x, y, color="#4f5a64", linewidth=0.5, zorder=5))
    disc: dict[str, Any] = {"marker": shape, "ms": 2 * radius, "mfc": face, "mec": ink, "mew": 0.9}
    ax.add_artist(Line2D(x[1:], y[1:], zorder=6, **disc))
    ax.text(x[1], y[1], call.number, color=ink, size=7 if len(call.number) < 3 else 5.5, **_NUMBER)


def _plot_name(
    ax: Axes, name: str, position: Floats, room: _Room, centre: Floats, radius: float
) -> None:
    """On the free side of its disc where it hides least of the routes; or not at all."""
    width = _LETTER_WIDTH * sum(1 if letter < _WIDE_FROM else 2 for letter in name)
    half, gap = np.array([width, _NAME_HEIGHT]) / 2, radius + 2
    sides = [(1, 0, "left"), (-1, 0, "right"), (0, 1, "center"), (0, -1, "center")]
    sides.sort(key=lambda side: room.route_under(centre + side[:2] * (gap + half), half))
    for right, up, side in sides:
        if room.take(centre + [right, up] * (gap + half), half):
            offset = (right * gap, up * (gap + half[1]))
            ax.annotate(name, tuple(position), offset, ha=side, **_NAME)
            return
