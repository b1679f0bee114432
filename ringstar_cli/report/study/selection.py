"""Which tables an assessment has, and which of them the console shows."""

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.report.study.batch_tables import (
    friedman_table,
    launches_table,
    outperformed_table,
    pairwise_table,
    summary_table,
)
from ringstar_cli.report.study.effect_tables import effect_tables
from ringstar_cli.report.study.focus_tables import focus_tables
from ringstar_cli.report.study.record_tables import records_table
from ringstar_cli.report.study.winning_settings import mean_ranks_table
from ringstar_cli.report.table import Table


def main_tables(assessment: Assessment) -> list[Table]:
    """What the console shows."""
    if assessment.is_tuning:
        tables = [outperformed_table(assessment), mean_ranks_table(assessment)]
    else:
        tests = [pairwise_table(assessment, indicator) for indicator in INDICATORS]
        tables = [summary_table(assessment), *tests]
    tables += [records_table(assessment), *focus_tables(assessment)[:1]]
    return [table for table in tables if table.rows]


def further_tables(assessment: Assessment) -> list[Table]:
    """What only the files and the page show."""
    if assessment.is_tuning:
        tables = [summary_table(assessment)]
    else:
        tables = [
            *effect_tables(assessment),
            friedman_table(assessment),
            launches_table(assessment),
        ]
    tables += focus_tables(assessment)[1:]
    return [table for table in tables if table.rows]
