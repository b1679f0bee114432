"""From runs to everything that tables and figures show."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from ringstar_cli.assessment.attainment import attainment_surface
from ringstar_cli.assessment.distances import reference_warnings, rounding_warnings
from ringstar_cli.assessment.effects import effects, median_ratio
from ringstar_cli.assessment.fairness import fairness_warnings, swap_warnings
from ringstar_cli.assessment.focus import focus_among
from ringstar_cli.assessment.indicators import IGD_PLUS, Bounds, Yardstick, bounds_of, shifts, union
from ringstar_cli.assessment.reference.finding import checksum_shown_by, find_references
from ringstar_cli.assessment.reference.front import Reference
from ringstar_cli.assessment.reference.records import Record, record_in
from ringstar_cli.assessment.samples import Sample, common_distances, grouped
from ringstar_cli.assessment.significance import INDICATORS, pairwise
from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.front import nondominated_rows, spread_rows
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.storage.judging import BEST, Judging

_TARGETS = 400  # points along the reference set at which attainment is compared

Groups = dict[str, dict[str, list[Sample]]]  # by instance and label
RunName = tuple[str, str, int]  # instance, label and seed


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
    reference_origin: str | None = None  # "best" or a path, unless it is the runs' own union
    records: dict[RunName, Record] = field(default_factory=dict)
    focus: str | None = None

    @property
    def measured(self) -> list[str]:
        """The names of the indicators."""
        return [name for name in (*INDICATORS, IGD_PLUS) if name in self.indicators]

    @cached_property
    def effects(self) -> pd.DataFrame:
        """The rows of `effects.csv`."""
        return effects(self.indicators, self.measured)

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
    def groups(self) -> Groups:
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
        return float(median_ratio(medians[label], medians[rival]))

    @cached_property
    def _medians(self) -> dict[tuple[str, str], pd.Series]:
        medians = {instance: self.medians(instance) for instance in self.groups}
        return {(each, name): medians[name][each] for each in INDICATORS for name in medians}


def assess(
    samples: Sequence[Sample], with_curves: bool = True, judging: Judging | None = None
) -> Assessment:
    """Judge each instance's runs, of which one instance's are in memory at a time.

    Without `judging` that is done as in the paper: by its two indicators, against their own union.
    """
    common_distances(samples)
    groups = grouped(samples)
    references = _references(groups, judging.reference) if judging else {}
    records: dict[RunName, Record] = {}
    rows, instances, warnings = [], {}, []
    for instance, runs in groups.items():
        reference = references.get(instance)
        everyone = [run for group in runs.values() for run in group]
        fronts = {label: [_sorted(run.points()) for run in group] for label, group in runs.items()}
        best = {label: union(group) for label, group in fronts.items()}
        warnings += fairness_warnings(everyone) + rounding_warnings(everyone)
        warnings += swap_warnings(runs, best)
        if reference:
            found = _records(everyone, _flat(fronts), reference)
            records |= found
            warnings += reference_warnings(everyone, reference, is_passed=bool(found))
            fronts = {label: list(map(reference.rounded_alike, fronts[label])) for label in runs}
            yardstick = reference.yardstick()
        else:
            yardstick = Yardstick(bounds_of(_flat(fronts)), union(best.values()))
        for run, front in zip(everyone, _flat(fronts), strict=True):
            names = {"instance": instance, "algorithm": run.label, "seed": run.seed}
            rows.append(names | yardstick.indicators(front, with_igd=judging is not None))
        owners = [] if reference else everyone
        instances[instance] = _instance_result(yardstick, fronts, owners, with_curves)
    focus = focus_among(judging.focus, (run.label for run in samples)) if judging else None
    origin = next((each.origin for each in references.values()), None)
    return Assessment(samples, pd.DataFrame(rows), instances, warnings, origin, records, focus)


def _flat(fronts: Mapping[str, list[Floats]]) -> list[Floats]:
    return [front for group in fronts.values() for front in group]


def _references(groups: Groups, given: str | None) -> dict[str, Reference]:
    checksums: dict[str, str | None] = {}
    for instance, runs in groups.items():
        everyone = [run for group in runs.values() for run in group]
        known = (run.record.get("instance_checksum") for run in everyone)
        checksums[instance] = next(filter(None, known), None)
        if checksums[instance] is None and given == BEST:
            front = union(_sorted(run.points()) for run in everyone)
            checksums[instance] = checksum_shown_by(instance, front)
    return find_references(given, checksums)


def _records(
    runs: Sequence[Sample], fronts: Sequence[Floats], reference: Reference
) -> dict[RunName, Record]:
    return {
        (run.instance, run.label, run.seed): record
        for run, front in zip(runs, fronts, strict=True)
        if (record := record_in(front, reference, run.front))
    }


def _instance_result(
    yardstick: Yardstick,
    fronts: Mapping[str, list[Floats]],
    owners: Sequence[Sample],
    with_curves: bool,
) -> InstanceResult:
    """`owners` are the runs whose union is the reference set; none if it comes from outside."""
    bounds, reference = yardstick.bounds, yardstick.reference
    targets = reference[spread_rows(reference, _TARGETS)]
    curves = {label: _curves(fronts[label], bounds, targets) for label in fronts if with_curves}
    ring_at = partial(_ring_at, reference, _finders(reference, _flat(fronts)), owners)
    return InstanceResult(bounds, reference, targets, curves, len(reference), ring_at)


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
    if not runs or (stored := runs[finders[row]].front) is None:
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
