"""One ring on a map."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Affine2D, ScaledTranslation, Transform

from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.wording import amount_text, round_below
from ringstar_cli.report.ring.sketch import RingSketch, RouteSketch
from ringstar_cli.report.ring.stop_labels import GOLDEN_ANGLE, label_stops
from ringstar_cli.report.style import ACCENT, MUTED

_HEAD = Path([(1, 0), (-1, 0.7), (-0.5, 0), (-1, -0.7), (1, 0)], closed=True)
_MOST_STOPS = 300  # more are drawn as a thin line alone
_MOST_SPOKES = 1500  # more would hide the places, and a tenth as many the streets
_MOST_VECTORS = 10_000  # more points than this make a PDF slow, and go into it as pixels
_ROUTE_SHIFT = 1.2 / 72  # inches; routes that share a street are drawn a little apart


def plot_ring(ax: Axes, ring: RingSketch, names: bool, frame: Floats | None = None) -> None:
    """Places are coloured by their walk, and stops sized by their load. The depot is a square.

    The map shows everything, or what lies between the two corners of a frame.
    """
    _plot_places(ax, ring, frame)
    for at, route in enumerate(ring.routes):
        _plot_route(ax, ring, route, _shifted(ax, at if len(ring.routes) > 1 else None), names)
    _plot_stops(ax, ring, names)
    if frame is not None:
        ax.dataLim.set_points(frame)
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.05)
    ax.set_axis_off()
    if len(ring.streets):
        streets = Line2D(*ring.streets.T, color="#c9cdd1", linewidth=0.4, zorder=0)
        ax.add_artist(streets).set_rasterized(len(ring.streets) > _MOST_VECTORS)  # no autoscaling
    if names:
        label_stops(ax, ring)
    if ring.km_per_unit:
        _plot_scale(ax, ring.km_per_unit)


def _shifted(ax: Axes, index: int | None) -> Transform:
    if index is None:
        return ax.transData
    right, up = (
        _ROUTE_SHIFT * np.cos(GOLDEN_ANGLE * index),
        _ROUTE_SHIFT * np.sin(GOLDEN_ANGLE * index),
    )
    return ax.transData + ScaledTranslation(right, up, ax.figure.dpi_scale_trans)


def _plot_route(
    ax: Axes, ring: RingSketch, route: RouteSketch, transform: Transform, is_large: bool
) -> None:
    style: dict[str, Any] = {"color": route.colour, "transform": transform, "zorder": 3}
    width = 0.6 if len(ring.calls) > _MOST_STOPS else 1.3
    ax.add_artist(Line2D(*route.line.T, linewidth=width, **style))
    ax.update_datalim(route.line)
    arrows = round((16 if is_large else 7) / np.sqrt(len(ring.routes))) if ring.is_directed else 0
    for (x, y), angle in _along(route.line, arrows):
        head = _HEAD.transformed(Affine2D().rotate(angle))
        ax.add_artist(Line2D([x], [y], marker=head, markersize=8, markeredgewidth=0, **style))


def _along(line: Floats, count: int) -> Iterator[tuple[Floats, float]]:
    """Points at even distances, with the line's direction there."""
    steps = np.diff(line, axis=0)
    lengths = np.hypot(*steps.T)
    ends = np.cumsum(lengths)
    for distance in (np.arange(count) + 0.4) / count * ends[-1] if count and ends[-1] else ():
        at = np.searchsorted(ends, distance)
        point = line[at + 1] - steps[at] * (ends[at] - distance) / lengths[at]
        yield point, np.arctan2(*steps[at, ::-1])


def _plot_stops(ax: Axes, ring: RingSketch, are_numbered: bool) -> None:
    """A number has a disc of its own, which shows the load."""
    stops = [call for call in ring.calls if not call.is_depot]
    if 0 < len(stops) <= _MOST_STOPS:
        loads = np.array([call.load for call in stops])
        growth = 0 if are_numbered else np.clip(900 / len(stops), 12, 70) / (loads.max() or 1)
        x, y = np.transpose([call.position for call in stops])
        colours = [call.colour for call in stops]
        ax.scatter(x, y, 4 + growth * loads, colours, linewidths=0.9, zorder=4)
    x, y = next(call.position for call in ring.calls if call.is_depot)
    ax.scatter(x, y, 40, ACCENT, marker="s", linewidths=0, zorder=5)


def _plot_scale(ax: Axes, km_per_unit: float) -> None:
    """In the lower right corner. Its length is in the map's units, so it stays true if resized."""
    ax.apply_aspect()
    left, right = ax.get_xlim()
    kilometres = round_below((right - left) * km_per_unit / 5)
    end = right - (right - left) / 50
    start, height, across = end - kilometres / km_per_unit, 0.015, ax.get_xaxis_transform()
    halo: dict[str, Any] = {"path_effects": [withStroke(linewidth=3, foreground="white")]}
    halo |= {"transform": across, "color": "#1d2329", "zorder": 8}
    ax.add_artist(Line2D([start, end], [height, height], linewidth=1, marker="|", **halo))
    text = amount_text(kilometres, "km", 3)
    ax.text((start + end) / 2, 1.5 * height, text, ha="center", va="bottom", size=7, **halo)


def _plot_places(ax: Axes, ring: RingSketch, frame: Floats | None) -> None:
    count = len(ring.places)
    if count <= _MOST_SPOKES / (10 if len(ring.streets) else 1) or not ring.has_own_places:
        spokes = np.stack([ring.places, ring.their_stops, np.full((count, 2), np.nan)], axis=1)
        ax.plot(*spokes.reshape(-1, 2).T, color=MUTED, linewidth=0.4, alpha=0.6)
    seen = ring.places if count > len(ring.sites) else ring.sites
    if frame is not None:
        seen = seen[np.all((seen >= frame[0]) & (seen <= frame[1]), axis=1)]
    inches = ax.bbox.width / ax.figure.dpi
    size = float(np.clip(15 * inches / np.sqrt(len(seen) + 1), 0.9, 4.5))
    dots: dict[str, Any] = {
        "markersize": size,
        "markeredgewidth": 0,
        "rasterized": count > _MOST_VECTORS,
    }
    for band, colour in enumerate(ring.bands):
        ax.plot(*ring.places[ring.their_bands == band].T, "o", color=colour, **dots)
    if ring.has_own_places:
        ax.plot(*ring.sites.T, "+", color="#5c6670", markersize=2.5, markeredgewidth=0.5)
