"""From runs to everything that tables and figures show."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ringstar_cli.assessment.attainment import attainment_surface
from ringstar_cli.assessment.fairness import fairness_warnings, swap_warnings
from ringstar_cli.assessment.indicators import (
    Bounds,
    bounds_of,
    epsilon_additive,
    hypervolume,
    shifts,
    union,
)
from ringstar_cli.assessment.samples import Sample, grouped
from ringstar_cli.assessment.significance import INDICATORS, pairwise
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


def assess(samples: Sequence[Sample], with_curves: bool = True) -> Assessment:
    """Judge each instance's runs against their own union. One instance is in memory at a time."""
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
                rows.append((instance, label, run.seed, *(values + 0.0)))
        targets = reference[spread_rows(reference, _TARGETS)]
        curves = {label: _curves(fronts[label], bounds, targets) for label in runs if with_curves}
        instances[instance] = InstanceResult(bounds, reference, targets, curves)
        warnings += fairness_warnings([run for group in runs.values() for run in group])
        warnings += swap_warnings(runs, best)
    indicators = pd.DataFrame(rows, columns=["instance", "algorithm", "seed", *INDICATORS])
    return Assessment(samples, indicators, instances, warnings)


def _sorted(points: Floats) -> Floats:
    steps = np.diff(points, axis=0)
    return (
        points
        if np.all(steps[:, 0] > 0) and np.all(steps[:, 1] < 0)
        else points[nondominated_rows(points)]
    )


def _curves(fronts: list[Floats], bounds: Bounds, targets: Floats) -> Curves:
    surface, scaled = _sorted(attainment_surface(fronts)), bounds.scaled(targets)
    run_shifts = np.array([shifts(bounds.scaled(front), scaled) for front in fronts])
    return Curves(surface, shifts(bounds.scaled(surface), scaled), run_shifts)
