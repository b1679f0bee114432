"""The look of all figures, and saving them."""

import io
import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from matplotlib import rc_context, rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.report.fonts import use_installed_fonts
from ringstar_cli.report.text import for_plot
from ringstar_cli.storage.files import write_whole

# Okabe and Ito's colours, then Paul Tol's; line styles tell them apart in print too.
_COLOURS = {
    "ibmols": "#0072B2",
    "ibea": "#E69F00",
    "nsga2": "#CC79A7",
    "seea": "#009E73",
    "pcs": "#D55E00",
    "acs": "#56B4E9",
    "cosearch": "#AA4499",
    "pils": "#000000",
}
_SPARE_COLOURS = ("#882255", "#999933", "#332288", "#777777", "#44AA99", "#DDCC77")
_DASHES = ("-", "--", "-.", ":")
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}  # equal figures, equal files
_LEGEND_ROW_INCHES = 0.2
INK, ACCENT, MUTED = "#0072B2", "#D55E00", "#8a939b"
_SETTINGS: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e4e7ea",
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "svg.hashsalt": "ringstar",
    "text.usetex": False,
}


class Palette:
    """One colour and line style per label. A known algorithm has the same in every figure."""

    def __init__(self, labels: Sequence[str]) -> None:
        self._order = [*_COLOURS, *(label for label in labels if label not in _COLOURS)]

    def colour(self, label: str) -> str:
        """A label's colour; the settings of a tuning share their algorithm's."""
        spare = (self._order.index(label) - len(_COLOURS)) % len(_SPARE_COLOURS)
        return _COLOURS.get(
            label.partition(" ")[0] if "=" in label else label, _SPARE_COLOURS[spare]
        )

    def line(self, label: str) -> dict[str, Any]:
        """The arguments for drawing a label's line."""
        dashes = _DASHES[self._order.index(label) % len(_DASHES)]
        return {
            "color": self.colour(label),
            "linestyle": dashes,
            "linewidth": 1.2,
            "label": shown(label),
        }


def shown(label: str) -> str:
    """A label as figures print it."""
    return for_plot(title_of(label))


def legend_below(figure: Figure, lines: Sequence[Artist]) -> None:
    """A legend in as many columns as fit. The figure grows by any rows after the first."""
    width, height = figure.get_size_inches()
    for columns in range(len(lines), 0, -1):
        legend = figure.legend(handles=lines, loc="outside lower center", ncols=columns)
        if columns == 1 or legend.get_window_extent().width < width * figure.dpi:
            rows = math.ceil(len(lines) / columns)
            figure.set_size_inches(width, height + (rows - 1) * _LEGEND_ROW_INCHES)
            return
        legend.remove()


def cost_axis(axis: Any) -> None:
    """Few ticks, with whole numbers written out."""
    axis.set_major_locator(MaxNLocator(5))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))


def cost_axes(ax: Axes, unit: str = "") -> None:
    """Label an axes for the objective space."""
    ax.set(xlabel=f"Ring cost ({unit})" if unit else "Ring cost", ylabel="Assignment cost")
    cost_axis(ax.xaxis)
    cost_axis(ax.yaxis)
    ax.grid(True)


@dataclass(frozen=True)
class Picture:
    """A figure that is yet to be drawn."""

    name: str  # of its files
    caption: str
    size: tuple[float, float]  # inches
    draw: Callable[[Figure], object]
    layout: Literal["constrained"] | None = "constrained"
    dpi: int = 130

    def render(self, *formats: str) -> dict[str, bytes]:
        """The figure's bytes in each format."""
        rendered = {}
        with rc_context(_SETTINGS), warnings.catch_warnings():
            warnings.filterwarnings(
                "ignore", "Glyph .* missing|Matplotlib currently does not support"
            )
            figure = Figure(figsize=self.size, dpi=self.dpi, layout=self.layout)
            self.draw(figure)
            if use_installed_fonts(figure):
                rcParams["pdf.fonttype"] = 3  # as outlines, since not every font can be embedded
            for kind in formats:
                buffer = io.BytesIO()
                figure.savefig(buffer, format=kind, metadata=_UNDATED.get(kind))
                figure.set_layout_engine(None)  # lay out once
                rendered[kind] = buffer.getvalue()
        return rendered

    def save(self, folder: Path) -> list[Path]:
        """Write PNG and PDF, and return their paths."""
        for kind, content in self.render("png", "pdf").items():
            write_whole(folder / f"{self.name}.{kind}", content)
        return [folder / f"{self.name}.png", folder / f"{self.name}.pdf"]
