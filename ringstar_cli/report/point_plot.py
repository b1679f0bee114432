"""One front as dots. A single run needs this, but none of the statistics."""

from typing import Any

from matplotlib.axes import Axes

from ringstar_cli.problem.front import spread_rows
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.report.style import INK, cost_axes

_DRAWN_POINTS = 2500  # more than a figure has pixels along a front


def drawn(points: Floats) -> Floats:
    """As many points of a front as a figure can show."""
    return points[spread_rows(points, _DRAWN_POINTS)]


def plot_points(ax: Axes, points: Floats, unit: str = "", **style: Any) -> None:
    """A front as dots, which leaves its gaps visible."""
    size = 4 if len(points) < 150 else 2 if len(points) < 1000 else 1.2
    dots: dict[str, Any] = {"markersize": size, "markeredgewidth": 0, "color": INK}
    ax.plot(*drawn(points).T, "o", **dots | style)
    cost_axes(ax, unit)
