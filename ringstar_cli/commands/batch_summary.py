"""What `compare`, `tune` and `study` print at their end, and their exit status."""

import csv
import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from ringstar_cli.commands.batch_flags import BatchFlags
from ringstar_cli.commands.messages import say, shell_word, show
from ringstar_cli.errors import plural
from ringstar_cli.report.text import for_spreadsheet

if TYPE_CHECKING:
    from ringstar_cli.assessment.assess import Assessment
    from ringstar_cli.assessment.ladder import Ladder
    from ringstar_cli.workflows.batch import BatchOutcome
    from ringstar_cli.workflows.running import Tally

_FAILURES_SHOWN = 10
_TEXT_COLUMNS = (
    "experiment",
    "instance",
    "indicator",
    "algorithm",
    "versus",
    "outcome",
    "outcome_holm",
)


def print_assessment(assessment: "Assessment | Ladder") -> None:
    """The main tables."""
    from ringstar_cli.assessment.ladder import Ladder
    from ringstar_cli.commands.console import print_table
    from ringstar_cli.report.study.ladder.tables import ladder_tables
    from ringstar_cli.report.study.selection import main_tables

    if isinstance(assessment, Ladder):
        tables = ladder_tables(assessment)
    else:
        tables = main_tables(assessment)
    for table in tables:
        print_table(table)


def print_outcome(outcome: "BatchOutcome", flags: BatchFlags, is_tuning: bool = False) -> None:
    """The end of `compare` or `tune`."""
    folder = outcome.folder
    if outcome.assessment and not flags.json:
        print_assessment(outcome.assessment)
    if _has_results(outcome.tally, flags):
        say(f"\nResults are in {folder}; open {folder / 'report.html'}.")
        if is_tuning:
            winners = shell_word(folder / "winners.yaml")
            say(f"To use the winners: ringstar compare --config {winners} ...")
    conclude(outcome.tally, folder, flags)


def conclude(tally: "Tally", folder: Path, flags: BatchFlags) -> None:
    """Print a dry run's estimate and the JSON if asked, and fail if a run did."""
    if flags.dry_run:
        tell = say if flags.json else show  # standard output holds the JSON alone
        tell(tally.plan)
    if flags.json:
        results = _stored_results(folder) if _has_results(tally, flags) else {}
        print(json.dumps({"folder": str(folder), **asdict(tally), **results}))
    if tally.failed:
        say(f"Error: {plural(len(tally.failed), 'run')} failed, and the same command tries again:")
        for failure in tally.failed[:_FAILURES_SHOWN]:
            say(f"  {failure.splitlines()[0]}")
        if len(tally.failed) > _FAILURES_SHOWN:
            say(f"  and {len(tally.failed) - _FAILURES_SHOWN:,} more")
        raise typer.Exit(1)


def _has_results(tally: "Tally", flags: BatchFlags) -> bool:
    """If every run failed, any tables in the folder are those of an earlier command."""
    return not flags.dry_run and len(tally.failed) < tally.runs


def _stored_results(folder: Path) -> dict[str, list[dict[str, Any]]]:
    """The rows of a folder's `indicators.csv` and `pairwise.csv`."""
    results = {}
    for name in ("indicators", "pairwise"):
        if (path := folder / f"{name}.csv").exists():
            with path.open(encoding="utf-8", newline="") as file:
                results[name] = [
                    {key: _typed(key, text) for key, text in row.items()}
                    for row in csv.DictReader(file)
                ]
    return results


def _typed(column: str, text: str) -> object:
    if column in _TEXT_COLUMNS:
        is_guarded = text.startswith("'") and for_spreadsheet(text[1:]) == text
        return text[1:] if is_guarded else text
    return int(text) if column == "seed" else float(text)
