"""One ring on a map."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D, Bbox

from ringstar_cli.problem.metrics import Floats
from ringstar_cli.report.ring.sketch import RingSketch
from ringstar_cli.report.style import ACCENT, MUTED
from ringstar_cli.report.text import for_plot

_RING = "#16324f"
WALK_COLOURS = ("#2a9d8f", "#8fd0c4", "#f2c14e", "#ee8a3c", "#c8372d")
_NUMBER: dict[str, Any] = {"ha": "center", "va": "center_baseline", "size": 7, "zorder": 7}
_NAME: dict[str, Any] = {
    "textcoords": "offset points",
    "va": "center",
    "size": 8,
    "zorder": 7,
    "path_effects": [withStroke(linewidth=2, foreground="white")],
}
_HEAD = Path([(1, 0), (-1, 0.7), (-0.5, 0), (-1, -0.7), (1, 0)], closed=True)
_NAMED_STOPS = 40  # more names than this cannot be read
NUMBERED_STOPS = 165
_MOST_SPOKES = 1500  # more would hide the places, and a tenth as many the streets
_MOST_VECTORS = 10_000  # more points than this make a PDF slow, and go into it as pixels


def walk_limits(walks: Floats) -> Floats:
    """Round numbers between the colours, such that few of these walks get the last."""
    walks = walks[(walks > 0) & (walks < np.inf)]
    top = np.quantile(walks, 0.9) if len(walks) else 1.0
    step = np.diff(MaxNLocator(5, steps=[1, 2, 3, 4, 5, 10]).tick_values(0, top))[0]
    return np.asarray(step * np.arange(1, len(WALK_COLOURS)))


def plot_ring(ax: Axes, ring: RingSketch, names: bool, limits: Floats) -> None:
    """Places are coloured by their walk, and stops sized by their load. The depot is a square."""
    _plot_places(ax, ring, limits)
    count, shares = len(ring.stops), ring.loads / (ring.loads.max() or 1)
    ax.plot(*ring.route.T, color=_RING, linewidth=0.6 if count > 300 else 1.3, zorder=3)
    if ring.is_directed:
        _plot_arrows(ax, ring.route, 16 if names else 7)
    (x, y), areas = ring.stops.T, 3 + np.clip(900 / count, 12, 70) * shares
    if count <= 300:
        ax.scatter(x[1:], y[1:], areas[1:], _RING, linewidths=0.9, zorder=4)
    ax.scatter(x[0], y[0], max(areas[0], 40), ACCENT, marker="s", linewidths=0, zorder=5)
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.06)
    ax.set_axis_off()
    if len(ring.streets):
        streets = Line2D(*ring.streets.T, color="#d3d6d9", linewidth=0.4, zorder=0)
        ax.add_artist(streets).set_rasterized(len(ring.streets) > _MOST_VECTORS)  # no autoscaling
    if names:
        _label_stops(ax, ring, 5.5 + 4 * np.sqrt(shares))


def _plot_places(ax: Axes, ring: RingSketch, limits: Floats) -> None:
    count = len(ring.places)
    if count <= _MOST_SPOKES / (10 if len(ring.streets) else 1) or not ring.has_own_places:
        spokes = np.stack([ring.places, ring.their_stops, np.full((count, 2), np.nan)], axis=1)
        ax.plot(*spokes.reshape(-1, 2).T, color=MUTED, linewidth=0.4, alpha=0.6)
    size = float(np.clip(45 / np.sqrt(max(count, len(ring.sites))) * ax.bbox.width / 400, 0.9, 4.5))
    dots: dict[str, Any] = {
        "markersize": size,
        "markeredgewidth": 0,
        "rasterized": count > _MOST_VECTORS,
    }
    classes = np.searchsorted(limits, ring.walks)
    for at in np.unique(classes):
        ax.plot(*ring.places[classes == at].T, "o", color=WALK_COLOURS[at], **dots)
    if ring.has_own_places:
        ax.plot(*ring.sites.T, "+", color="#5c6670", markersize=2.5, markeredgewidth=0.5)


def _plot_arrows(ax: Axes, route: Floats, count: int) -> None:
    """Heads at even distances along the route."""
    steps = np.diff(route, axis=0)
    lengths = np.hypot(*steps.T)
    ends = np.cumsum(lengths)
    for distance in (np.arange(count) + 0.4) / count * ends[-1] if ends[-1] else ():
        at = np.searchsorted(ends, distance)
        x, y = route[at + 1] - steps[at] * (ends[at] - distance) / lengths[at]
        head = _HEAD.transformed(Affine2D().rotate(np.arctan2(*steps[at, ::-1])))
        ax.plot(x, y, marker=head, markersize=8, markeredgewidth=0, color=_RING, zorder=3)


def _label_stops(ax: Axes, ring: RingSketch, radii: Floats) -> None:
    """The depot first and then by load, each stop gets its number and name if there is room."""
    drawn = np.concatenate([ring.sites, ring.places, ring.route])
    room = np.array(ax.bbox.size) * 72 / ax.figure.dpi * 0.88
    centres = (ring.stops - drawn.min(axis=0)) * np.min(room / np.ptp(drawn, axis=0).clip(1e-300))
    by_load = 1 + np.argsort(-ring.loads[1:], kind="stable")
    taken, numbered = list[Bbox](), []

    def take(box: Bbox) -> bool:
        is_free = not box.count_overlaps(taken)
        if is_free:
            taken.append(box)
        return is_free

    for at in [0, *by_load] if len(ring.stops) <= NUMBERED_STOPS else [0]:
        if take(Bbox([centres[at] - 0.9 * radii[at], centres[at] + 0.9 * radii[at]])):
            numbered.append(at)
            face, ink, shape = ("white", _RING, "o") if at else (ACCENT, "white", "s")
            ax.plot(*ring.stops[at], shape, ms=2 * radii[at], mfc=face, mec=ink, mew=0.9, zorder=6)
            ax.annotate(str(at + 1), ring.stops[at], color=ink, **_NUMBER)
    for at in numbered if len(ring.stops) <= _NAMED_STOPS else [0]:
        label, (x, y), gap = for_plot(ring.names[at], 28), centres[at], radii[at] + 2
        width = 4.8 * len(label)
        for right, up in (gap, 0), (-gap - width, 0), (-width / 2, gap + 4), (-width / 2, -gap - 4):
            if take(Bbox.from_bounds(x + right, y + up - 4.5, width, 9)):
                side = "center" if up else "left" if right > 0 else "right"
                ax.annotate(
                    label, ring.stops[at], (0 if up else np.sign(right) * gap, up), ha=side, **_NAME
                )
                break
