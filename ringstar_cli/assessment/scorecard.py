"""The replication scorecard: our outcomes against the paper's, cell by cell."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.stats import t as student

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.published import (
    error_ratios,
    launch_counts,
    paper_instances,
    paper_outcomes,
)
from ringstar_cli.assessment.significance import INDICATORS, LEVEL
from ringstar_cli.problem.metrics import Floats

AGREES, UNDECIDED, DISAGREES = VERDICTS = ("agrees", "undecided", "disagrees")


class Score(NamedTuple):
    """One cell of one of the paper's tables."""

    table: int
    instance: str
    cell: tuple[str, ...]  # two algorithms, a hybrid, or a measure
    paper: str
    ours: str
    verdict: str


def pair_verdict(paper: str, ours: str) -> str:
    """The same outcome agrees, opposite ones disagree, and a difference against none is open."""
    if paper == ours:
        return AGREES
    return UNDECIDED if "equal" in (paper, ours) else DISAGREES


def score_pairs(assessment: Assessment, tables: Sequence[int]) -> Iterator[Score]:
    """Tables 9 and 10, or 12 and 13. A mark printed with p >= 0.05 counts as no difference."""
    outcomes = assessment.pairs.set_index(["instance", "indicator", "algorithm", "versus"])[
        "outcome"
    ].to_dict()
    for table, indicator in zip(tables, INDICATORS, strict=True):
        for instance in paper_instances(assessment):
            for row, cells in paper_outcomes()[f"table{table}"].get(instance, {}).items():
                for column, (printed, *p_value) in cells.items():
                    paper = printed if p_value and float(p_value[0]) < LEVEL else "equal"
                    if ours := outcomes.get((instance, indicator, row, column)):
                        yield Score(
                            table, instance, (row, column), paper, ours, pair_verdict(paper, ours)
                        )


def launch_verdict(paper: float, counts: Sequence[int]) -> str:
    """Agrees within the 95% confidence interval of our mean; open within the range of our runs."""
    runs = len(counts)
    margin = (
        student.ppf(1 - LEVEL / 2, runs - 1) * np.std(counts, ddof=1) / np.sqrt(runs)
        if runs > 1
        else 0
    )
    if abs(np.mean(counts) - paper) <= margin:
        return AGREES
    return UNDECIDED if min(counts) <= paper <= max(counts) or runs == 1 else DISAGREES


def score_launches(assessment: Assessment) -> Iterator[Score]:
    """Table 14."""
    counts = launch_counts(assessment)
    for instance in paper_instances(assessment):
        for hybrid, paper in paper_outcomes()["table14"][instance].items():
            if ours := counts.get(instance, {}).get(hybrid):
                verdict = launch_verdict(float(paper), ours)
                yield Score(14, instance, (hybrid,), paper, f"{np.mean(ours):.2f}", verdict)


def score_errors(fronts: dict[str, Floats]) -> Iterator[Score]:
    """Table 15 claims that the search comes this close, so an error no larger agrees.

    Cells that the paper measured against a time-limited value cannot be compared.
    """
    for instance, front in fronts.items():
        for measure, error in error_ratios(instance, front).items():
            paper = paper_outcomes()["table15"][instance][measure]
            if measure in paper_outcomes()["time_limited"].get(instance, ()):
                verdict = UNDECIDED
            else:
                verdict = (
                    AGREES if error is not None and round(error, 2) <= float(paper) else DISAGREES
                )
            ours = "no full tour" if error is None else f"{error:.2f}%"
            yield Score(15, instance, (measure,), f"{paper}%", ours, verdict)
