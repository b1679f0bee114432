"""`report.html`: tables and figures in one file that needs no network."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from ringstar_cli.report.table import Mark, Table
from ringstar_cli.storage.files import write_whole
from ringstar_cli.version import __version__


@dataclass(frozen=True)
class Part:
    """One of the comparisons behind a finding, with a verdict of its own."""

    title: str
    verdict: Mark
    lines: Sequence[str]


@dataclass(frozen=True)
class Finding:
    """An answer, beside the figure that shows it."""

    title: str
    verdict: Mark
    text: str
    figure: tuple[str, Path]
    parts: Sequence[Part] = ()


@dataclass(frozen=True)
class Section:
    """A heading with its tables, its findings, and its figures as (caption, PNG file)."""

    title: str
    tables: Sequence[Table] = ()
    figures: Sequence[tuple[str, Path]] = ()
    findings: Sequence[Finding] = ()
    note: str = ""
    folded: bool = True  # whether a reader must open each table and figure
    terms: Sequence[Mark] = ()  # the findings' verdict words, with their meanings as details


def render_template(name: str, /, **values: Any) -> str:
    """A page from `templates/`, with every value escaped."""
    environment = Environment(
        loader=PackageLoader("ringstar_cli.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["embedded"] = lambda path: base64.b64encode(path.read_bytes()).decode()
    return environment.get_template(name).render(version=__version__, **values)


def write_report(
    path: Path,
    title: str,
    summary: str,
    warnings: Sequence[str],
    sections: Sequence[Section],
    linked: bool = False,
) -> None:
    """Write the page, without empty sections. It holds its figures, unless they are `linked`."""
    filled = [
        each
        for each in sections
        if each.figures or each.findings or any(table.rows for table in each.tables)
    ]
    write_whole(
        path,
        render_template(
            "report.html",
            title=title,
            summary=summary,
            warnings=warnings,
            sections=filled,
            beside=path.parent if linked else None,
        ),
    )
