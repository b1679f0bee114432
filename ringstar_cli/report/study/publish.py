"""Writing an assessment's files: CSVs, tables, figures and the page."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ringstar_cli.algorithms.registry import PAPER_ALGORITHMS
from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.indicators import IGD_PLUS
from ringstar_cli.assessment.published import error_table
from ringstar_cli.assessment.samples import DISTANCE_TITLES, Sample
from ringstar_cli.assessment.scorecard import PAIR_TABLES, Score, score_errors, score_pairs
from ringstar_cli.errors import plural
from ringstar_cli.report.page import Section, write_report
from ringstar_cli.report.study.batch_figures import Figures
from ringstar_cli.report.study.batch_tables import reference_note
from ringstar_cli.report.study.focus_tables import focus_tables
from ringstar_cli.report.study.record_tables import RECORDS, records_csv, records_table
from ringstar_cli.report.study.scorecard_tables import scorecard_grid, scorecard_tables
from ringstar_cli.report.study.selection import further_tables, main_tables
from ringstar_cli.report.study.settings_tables import machine_table, used_settings_table
from ringstar_cli.report.study.winners import headline, winner_findings, winners_table
from ringstar_cli.report.study.winning_settings import WINNERS, winners_config
from ringstar_cli.report.style import Picture
from ringstar_cli.report.table import csv_text, frame_csv, save_table
from ringstar_cli.report.text import printable
from ringstar_cli.storage.files import write_whole

WARNINGS = "warnings.txt"
_NOT_ALWAYS_WRITTEN = (
    WARNINGS,
    RECORDS,
    *(
        f"tables/{name}.{form}"
        for name in ("records", "focus", "focus_epsilon_additive", "focus_igd_plus")
        for form in ("csv", "md", "tex")
    ),
)


def _scores(assessment: Assessment) -> list[Score]:
    """The paper's cells that this batch has too. A pair in two tables is scored in both.

    A batch with someone's own solver, or with another reference, is about something else.
    """
    are_ours = all(run.record and not run.record.get("solver") for run in assessment.samples)
    if assessment.is_tuning or assessment.reference_origin or not are_ours:
        return []
    scores = [each for tables in PAIR_TABLES.values() for each in score_pairs(assessment, tables)]
    like_the_paper = set(assessment.labels) <= set(PAPER_ALGORITHMS)
    if scores and like_the_paper and assessment.distances == "unrounded":
        scores += score_errors(error_table([assessment]))
    return scores


def write_tables(assessment: Assessment, folder: Path) -> list[Path]:
    """Write the CSVs and all tables, and return their paths."""
    bounds = [
        [name, *result.bounds.low, *result.bounds.high, result.reference_size]
        for name, result in assessment.instances.items()
    ]
    headings = [
        "instance",
        "ring_min",
        "assignment_min",
        "ring_max",
        "assignment_max",
        "reference_points",
    ]
    texts = {
        "bounds.csv": csv_text(headings, bounds),
        "indicators.csv": frame_csv(assessment.indicators),
        "pairwise.csv": frame_csv(assessment.pairs),
    }
    if assessment.is_tuning:
        texts[WINNERS] = winners_config(assessment)
    elif IGD_PLUS in assessment.measured:
        texts["effects.csv"] = frame_csv(assessment.effects)
    if assessment.records:
        texts[RECORDS] = records_csv(assessment)
    if assessment.warnings:
        texts[WARNINGS] = warnings_text(assessment.warnings)
    for pattern in _NOT_ALWAYS_WRITTEN:
        for outdated in folder.glob(pattern):
            outdated.unlink()
    for name, text in texts.items():
        write_whole(folder / name, text)
    tables = [
        winners_table(assessment),
        *main_tables(assessment),
        *further_tables(assessment),
        *scorecard_tables(_scores(assessment)),
    ]
    paths = [folder / name for name in texts]
    for table in tables:
        if table.rows:
            paths += save_table(replace(table, warnings=assessment.warnings), folder / "tables")
    return paths


def warnings_text(warnings: Sequence[str]) -> str:
    """A line each, for beside the CSVs, which have no room for them."""
    return "".join(f"{printable(warning)}\n" for warning in warnings)


def save_figures(pictures: Iterable[Picture], folder: Path) -> list[tuple[str, Path]]:
    """Draw pictures, and return each one's caption and PNG file."""
    return [(picture.caption, picture.save(folder)[0]) for picture in pictures]


def on_distances(distances: str | None) -> str:
    """The end of a sentence about some runs."""
    return f", on {DISTANCE_TITLES[distances]}." if distances else "."


def provenance(samples: Sequence[Sample]) -> Section:
    """The settings and machines behind some runs."""
    return Section("Settings and machine", [used_settings_table(samples), machine_table(samples)])


def write_figures(
    assessment: Assessment, folder: Path, pair: Sequence[str] | None = None
) -> list[Path]:
    """Write all figures and `report.html`, and return their paths."""
    figures = save_figures(Figures(assessment).all(pair), folder / "figures")
    boxes = {path.stem: (caption, path) for caption, path in figures}
    findings = winner_findings(assessment, boxes)
    shown, scores = [finding.figure for finding in findings], _scores(assessment)
    leading = [*focus_tables(assessment)[:1], records_table(assessment)]
    tables = [*main_tables(assessment), *further_tables(assessment), *scorecard_tables(scores)]
    sections = [
        Section("At a glance", leading, folded=False),
        Section("Who won", [winners_table(assessment)], findings=findings, folded=False),
        Section("Replication scorecard", [scorecard_grid(scores)], folded=False),
        Section("Figures", figures=[figure for figure in figures if figure not in shown]),
        Section("Tables", [table for table in tables if table not in leading]),
        provenance(assessment.samples),
    ]
    kind = "Tuning" if assessment.is_tuning else "Comparison"
    summary = (
        f"{headline(assessment)} {plural(len(assessment.samples), 'run')} of the bi-objective "
        f"Ring Star Problem{on_distances(assessment.distances)} {reference_note(assessment)}"
    ).strip()
    write_report(
        folder / "report.html",
        f"{kind} on {', '.join(assessment.groups)}",
        summary,
        assessment.warnings,
        sections,
    )
    return [
        folder / "report.html",
        *(path.with_suffix(kind) for _, path in figures for kind in (".png", ".pdf")),
    ]
