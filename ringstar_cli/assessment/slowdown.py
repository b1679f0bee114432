"""How much slower one of the four plain algorithms could be before a verdict turns.

They never look at their budget, so a run on a lower rung is what a slower implementation would have
found on a higher one. That is not true of the hybrids or of PILS, which plan by their budget.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import pandas as pd

from ringstar_cli.assessment.scorecard import pair_verdict
from ringstar_cli.assessment.significance import pairwise
from ringstar_cli.assessment.verdicts import Counts, counts_of, verdict_of
from ringstar_cli.study.rung import Rung

PLAIN = ("ibmols", "seea", "ibea", "nsga2")  # as the paper ranks them


@dataclass(frozen=True)
class Race:
    """The tests of "the first of a pair beats the second" at a budget, with one of them slowed."""

    pair: tuple[str, str]
    rung: Rung
    slowed: str | None  # None at equal speed
    factor: float
    counts: Counts
    corrected_counts: Counts

    @property
    def verdict(self) -> str:
        """By the rule for the paper's claims."""
        return verdict_of(self.counts, self.corrected_counts)


def races_of(rows: pd.DataFrame, rungs: Iterable[Rung]) -> list[Race]:
    """Each pair at equal speed, and then with either of the two taken from each lower rung.

    `rows` are the indicators of all rungs on one reference.
    """
    plain = rows[rows["algorithm"].isin(PLAIN)]
    by_rung = {rung: plain[plain["budget"] == rung.value] for rung in rungs}
    races = []
    for rung, runs in by_rung.items():
        lower_rungs = sorted((each for each in by_rung if each < rung), reverse=True)
        if not lower_rungs:
            continue
        races += _races(runs, rung, slowed=None, factor=1)
        for slowed in PLAIN:
            is_slowed = runs["algorithm"] == slowed
            instances = set(runs[is_slowed]["instance"])
            for lower in lower_rungs:
                slow_runs = _runs_of(by_rung[lower], slowed, instances)
                if instances and set(slow_runs["instance"]) == instances:
                    field = pd.concat([runs[~is_slowed], slow_runs])
                    races += _races(field, rung, slowed, rung.amount / lower.amount)
    return races


def _runs_of(runs: pd.DataFrame, algorithm: str, instances: set[str]) -> pd.DataFrame:
    return runs[(runs["algorithm"] == algorithm) & runs["instance"].isin(instances)]


def _races(runs: pd.DataFrame, rung: Rung, slowed: str | None, factor: float) -> list[Race]:
    tests, races = pairwise(runs), []
    for pair in combinations(PLAIN, 2):
        own = tests[(tests["algorithm"] == pair[0]) & (tests["versus"] == pair[1])]
        if len(own) and slowed in (None, *pair):
            counts, corrected = _counts(own["outcome"]), _counts(own["outcome_holm"])
            races.append(Race(pair, rung, slowed, factor, counts, corrected))
    return races


def _counts(outcomes: pd.Series) -> Counts:
    return counts_of([pair_verdict("better", outcome) for outcome in outcomes])
