"""`make landscape`: whether efficient rings are each other's neighbours, as the paper guesses."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from publishing.neighbours import Flags, Landscape, landscape_of
from ringstar_cli.commands.console import print_table
from ringstar_cli.errors import InputError
from ringstar_cli.report.style import ACCENT, INK, Picture, cost_axis
from ringstar_cli.report.table import Cell, Number, Table, save_table
from ringstar_cli.report.text import for_plot
from ringstar_cli.storage.run_folder import open_run, run_folders

_PANELS_PER_ROW = 2


def write_landscape(source: Path, folder: Path) -> None:
    """Measure the fronts at or below `source`, and write a table and a figure to `folder`."""
    runs = sorted(map(open_run, run_folders(source)), key=lambda run: run.record["nodes"])
    if not runs:
        raise InputError(f"{source} holds no front.")
    landscapes = {}
    for run in runs:
        instance = run.instance()
        if beyond := instance.beyond_textbook():
            raise InputError(f"The paper's moves do not apply to an instance with {beyond[0]}.")
        if instance.name in landscapes:
            raise InputError(f"{source} holds several fronts of {instance.name}; give one of each.")
        landscapes[instance.name] = landscape_of(instance, run.front())
    table = _table(landscapes)
    print_table(table)
    save_table(table, folder)
    _picture(landscapes).save(folder)
    print(f"\nThe table and the figure are in {folder}.")


def _share(flags: Flags) -> Number:
    return Number(f"{flags.mean():.1%}", float(flags.mean()))


def _count(count: int) -> Number:
    return Number(f"{count:,}", count)


def _table(landscapes: Mapping[str, Landscape]) -> Table:
    rows: list[list[Cell]] = []
    for name, each in landscapes.items():
        sizes = each.group_sizes
        rows.append(
            [
                name,
                _count(len(sizes)),
                _share(sizes > 1),
                _share(each.is_one_stop_away),
                _count(int(each.group.max()) + 1),
                _count(int(np.median(sizes))),
                Number(f"{sizes.max() / len(sizes):.1%}", float(sizes.max() / len(sizes))),
                _share(each.is_supported),
                _share(each.is_joined_to_supported),
            ]
        )
    columns = [
        *(("Instance",), ("Rings",)),
        *(("From another ring", part) for part in ("one move", "one stop")),
        *(("Groups", part) for part in ("number", "of the median ring", "largest")),
        *(("Supported", part) for part in ("rings", "with their groups")),
    ]
    note = (
        "Percentages are of the front's rings. One move inserts or removes a stop; rings that are "
        "one stop apart may also differ in their order. A group is joined by moves within the "
        "front. A supported ring is the best for some weighted sum of the two costs."
    )
    return Table("landscape", "The landscape of the fronts", columns, rows, note)


def _picture(landscapes: Mapping[str, Landscape]) -> Picture:
    rows = -(-len(landscapes) // _PANELS_PER_ROW)

    def draw(figure: Figure) -> None:
        panels = figure.subplots(rows, _PANELS_PER_ROW, sharey=True, squeeze=False).ravel()
        for ax, (name, landscape) in zip(panels, landscapes.items(), strict=False):
            _plot_groups(ax, landscape)
            ax.set_title(for_plot(name))
        for ax in panels[len(landscapes) :]:
            ax.remove()
        figure.supxlabel("Ring cost", fontsize="medium")
        figure.supylabel("Rings in the ring's group", fontsize="medium")
        figure.legend(handles=panels[0].lines, loc="outside upper center", ncols=2, markerscale=3)

    caption = "The size of each ring's group, along the front."
    return Picture("landscape", caption, (9, 0.8 + 1.6 * rows), draw)


def _plot_groups(ax: Axes, landscape: Landscape) -> None:
    costs, sizes, chosen = landscape.ring_costs, landscape.group_sizes, landscape.is_supported
    dots: dict[str, Any] = {
        "linestyle": "",
        "marker": "o",
        "markeredgewidth": 0,
        "rasterized": True,
    }
    ax.plot(
        costs[~chosen], sizes[~chosen], color=INK, markersize=1.8, label="not supported", **dots
    )
    ax.plot(costs[chosen], sizes[chosen], color=ACCENT, markersize=2.2, label="supported", **dots)
    ax.set_yscale("log")
    cost_axis(ax.xaxis)
    ax.grid(True)
