"""Tests between pairs of algorithms on one instance. Smaller indicator values are better."""

from itertools import permutations

import numpy as np
import pandas as pd
from scipy.stats import mannwhitneyu

from ringstar_cli.assessment.indicators import INDICATORS as INDICATORS
from ringstar_cli.problem.metrics import Floats

LEVEL = 0.05
COLUMNS = (
    *("instance", "indicator", "algorithm", "versus", "p_value", "outcome"),
    *("p_holm", "outcome_holm", "a12"),
)


def mann_whitney(ours: Floats, theirs: Floats) -> tuple[float, float]:
    """The p-value for "ours are smaller", and Vargha and Delaney's A: the chance that one is.

    One-sided, by the normal approximation with tie correction and no continuity correction.
    """
    if np.ptp(np.concatenate([ours, theirs])) == 0:
        return 0.5, 0.5
    test = mannwhitneyu(ours, theirs, alternative="less", method="asymptotic", use_continuity=False)
    return float(test.pvalue), 1 - float(test.statistic) / (len(ours) * len(theirs))


def holm(p_values: Floats) -> Floats:
    """Holm's step-down adjustment of a family of p-values."""
    order = np.argsort(p_values)
    adjusted = np.empty(len(p_values))
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(p_values), 0, -1))
    return np.minimum(adjusted, 1.0)


def _outcome(p_values: dict[tuple[str, str], float], one: str, other: str) -> str:
    if p_values[one, other] < LEVEL:
        return "better"
    return "worse" if p_values[other, one] < LEVEL else "equal"


def pairwise(indicators: pd.DataFrame) -> pd.DataFrame:
    """A row per instance, indicator and ordered pair; the pairs of each form Holm's family."""
    rows = []
    for instance, runs in indicators.groupby("instance", sort=False):
        for indicator in INDICATORS:
            values = {
                name: group[indicator].to_numpy()
                for name, group in runs.groupby("algorithm", sort=False)
            }
            tests = {(a, b): mann_whitney(values[a], values[b]) for a, b in permutations(values, 2)}
            raw = {pair: p_value for pair, (p_value, _) in tests.items()}
            adjusted = dict(zip(raw, holm(np.array(list(raw.values()))), strict=True))
            for pair, (p_value, effect) in tests.items():
                plain, strict = _outcome(raw, *pair), _outcome(adjusted, *pair)
                rows.append(
                    (instance, indicator, *pair, p_value, plain, adjusted[pair], strict, effect)
                )
    return pd.DataFrame(rows, columns=COLUMNS)


def times_outperformed(pairs: pd.DataFrame) -> pd.Series:
    """By instance, indicator and algorithm: how many others are significantly better."""
    keys = [pairs["instance"], pairs["indicator"], pairs["algorithm"]]
    return (pairs["outcome"] == "worse").groupby(keys).sum()
