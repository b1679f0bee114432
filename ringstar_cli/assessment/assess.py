"""From runs to everything that tables and figures show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from ringstar_cli.assessment.attainment import attainment_surface
from ringstar_cli.assessment.distances import rounding_warnings
from ringstar_cli.assessment.fairness import fairness_warnings, swap_warnings
from ringstar_cli.assessment.indicators import (
    Bounds,
    bounds_of,
    epsilon_additive,
    hypervolume,
    shifts,
    union,
)
from ringstar_cli.assessment.samples import Sample, common_distances, grouped
from ringstar_cli.assessment.significance import INDICATORS, pairwise
from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.front import nondominated_rows, spread_rows
from ringstar_cli.problem.metrics import Floats

_TARGETS = 400  # points along the reference set at which attainment is compared
_DIGITS = 14  # of an indicator; beyond lies rounding noise, which a rank test would take seriously


@dataclass(frozen=True)
class Curves:
    """One algorithm's runs on one instance, reduced to what figures show."""

    surface: Floats  # the 90% attainment surface
    surface_shifts: Floats  # from that surface to each target, in scaled costs
    run_shifts: Floats  # a row per run


@dataclass(frozen=True)
class InstanceResult:
    """The yardstick of one instance, and each algorithm's curves."""

    bounds: Bounds
    reference: Floats
    targets: Floats
    curves: dict[str, Curves]
    reference_size: int  # a published digest keeps only some of the points
    ring_at: Callable[[int], Indexes | None]  # of a reference point, unless it was imported


@dataclass(frozen=True)
class Assessment:
    """Runs with their indicators and tests."""

    samples: Sequence[Sample]
    indicators: pd.DataFrame
    instances: dict[str, InstanceResult]
    warnings: list[str]

    @cached_property
    def pairs(self) -> pd.DataFrame:
        """The rows of `pairwise.csv`."""
        return pairwise(self.indicators)

    @cached_property
    def tests(self) -> dict[tuple[str, str, str, str], Any]:
        """The same rows, by instance, indicator, algorithm and rival."""
        rows = self.pairs.itertuples(index=False)
        return {(row.instance, row.indicator, row.algorithm, row.versus): row for row in rows}

    @cached_property
    def distances(self) -> str | None:
        """The kind of distances of all runs, if their instances have that choice."""
        return common_distances(self.samples)

    @cached_property
    def groups(self) -> dict[str, dict[str, list[Sample]]]:
        """The runs by instance and label, in order of appearance."""
        return grouped(self.samples)

    @property
    def labels(self) -> list[str]:
        """The algorithms or settings compared."""
        return list(dict.fromkeys(sample.label for sample in self.samples))

    @property
    def is_tuning(self) -> bool:
        """Whether settings of one algorithm are compared, and nothing else."""
        return all(sample.setting for sample in self.samples)

    def medians(self, instance: str) -> pd.DataFrame:
        """Each label's median indicators on an instance, the best hypervolume difference first."""
        runs = self.indicators[self.indicators["instance"] == instance]
        medians = runs.groupby("algorithm", sort=False)[list(INDICATORS)].median()
        return medians.sort_values(list(INDICATORS), kind="stable")

    def ratio(self, instance: str, indicator: str, label: str, rival: str) -> float:
        """One median over another; under 1 `label` is ahead. Two zeros are level."""
        medians = self._medians[indicator, instance]
        ours, theirs = float(medians[label]), float(medians[rival])
        if theirs == 0:
            return np.inf if ours else 1.0
        return ours / theirs

    @cached_property
    def _medians(self) -> dict[tuple[str, str], pd.Series]:
        medians = {instance: self.medians(instance) for instance in self.groups}
        return {(each, name): medians[name][each] for each in INDICATORS for name in medians}


def assess(samples: Sequence[Sample], with_curves: bool = True) -> Assessment:
    """Judge each instance's runs against their own union. One instance is in memory at a time."""
    common_distances(samples)
    rows, instances, warnings = [], {}, []
    for instance, runs in grouped(samples).items():
        fronts = {label: [_sorted(run.points()) for run in group] for label, group in runs.items()}
        bounds = bounds_of([front for group in fronts.values() for front in group])
        best = {label: union(group) for label, group in fronts.items()}
        reference = union(best.values())
        scaled = bounds.scaled(reference)
        volume = hypervolume(scaled)
        for label, group in runs.items():
            for run, front in zip(group, map(bounds.scaled, fronts[label]), strict=True):
                values = np.round(
                    [volume - hypervolume(front), epsilon_additive(front, scaled)], _DIGITS
                )
                rows.append((instance, label, run.seed, *(values + 0.0)))  # -0.0 becomes 0.0
        targets = reference[spread_rows(reference, _TARGETS)]
        curves = {label: _curves(fronts[label], bounds, targets) for label in runs if with_curves}
        everyone = [run for group in runs.values() for run in group]
        finders = _finders(reference, [front for group in fronts.values() for front in group])
        ring_at = partial(_ring_at, reference, finders, everyone)
        instances[instance] = InstanceResult(
            bounds, reference, targets, curves, len(reference), ring_at
        )
        warnings += fairness_warnings(everyone) + rounding_warnings(everyone)
        warnings += swap_warnings(runs, best)
    indicators = pd.DataFrame(rows, columns=["instance", "algorithm", "seed", *INDICATORS])
    return Assessment(samples, indicators, instances, warnings)


def _finders(reference: Floats, fronts: Sequence[Floats]) -> Indexes:
    """For each reference point, a front that has it."""
    finders = np.zeros(len(reference), np.intp)
    for number, front in enumerate(fronts):
        rows = np.searchsorted(reference[:, 0], front[:, 0]).clip(max=len(reference) - 1)
        finders[rows[np.all(reference[rows] == front, axis=1)]] = number
    return finders


def _ring_at(
    reference: Floats, finders: Indexes, runs: Sequence[Sample], row: int
) -> Indexes | None:
    if (stored := runs[finders[row]].front) is None:
        return None
    front = stored()
    return front.ring(int(np.flatnonzero(np.all(front.points == reference[row], axis=1))[0]))


def _sorted(points: Floats) -> Floats:
    steps = np.diff(points, axis=0)
    is_a_sorted_front = np.all(steps[:, 0] > 0) and np.all(steps[:, 1] < 0)
    return points if is_a_sorted_front else points[nondominated_rows(points)]


def _curves(fronts: list[Floats], bounds: Bounds, targets: Floats) -> Curves:
    surface, scaled = _sorted(attainment_surface(fronts)), bounds.scaled(targets)
    run_shifts = np.array([shifts(bounds.scaled(front), scaled) for front in fronts])
    return Curves(surface, shifts(bounds.scaled(surface), scaled), run_shifts)
