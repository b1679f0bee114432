"""The replication scorecard: our outcomes against the paper's, cell by cell."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.published import ErrorTable, paper_instances, paper_outcomes
from ringstar_cli.assessment.significance import INDICATORS, LEVEL

AGREES, UNDECIDED, DISAGREES = VERDICTS = ("agrees", "undecided", "disagrees")
PAIR_TABLES = {"comparison": (9, 10), "hybrids": (12, 13)}  # per experiment, one per indicator
ERROR_TABLE = 15
_REVERSED = {"better": "worse", "worse": "better", "equal": "equal"}


class Score(NamedTuple):
    """One cell of one of the paper's tables."""

    table: int
    instance: str
    cell: tuple[str, ...]  # two algorithms, or a measure
    paper: str
    ours: str
    verdict: str


def pair_verdict(paper: str, ours: str) -> str:
    """The same outcome agrees, opposite ones disagree, and a difference against none is open."""
    if paper == ours:
        return AGREES
    return UNDECIDED if "equal" in (paper, ours) else DISAGREES


def paper_outcome(table: int, instance: str, one: str, other: str) -> str:
    """How one algorithm fared against another. A mark printed with p >= 0.05 counts as none."""
    rows = paper_outcomes()[f"table{table}"][instance]
    if other not in rows.get(one, {}):
        return _REVERSED[paper_outcome(table, instance, other, one)]
    printed, *p_value = rows[one][other]
    return str(printed) if p_value and float(p_value[0]) < LEVEL else "equal"


def score_pairs(assessment: Assessment, tables: Sequence[int]) -> Iterator[Score]:
    """Tables 9 and 10, or 12 and 13."""
    for table, indicator in zip(tables, INDICATORS, strict=True):
        for instance in paper_instances(assessment):
            rows = paper_outcomes()[f"table{table}"].get(instance, {})
            for pair in ((row, column) for row in rows for column in rows[row]):
                if test := assessment.tests.get((instance, indicator, *pair)):
                    paper, ours = paper_outcome(table, instance, *pair), test.outcome
                    yield Score(table, instance, pair, paper, ours, pair_verdict(paper, ours))


def score_errors(errors: ErrorTable) -> Iterator[Score]:
    """Table 15 claims that the search comes this close, so an error no larger agrees.

    Cells that the paper measured against a time-limited value cannot be compared.
    """
    for instance, row in errors.items():
        for measure, error in row.items():
            paper = paper_outcomes()["table15"][instance][measure]
            if measure in paper_outcomes()["time_limited"].get(instance, ()):
                verdict = UNDECIDED
            else:
                close = error and round(error.as_the_paper, 2) <= float(paper)
                verdict = AGREES if close else DISAGREES
            ours = f"{error.as_the_paper:z.2f}%" if error else "no full tour"
            yield Score(ERROR_TABLE, instance, (measure,), f"{paper}%", ours, verdict)
