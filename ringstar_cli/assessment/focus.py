"""One algorithm against each of its rivals, on every instance."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.significance import LEVEL, holm, mann_whitney
from ringstar_cli.errors import option, unknown
from ringstar_cli.problem.metrics import Floats


@dataclass(frozen=True)
class Duel:
    """A two-sided test, and its outcome for the algorithm in focus after Holm's correction."""

    p_value: float
    p_holm: float
    outcome: str


@dataclass(frozen=True)
class Duels:
    """All tests by one indicator, which are one family."""

    tests: dict[tuple[str, str], Duel]  # by instance and rival
    can_be_significant: bool  # with so few runs, not even fully separated samples might be


def focus_among(name: str | None, labels: Iterable[str]) -> str | None:
    """The label that a user means, in any letter case or by its title; None if there is none."""
    known = list(labels)
    if name is None or name in known:
        return name
    for label in known:
        if name.casefold() in (label.casefold(), title_of(label).casefold()):
            return label
    return None


def check_focus(name: str | None, labels: Iterable[str]) -> None:
    """Refuse a name that is none of the labels."""
    known = list(dict.fromkeys(labels))
    if name is not None and focus_among(name, known) is None:
        raise unknown("algorithm", name, known, option("focus"))


def duels(indicators: pd.DataFrame, indicator: str, focus: str) -> Duels:
    """The tests of `focus` against every rival that shares an instance with it."""
    groups = indicators.groupby(["instance", "algorithm"], sort=False)[indicator]
    values = {key: group.to_numpy() for key, group in groups}
    pairs = {
        (instance, rival): (values[instance, focus], theirs)
        for (instance, rival), theirs in values.items()
        if rival != focus and (instance, focus) in values
    }
    raw = {key: _two_sided(*pair) for key, pair in pairs.items()}
    corrected = holm(np.array([p_value for p_value, _ in raw.values()]))
    tests = {
        key: Duel(p_value, float(p_holm), leaning if p_holm < LEVEL else "equal")
        for (key, (p_value, leaning)), p_holm in zip(raw.items(), corrected, strict=True)
    }
    least = min((_least_p_value(*map(len, pair)) for pair in pairs.values()), default=1.0)
    is_any_significant = bool(np.any(corrected < LEVEL))
    return Duels(tests, is_any_significant or least * len(pairs) < LEVEL)


def _two_sided(ours: Floats, theirs: Floats) -> tuple[float, str]:
    """The p-value, and the outcome if that is significant."""
    ahead, behind = mann_whitney(ours, theirs)[0], mann_whitney(theirs, ours)[0]
    return min(2 * min(ahead, behind), 1.0), "better" if ahead < behind else "worse"


def _least_p_value(ours: int, theirs: int) -> float:
    """Of fully separated samples of these sizes, without ties."""
    ranks = np.arange(ours + theirs, dtype=float)
    return _two_sided(ranks[:ours], ranks[ours:])[0]
