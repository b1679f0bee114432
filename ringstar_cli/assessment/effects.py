"""How large the difference between two algorithms is, with bootstrap intervals."""

import zlib
from collections.abc import Sequence
from itertools import permutations

import numpy as np
import pandas as pd

from ringstar_cli.problem.metrics import Floats

RESAMPLES = 2000
CONFIDENCE = 0.95
COLUMNS = (
    *("instance", "indicator", "algorithm", "versus"),
    *("a12", "a12_low", "a12_high", "ratio", "ratio_low", "ratio_high"),
)


class _Resampled:
    """One algorithm's values, and then draws from them. Its name is the seed.

    So the draws of two algorithms are independent, and do not depend on who else is in the batch.
    """

    def __init__(self, label: str, values: Floats) -> None:
        rng, count = np.random.default_rng(zlib.crc32(label.encode(errors="replace"))), len(values)
        self.values = np.sort(values)
        rows = np.vstack([np.arange(count), rng.integers(count, size=(RESAMPLES, count))])
        self.medians = np.median(self.values[rows], axis=1)
        self.shares = np.zeros(rows.shape)  # [draw, value]
        np.add.at(self.shares, (np.arange(len(rows))[:, None], rows), 1 / count)


def median_ratio(ours: Floats | float, theirs: Floats | float) -> Floats:
    """Under 1, ours is ahead. Two zeros are level; beyond the reference a ratio means nothing."""
    ours, theirs = np.asarray(ours), np.asarray(theirs)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.where(ours == theirs, 1.0, ours / theirs)
    return np.where((ours < 0) | (theirs < 0), np.nan, ratio)


def effects(indicators: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """A row per instance, indicator and ordered pair."""
    rows = []
    for instance, runs in indicators.groupby("instance", sort=False):
        for name in names:
            groups = runs.groupby("algorithm", sort=False)[name]
            drawn = {label: _Resampled(label, values.to_numpy()) for label, values in groups}
            for pair in permutations(drawn, 2):
                rows.append((instance, name, *pair, *_sizes(drawn[pair[0]], drawn[pair[1]])))
    return pd.DataFrame(rows, columns=COLUMNS)


def _sizes(ours: _Resampled, theirs: _Resampled) -> list[float]:
    has_spread = min(len(ours.values), len(theirs.values)) > 1
    sizes: list[float] = []
    for draws in (_chances(ours, theirs), median_ratio(ours.medians, theirs.medians)):
        sizes += [draws[0], *(_interval(draws[1:]) if has_spread else (np.nan, np.nan))]
    return sizes


def _chances(ours: _Resampled, theirs: _Resampled) -> Floats:
    """Vargha and Delaney's A in each draw: a value of ours beats a larger one, and half a tie."""
    below = np.pad(theirs.shares.cumsum(axis=1), ((0, 0), (1, 0)))
    smaller = below[:, np.searchsorted(theirs.values, ours.values, "left")]
    not_larger = below[:, np.searchsorted(theirs.values, ours.values, "right")]
    chances = (ours.shares * (1 - (smaller + not_larger) / 2)).sum(axis=1)
    return np.asarray(chances.clip(0, 1).round(12))


def _interval(draws: Floats) -> Floats:
    """The percentile interval. Its ends are draws, since one of them may be infinite."""
    tail = (1 - CONFIDENCE) / 2
    return np.array(
        [np.quantile(draws, tail, method="lower"), np.quantile(draws, 1 - tail, method="higher")]
    )
