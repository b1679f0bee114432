"""The rule that turns many tests into a verdict."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ringstar_cli.assessment.scorecard import AGREES, DISAGREES, UNDECIDED

CONTRADICTED = "contradicted"
NOT_REPRODUCED = "not reproduced"
NOT_TESTED = "not tested"
MOSTLY_HOLDS = "mostly holds"
HOLDS = "holds"
_WEAKEST_FIRST = (CONTRADICTED, NOT_REPRODUCED, NOT_TESTED, MOSTLY_HOLDS, HOLDS)


class Counts(NamedTuple):
    """How many tests are for a statement, how many leave it open, and how many are against."""

    in_favour: int
    undecided: int
    against: int

    def __str__(self) -> str:
        return f"{self.in_favour} for, {self.undecided} open, {self.against} against"


def counts_of(stances: Sequence[str]) -> Counts:
    """The counts of some tests' stances."""
    return Counts(*(stances.count(each) for each in (AGREES, UNDECIDED, DISAGREES)))


def verdict_of(plain: Counts, corrected: Counts) -> str:
    """The verdict on one pair, from its tests without and with Holm's correction.

    Where the two differ, the more cautious stands, whether that is for the pair or against it.
    """
    both = {_verdict(plain), _verdict(corrected)}
    if len(both) == 1:
        return both.pop()
    return MOSTLY_HOLDS if both == {HOLDS, MOSTLY_HOLDS} else NOT_REPRODUCED


def weakest(verdicts: Iterable[str]) -> str:
    """The verdict on a claim, which needs every one of its pairs."""
    return min(verdicts, key=_WEAKEST_FIRST.index)


def _verdict(counts: Counts) -> str:
    tests = sum(counts)
    if tests == 0:
        return NOT_TESTED
    if _is_clear_majority(counts.in_favour, counts.against, tests):
        return MOSTLY_HOLDS if counts.against else HOLDS
    if _is_clear_majority(counts.against, counts.in_favour, tests):
        return CONTRADICTED
    return NOT_REPRODUCED


def _is_clear_majority(one_side: int, other_side: int, tests: int) -> bool:
    return one_side > tests / 2 and other_side <= tests / 4
