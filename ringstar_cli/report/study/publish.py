"""Writing an assessment's files: CSVs, tables, figures and the page."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import yaml

from ringstar_cli.algorithms.registry import PAPER_ALGORITHMS
from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.published import error_table
from ringstar_cli.assessment.samples import DISTANCE_TITLES, Sample
from ringstar_cli.assessment.scorecard import PAIR_TABLES, Score, score_errors, score_pairs
from ringstar_cli.assessment.tuning import winners
from ringstar_cli.config.layer import FORMAT_VERSION
from ringstar_cli.errors import plural
from ringstar_cli.report.page import Section, write_report
from ringstar_cli.report.study.batch_figures import Figures
from ringstar_cli.report.study.batch_tables import further_tables, main_tables
from ringstar_cli.report.study.scorecard_tables import scorecard_grid, scorecard_tables
from ringstar_cli.report.study.settings_tables import machine_table, used_settings_table
from ringstar_cli.report.study.winners import headline, winner_findings, winners_table
from ringstar_cli.report.style import Picture
from ringstar_cli.report.table import csv_text, frame_csv, save_table
from ringstar_cli.storage.files import write_whole

WINNERS = "winners.yaml"


def _scores(assessment: Assessment) -> list[Score]:
    """The paper's cells that this batch has too. A pair in two tables is scored in both."""
    if assessment.is_tuning:
        return []
    scores = [each for tables in PAIR_TABLES.values() for each in score_pairs(assessment, tables)]
    like_the_paper = set(assessment.labels) <= set(PAPER_ALGORITHMS) and all(
        run.record for run in assessment.samples
    )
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
        texts[WINNERS] = _winners_config(assessment)
    for name, text in texts.items():
        write_whole(folder / name, text)
    tables = [
        winners_table(assessment),
        *main_tables(assessment),
        *further_tables(assessment),
        *scorecard_tables(_scores(assessment)),
    ]
    return [
        *(folder / name for name in texts),
        *(path for table in tables if table.rows for path in save_table(table, folder / "tables")),
    ]


def _winners_config(assessment: Assessment) -> str:
    algorithm = assessment.samples[0].record["algorithm"]
    instances = {name: {algorithm: dict(setting)} for name, setting in winners(assessment).items()}
    config = {"format_version": FORMAT_VERSION, "instances": instances}
    comment = (
        "# The settings that were outperformed least often. Use: ringstar compare --config FILE\n"
    )
    return comment + yaml.safe_dump(
        config, sort_keys=False, default_flow_style=None, allow_unicode=True
    )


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
    sections = [
        Section("Who won", [winners_table(assessment)], findings=findings, folded=False),
        Section("Replication scorecard", [scorecard_grid(scores)], folded=False),
        Section("Figures", figures=[figure for figure in figures if figure not in shown]),
        Section(
            "Tables",
            [*main_tables(assessment), *further_tables(assessment), *scorecard_tables(scores)],
        ),
        provenance(assessment.samples),
    ]
    kind = "Tuning" if assessment.is_tuning else "Comparison"
    summary = (
        f"{headline(assessment)} {plural(len(assessment.samples), 'run')} of the bi-objective "
        f"Ring Star Problem{on_distances(assessment.distances)}"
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
