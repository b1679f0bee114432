"""A ranking of algorithms across instances (Friedman's test, Nemenyi's critical difference)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import chi2, studentized_range

from ringstar_cli.assessment.significance import LEVEL


@dataclass(frozen=True)
class Ranking:
    """Mean ranks, the best (1) first."""

    mean_ranks: dict[str, float]
    instances: int
    p_value: float
    critical_difference: float


def rank_across_instances(indicators: pd.DataFrame, indicator: str) -> Ranking | None:
    """Rank by median on each instance. None without two algorithms that share two instances."""
    medians = indicators.pivot_table(indicator, "instance", "algorithm", "median", sort=False)
    ranks = medians.dropna(axis="columns").rank(axis="columns")
    blocks, count = ranks.shape
    if blocks < 2 or count < 2:
        return None
    # Conover's form of the statistic, which corrects for ties; SciPy's refuses two algorithms.
    centred = ranks.to_numpy() - (count + 1) / 2
    spread = float((centred**2).sum())
    statistic = (count - 1) * float((centred.sum(axis=0) ** 2).sum()) / spread if spread else 0.0
    quantile = studentized_range.ppf(1 - LEVEL, count, np.inf) / np.sqrt(2)
    return Ranking(
        mean_ranks=ranks.mean().sort_values(kind="stable").to_dict(),
        instances=blocks,
        p_value=float(chi2.sf(statistic, count - 1)),
        critical_difference=float(quantile * np.sqrt(count * (count + 1) / (6 * blocks))),
    )
