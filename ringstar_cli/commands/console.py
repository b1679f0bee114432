"""Tables in a terminal."""

from typing import Literal

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from ringstar_cli.report.table import Cell, Spread, Table
from ringstar_cli.report.text import printable


def print_table(table: Table) -> None:
    """Print a table at its natural width, so that no number is cut or folded."""
    shown = RichTable(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    levels = [
        [part for text, span in level for part in (text, *[""] * (span - 1))]
        for level in table.levels
    ]
    for at, headings in enumerate(zip(*levels, strict=True)):
        justify: Literal["left", "right"] = "left" if at < table.text_columns else "right"
        shown.add_column(Text(printable("\n".join(headings))), justify=justify, no_wrap=True)
    for row in table.rendered_rows(_shown):
        shown.add_row(*row)
    console = Console(width=100_000)
    console.print(Text("\n" + printable(table.title), style="bold"))
    console.print(shown)
    if table.full_note:
        Console().print(Text(printable(table.full_note), style="dim"))


def _shown(cell: Cell) -> Text:
    return Text(printable(cell), style="bold" if isinstance(cell, Spread) and cell.is_best else "")
