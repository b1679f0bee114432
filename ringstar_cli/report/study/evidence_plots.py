"""Many tests in one picture: a row per instance, and a dot per pair that was compared."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ringstar_cli.assessment.claims import Evidence
from ringstar_cli.assessment.scorecard import VERDICTS
from ringstar_cli.report.study.batch_tables import INDICATOR_TITLES
from ringstar_cli.report.study.scorecard_tables import measure_title
from ringstar_cli.report.style import ACCENT, INK, MUTED, Picture
from ringstar_cli.report.text import for_plot

_COLOURS = dict(zip(VERDICTS, (INK, MUTED, ACCENT), strict=True))
_ENDLESS_RATIO = 1000  # a median may be 0; its dot is drawn at this ratio, or with the farthest


def evidence_picture(
    name: str,
    caption: str,
    evidence: Sequence[Evidence],
    stances: Sequence[str],
    page_series: Sequence[str] = (),
) -> Picture:
    """A panel per indicator. `stances` are the legend's words for agreeing, open and against.

    Pictures that are given the same `page_series` draw each of those with the same marker.
    """
    instances = list(dict.fromkeys(each.instance for each in evidence))
    shown = [each.series for each in evidence]
    dealt = zip(dict.fromkeys([*page_series, *shown]), cycle("os^Dv*"))
    markers = {series: marker for series, marker in dealt if series in shown}
    indicators = list(dict.fromkeys(each.indicator for each in evidence))

    def draw(figure: Figure) -> None:
        panels = figure.subplots(1, len(indicators), sharey=True, squeeze=False)[0]
        for ax, indicator in zip(panels, indicators, strict=True):
            tests = [each for each in evidence if each.indicator == indicator]
            _plot_dots(ax, tests, instances, markers)
            if indicator:
                _ratio_axis(ax, INDICATOR_TITLES[indicator])
            else:
                ax.axvline(0, color="#333333", linewidth=0.8)
                ax.set_xlabel("Our error less the paper's, in percentage points")
        handles = [
            Line2D([], [], label=measure_title(text), marker=marker, color="#333333", linestyle="")
            for text, marker in markers.items()
        ]
        handles += [
            Line2D([], [], label=text, color=_COLOURS[stance], linewidth=5)
            for stance, text in zip(VERDICTS, stances, strict=True)
        ]
        figure.legend(handles=handles, loc="outside lower center", ncols=4, fontsize=8)

    height = 1.5 + len(instances) * (0.14 + 0.055 * len(markers))
    return Picture(name, caption, (6.4, height), draw)


def _plot_dots(
    ax: Axes, tests: Sequence[Evidence], instances: list[str], markers: dict[str, str]
) -> None:
    ratios = [test.size for test in tests if 0 < test.size < np.inf]
    low, high = min([1 / _ENDLESS_RATIO, *ratios]), max([_ENDLESS_RATIO, *ratios])
    for test in tests:
        offset = 0.8 * (([*markers].index(test.series) + 0.5) / len(markers) - 0.5)
        size = np.clip(test.size, low, high) if test.indicator else test.size
        row = instances.index(test.instance) + offset
        ax.plot(size, row, markers[test.series], color=_COLOURS[test.stance], markersize=4.5)
    for row in range(0, len(instances), 2):
        ax.axhspan(row - 0.5, row + 0.5, color="#f1f4f6", zorder=0)
    ax.set_yticks(range(len(instances)), list(map(for_plot, instances)))
    ax.set_ylim(len(instances) - 0.5, -0.5)


def _ratio_axis(ax: Axes, title: str) -> None:
    ax.set(xscale="log", xlabel="Ratio of medians", title=title.capitalize())
    low, high = ax.get_xlim()
    low, high = min(low, 1 / 2.2), max(high, 2.2)
    ax.set_xlim(low, high)
    ax.xaxis.set_major_locator(LogLocator(subs=_ticks_per_decade(high / low)))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.axvline(1, color="#333333", linewidth=0.8)


def _ticks_per_decade(span: float) -> tuple[int, ...]:
    """The wider the axis, the fewer."""
    if span < 60:
        return 1, 2, 5
    return (1, 3) if span < 600 else (1,)
