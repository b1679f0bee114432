"""Writing the top of a ladder: what its rungs show when they are set side by side."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from ringstar_cli.assessment.ladder import Ladder, stacked
from ringstar_cli.assessment.samples import common_distances
from ringstar_cli.errors import plural
from ringstar_cli.report.page import Section, write_report
from ringstar_cli.report.study.claims import claims_by_budget_table
from ringstar_cli.report.study.ladder.figures import ladder_pictures
from ringstar_cli.report.study.ladder.tables import ladder_tables, slowdown_csv
from ringstar_cli.report.study.paper import SUBJECTS, Study, under_subject, with_subject
from ringstar_cli.report.study.publish import (
    WARNINGS,
    on_distances,
    provenance,
    save_figures,
    warnings_text,
)
from ringstar_cli.report.table import Table, frame_csv, save_table
from ringstar_cli.storage.files import write_whole
from ringstar_cli.study.rung import Rung

ONE_REFERENCE = "one_reference.csv"


def write_ladder_tables(ladder: Ladder, folder: Path) -> list[Table]:
    """Write the CSVs and the tables of a comparison at several budgets, and return the tables."""
    frames = {
        "indicators.csv": ladder.indicators,
        "pairwise.csv": ladder.pairs,
        ONE_REFERENCE: ladder.on_one_reference,
    }
    for name, frame in frames.items():
        write_whole(folder / name, frame_csv(frame))
    if ladder.races:
        write_whole(folder / "slowdown.csv", slowdown_csv(ladder.races))
    for outdated in (*folder.glob(WARNINGS), *folder.glob("tables/records_*")):
        outdated.unlink()
    if ladder.warnings:
        write_whole(folder / WARNINGS, warnings_text(ladder.warnings))
    tables = ladder_tables(ladder)
    for table in tables:
        save_table(table, folder / "tables")
    return tables


def write_ladder_page(
    ladder: Ladder, tables: list[Table], folder: Path, linked: bool = False
) -> list[tuple[str, Path]]:
    """Write the figures and `report.html`, and return each figure's caption and file."""
    figures = save_figures(ladder_pictures(ladder), folder / "figures")
    samples = [run for runs in ladder.rungs.values() for run in runs.samples]
    sections = [
        Section("Over the budgets", figures=figures, folded=False),
        Section("Tables", tables),
        provenance(samples),
    ]
    distances = next(iter(ladder.rungs.values())).distances
    summary = (
        f"{plural(len(samples), 'run')} at {', '.join(map(str, ladder.rungs))}"
        f"{on_distances(distances)} Each budget has a folder with all its tables and figures."
    )
    title = f"Comparison on {', '.join(ladder.instances)} at {plural(len(ladder.rungs), 'budget')}"
    write_report(folder / "report.html", title, summary, ladder.warnings, sections, linked)
    return figures


def write_study_ladder(
    studies: Mapping[Rung, Study], ladders: Mapping[str, Ladder], folder: Path
) -> list[Table]:
    """Write the top of a study at several budgets. Returns the tables for the console.

    `ladders` are its comparisons, by experiment. Each gets a folder, like that of `compare`.
    """
    _write_study_csvs(studies, folder)
    linked = any(study.linked for study in studies.values())
    claims = {str(rung): study.claims() for rung, study in studies.items()}
    verdicts = [claims_by_budget_table(claims, _instances_note(studies))]
    sections = []
    for name, ladder in ladders.items():
        tables = write_ladder_tables(ladder, folder / name)
        figures = write_ladder_page(ladder, tables, folder / name, linked)
        titled = [with_subject(table, name) for table in tables]
        captioned = [(under_subject(caption, name), path) for caption, path in figures]
        sections.append(Section(f"Over the budgets: {SUBJECTS[name]}", titled, captioned))
        if name == "comparison":
            verdicts += [table for table in tables if table.name == "slowdown"]
    verdicts = [table for table in verdicts if table.rows]
    for table in verdicts:
        save_table(table, folder / "tables")
    samples = [run for study in studies.values() for run in study.samples]
    summary = (
        f"{plural(len(samples), 'run')} at {', '.join(claims)}"
        f"{on_distances(common_distances(samples))} Each budget has a folder with the paper's "
        "tables and figures."
    )
    write_report(
        folder / "report.html",
        "The bi-objective Ring Star study at several budgets",
        summary,
        [f"{name}: {text}" for name, ladder in ladders.items() for text in ladder.warnings],
        [Section("Verdicts", verdicts, folded=False), *sections, provenance(samples)],
        linked,
    )
    return verdicts


def _write_study_csvs(studies: Mapping[Rung, Study], folder: Path) -> None:
    """The rows of every experiment at every budget."""
    indicators, pairs = {}, {}
    for rung, study in studies.items():
        if experiments := study.experiments.items():
            indicators[rung] = _by_experiment({name: runs.indicators for name, runs in experiments})
            pairs[rung] = _by_experiment({name: runs.pairs for name, runs in experiments})
    if indicators:
        write_whole(folder / "indicators.csv", frame_csv(stacked(indicators)))
        write_whole(folder / "pairwise.csv", frame_csv(stacked(pairs)))


def _by_experiment(frames: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(frames, names=["experiment"]).reset_index("experiment")


def _instances_note(studies: Mapping[Rung, Study]) -> str:
    """Counts are comparable only where the budgets have the same instances."""
    instances = {
        rung: list(dict.fromkeys(run.instance for run in study.samples))
        for rung, study in studies.items()
    }
    if len({frozenset(names) for names in instances.values()}) == 1:
        return f"On {', '.join(next(iter(instances.values())))}."
    own = "; ".join(f"{rung} has {', '.join(names)}" for rung, names in instances.items())
    return f"The budgets differ in their instances: {own}."
