"""A table, and its forms as CSV, Markdown and LaTeX."""

import csv
import io
import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from ringstar_cli.report.caveats import condensed
from ringstar_cli.report.text import for_latex, for_markdown, for_spreadsheet
from ringstar_cli.storage.files import write_whole

if TYPE_CHECKING:
    import pandas as pd

_ROWS_PER_FLOAT = 50

T = TypeVar("T")


class Number(NamedTuple):
    """A value that people see rounded and CSV holds in full."""

    text: str
    value: float

    def __str__(self) -> str:
        return self.text


class Mark(NamedTuple):
    """A text that a page shows on a colour, with details under the pointer."""

    text: str
    tone: str  # "good", "fair", "open", "bad", or "" for none
    detail: str = ""

    def __str__(self) -> str:
        return self.text


class Spread(NamedTuple):
    """A median with its interquartile range, and the mark of a test."""

    median: str
    spread: str
    mark: str
    is_best: bool  # which shows in bold

    def __str__(self) -> str:
        return f"{self.median} ({self.spread}) {self.mark}".rstrip()


Cell = str | int | Number | Mark | Spread


@dataclass(frozen=True)
class Table:
    """Each column has one heading per header level; equal neighbours on upper levels merge."""

    name: str  # of its files
    title: str
    columns: Sequence[tuple[str, ...]]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    text_columns: int = 1  # this many columns on the left are aligned left
    heading_width: int | None = None  # in LaTeX, longer headings break into lines
    has_total: bool = False  # whether the last row sums up the others
    in_full: "Table | None" = None  # the layout for CSV, if cells hold several values
    warnings: Sequence[str] = ()  # about the runs behind it
    terms: Sequence[Mark] = ()  # the verdict words that it uses, with their meanings as details

    @property
    def full_note(self) -> str:
        """The note and then the terms, for the forms that have no legend."""
        meanings = [f"{term.text.capitalize()}: {term.detail}." for term in self.terms]
        return " ".join([self.note, *meanings]).strip()

    @property
    def levels(self) -> list[list[tuple[str, int]]]:
        """The header rows, as (heading, columns spanned). Short headings sit at the bottom."""
        depth = max(map(len, self.columns))
        padded = [("",) * (depth - len(column)) + column for column in self.columns]
        upper = [
            [(key[-1], len(list(run))) for key, run in groupby(column[:level] for column in padded)]
            for level in range(1, depth)
        ]
        return [*upper, [(column[-1], 1) for column in padded]]

    @property
    def flat_columns(self) -> list[str]:
        """One heading per column."""
        return [": ".join(filter(None, column)) for column in self.columns]

    def rendered_rows(self, render: Callable[[Cell], T]) -> list[list[T]]:
        """Each cell in some form; the first column is blank where it repeats the row above."""
        firsts = [None, *(row[0] for row in self.rows)]
        return [
            list(map(render, ["" if row[0] == above else row[0], *row[1:]]))
            for row, above in zip(self.rows, firsts, strict=False)
        ]

    @property
    def shown_rows(self) -> list[list[str]]:
        """Rows as plain text."""
        return self.rendered_rows(str)


def _stored(cell: object) -> object:
    if isinstance(cell, Number):
        return cell.value
    return for_spreadsheet(cell.text if isinstance(cell, Mark) else cell)


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """CSV that is safe to open in a spreadsheet."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    for row in (header, *rows):
        writer.writerow(map(_stored, row))
    return buffer.getvalue()


def frame_csv(frame: "pd.DataFrame") -> str:
    """The same, of a frame without its index."""
    return csv_text(list(frame.columns), frame.itertuples(index=False))


def markdown(table: Table) -> str:
    """A pipe table under its title."""
    rules = [":--" if at < table.text_columns else "--:" for at in range(len(table.columns))]
    header, rows = list(map(for_markdown, table.flat_columns)), table.rendered_rows(_markdown_cell)
    body = "\n".join(f"| {' | '.join(row)} |" for row in (header, rules, *rows))
    warnings = [f"**Warning:** {for_markdown(text)}" for text in condensed(table.warnings)]
    parts = f"**{for_markdown(table.title)}**", body, for_markdown(table.full_note), *warnings
    return "\n\n".join(filter(None, parts)) + "\n"


def _markdown_cell(cell: Cell) -> str:
    if isinstance(cell, Spread) and cell.is_best:
        return str(cell._replace(median=f"**{cell.median}**"))
    return for_markdown(str(cell))


def latex(table: Table) -> str:
    """Floats for a document that loads booktabs and graphicx: one, unless the table is long."""
    starts = range(0, max(len(table.rows), 1), _ROWS_PER_FLOAT)
    floats = []
    for at in starts:
        rows, has_total = (
            table.rows[at : at + _ROWS_PER_FLOAT],
            table.has_total and at == starts[-1],
        )
        floats.append(
            _latex_float(replace(table, rows=rows, has_total=has_total), continued=at > 0)
        )
    return "% Needs \\usepackage{booktabs} and \\usepackage{graphicx}.\n" + "".join(floats)


def _latex_float(table: Table, continued: bool) -> str:
    """It shrinks to fit the page."""
    lines = []
    for level in table.levels[:-1]:
        cells = [rf"\multicolumn{{{span}}}{{c}}{{{for_latex(text)}}}" for text, span in level]
        rules, start = "", 1
        for text, span in level:
            rules += rf"\cmidrule(lr){{{start}-{start + span - 1}}}" if text else ""
            start += span
        lines.append(" & ".join(cells) + rf" \\ {rules}")
    headings = [_latex_heading(text, table.heading_width) for text, _ in table.levels[-1]]
    lines += [" & ".join(headings) + r" \\", r"\midrule"]
    lines += [" & ".join(row) + r" \\" for row in table.rendered_rows(_latex_cell)]
    if table.has_total:
        lines.insert(-1, r"\midrule")
    warnings = [rf"\textbf{{Warning:}} {for_latex(text)}" for text in condensed(table.warnings)]
    alignment = "l" * table.text_columns + "r" * (len(table.columns) - table.text_columns)
    caption = re.sub(r"^Table \d+: ", "", f"{table.title}. {table.full_note}".strip())
    return "\n".join(
        [
            r"\begin{table}[htbp]\centering\small"
            + (r"\addtocounter{table}{-1}" if continued else ""),
            rf"\caption{{{'Continued.' if continued else for_latex(caption)}}}\medskip",
            rf"\sbox0{{\begin{{tabular}}{{{alignment}}}",
            r"\toprule",
            *lines,
            r"\bottomrule",
            r"\end{tabular}}",
            r"\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi",
            r"\ifdim\ht0>0.42\textheight\sbox0{\resizebox*{!}{0.84\textheight}{\usebox0}}\fi",
            r"\usebox0",
            *(rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {text}}}" for text in warnings),
            "\\end{table}\n",
        ]
    )


def _latex_heading(text: str, width: int | None) -> str:
    if width is None or len(text) <= width:
        return for_latex(text)
    lines = r"\\".join(map(for_latex, textwrap.wrap(text, width)))
    return rf"\begin{{tabular}}[b]{{@{{}}r@{{}}}}{lines}\end{{tabular}}"


def _latex_cell(cell: Cell) -> str:
    """A spread goes under its median, which keeps a table of many algorithms narrow."""
    if not isinstance(cell, Spread):
        return for_latex(str(cell))
    median = re.sub("^-", "$-$", cell.median)
    if cell.is_best:
        median = rf"\textbf{{{median}}}"
    mark = rf"\,{for_latex(cell.mark)}" if cell.mark else ""
    lines = rf"{median}&{mark}\\[-2pt]\scriptsize({cell.spread})&\\[2pt]"
    return rf"\begin{{tabular}}[t]{{@{{}}r@{{}}l@{{}}}}{lines}\end{{tabular}}"


def save_table(table: Table, folder: Path) -> list[Path]:
    """Write all three forms, and return their paths."""
    in_full = table.in_full or table
    forms = {
        "csv": csv_text(in_full.flat_columns, in_full.rows),
        "md": markdown(table),
        "tex": latex(table),
    }
    for suffix, text in forms.items():
        write_whole(folder / f"{table.name}.{suffix}", text)
    return [folder / f"{table.name}.{suffix}" for suffix in forms]
