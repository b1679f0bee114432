"""A budget as a user gives it to a batch. Several of one kind are the rungs of a ladder."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ringstar_cli.algorithms.running.budget import Budget, parse_duration
from ringstar_cli.errors import InputError, at_most_one, option, quoted

TIME_SCALE, TIME, EVALUATIONS = KINDS = ("time_scale", "time", "evaluations")
MAX_TIME_SCALE = 1000

Amounts = str | float | Collection[str | float] | None  # one or several; text may list them


@dataclass(frozen=True, order=True)
class Rung:
    """A factor of the configured running times, a number of seconds, or of evaluations."""

    kind: str = TIME_SCALE  # the option that gives it
    amount: float = 1.0

    @property
    def budget(self) -> Budget | None:
        """The budget of every run, unless each instance has its configured time."""
        if self.kind == TIME:
            return Budget(seconds=self.amount)
        return Budget(evaluations=int(self.amount)) if self.kind == EVALUATIONS else None

    @property
    def time_scale(self) -> float:
        """The factor of the configured running times."""
        return self.amount if self.kind == TIME_SCALE else 1.0

    @property
    def value(self) -> float:
        """Its amount, as the column `budget` holds it."""
        return int(self.amount) if self.kind == EVALUATIONS else float(self.amount)

    @property
    def number(self) -> str:
        """Its amount, as a flag takes it."""
        return str(self.value) if self.kind == EVALUATIONS else f"{self.amount:g}"

    @property
    def name(self) -> str:
        """Its part of a folder's name."""
        pattern = {TIME_SCALE: "scale{}", TIME: "{}s", EVALUATIONS: "{}evaluations"}[self.kind]
        return pattern.format(self.number)

    def __str__(self) -> str:
        if self.kind == TIME_SCALE:
            return f"scale {self.number}"
        return f"{self.number} s" if self.kind == TIME else str(self.budget)


def rung_of(budget: Budget) -> Rung:
    """What was given for a run to have this budget."""
    if budget.time_scale:
        return Rung(TIME_SCALE, budget.time_scale)
    return Rung(TIME if budget.seconds else EVALUATIONS, budget.amount)


def rungs_of(time_scale: Amounts, time: Amounts, evaluations: Amounts) -> list[Rung]:
    """The budgets that these options give, rising. Without any, the configured times."""
    given = {TIME_SCALE: time_scale, TIME: time, EVALUATIONS: evaluations}
    at_most_one(**given)
    for kind, amounts in given.items():
        if amounts is not None:
            return _distinct(sorted(_rung(kind, each) for each in _listed(kind, amounts)))
    return [Rung()]


def _listed(kind: str, amounts: Any) -> list[Any]:
    if isinstance(amounts, str):
        parts = [part.strip() for part in amounts.split(",")]
        if len(parts) > 1 and any(re.fullmatch(r"0\d*", part) for part in parts):
            raise InputError(
                f"In {option(kind)} a comma parts one budget from the next, so {quoted(amounts)} "
                "cannot be read. Write numbers as 0.5 and 20000."
            )
        return parts
    listed = list(amounts) if isinstance(amounts, Collection) else [amounts]
    if not listed:
        raise InputError(f"{option(kind)} is empty.")
    return listed


def _rung(kind: str, given: Any) -> Rung:
    if kind == TIME:
        return Rung(kind, parse_duration(given))
    try:
        amount = float(given)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{option(kind)} takes numbers, not {quoted(given)}.") from None
    if kind == EVALUATIONS:
        if not amount.is_integer():
            raise InputError(f"{option(kind)} takes whole numbers, not {quoted(given)}.")
        return rung_of(Budget(evaluations=int(amount)))
    if not 0 < amount <= MAX_TIME_SCALE:
        raise InputError(
            f"{option(kind)} must be above 0 and at most {MAX_TIME_SCALE}, not {amount:g}."
        )
    # Stored runs are found by their budget as JSON spells it, where 1 is not 1.0.
    return Rung(kind, given if isinstance(given, int) else amount)


def _distinct(rungs: list[Rung]) -> list[Rung]:
    for lower, higher in pairwise(rungs):
        if lower.name == higher.name:
            raise InputError(f"{option(lower.kind)} gives {lower} twice.")
    return rungs
