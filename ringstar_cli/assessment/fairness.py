"""Reasons to doubt that the runs of a comparison had equal chances."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ringstar_cli.algorithms.running.budget import CPU
from ringstar_cli.errors import listing, option, plural
from ringstar_cli.problem.metrics import Floats

if TYPE_CHECKING:
    from ringstar_cli.assessment.samples import Sample

STARVED = 0.8  # CPU time as a share of wall time
GREEDY = 1.15  # likewise
_UNEQUAL_PROBES = 1.5  # the slowest processor against the fastest; a probe is short, and so rough
_ENOUGH_RUNS = 5  # for the normal approximation in a rank test
_LIKE_EXTENT = 0.25  # the most that the logarithms of two alike costs differ
_UNEQUAL_TIMES = 1.5  # one algorithm's processor time against another's
_LONG_SETUP = 10  # seconds, beyond imports and compiling
_NOISE_SECONDS = 0.02  # a clock tick or two


def is_starved(record: dict[str, Any]) -> bool:
    """Whether a run got clearly less CPU than the wall time that its budget counted."""
    if (record.get("budget") or {}).get("clock") == CPU:
        return False
    wall, cpu = record.get("elapsed_seconds", 0), record.get("cpu_seconds")
    return cpu is not None and cpu < STARVED * wall and wall - cpu > _NOISE_SECONDS


def solver_warnings(name: str, records: Sequence[dict[str, Any]]) -> list[str]:
    """Warnings about the runs of one outside solver."""
    warnings, cores = [], []
    for record in records:
        wall = record["elapsed_seconds"]
        cpu = record["cpu_seconds"] - record.get("costing_cpu_seconds", 0)
        if cpu > GREEDY * wall + _NOISE_SECONDS:
            cores.append(cpu / wall)
    if cores:
        warnings.append(
            f"{name} used more than its one core in {len(cores)} of {plural(len(records), 'run')}, "
            f"up to {max(cores):.1f}. Keep it to one thread, as with OMP_NUM_THREADS=1."
        )
    if unread := set.intersection(*(set(each.get("unread_parameters", ())) for each in records)):
        warnings.append(f"{name} never read its parameter {listing(sorted(unread))}.")
    return warnings


def _outside_warnings(samples: Sequence["Sample"]) -> list[str]:
    records: dict[str, list[dict[str, Any]]] = {}
    for sample in samples:
        if sample.record.get("solver"):
            records.setdefault(sample.record["algorithm"], []).append(sample.record)
    warnings = [each for name in records for each in solver_warnings(name, records[name])]
    for name, runs in records.items():
        longest = max(runs, key=lambda record: record["setup_seconds"])
        if longest["setup_seconds"] > max(longest["budget"]["seconds"] or math.inf, _LONG_SETUP):
            took = longest["setup_seconds"]
            warnings.append(f"{name} spent longer on set-up ({took:.0f} s) than its budget.")
    counted = [name for name in records if records[name][0]["budget"]["evaluations"]]
    if counted and len({sample.record.get("algorithm") for sample in samples}) > 1:
        warnings.append(
            f"only the offers of {', '.join(counted)} count as evaluations, not what is costed "
            f"privately.{_processor_time_ratio(samples, counted)} A time budget is fairer."
        )
    return warnings


def _processor_time_ratio(samples: Sequence["Sample"], solvers: Sequence[str]) -> str:
    """A sentence on the outside solver that used most time, where that is clearly more."""
    seconds: dict[str, list[float]] = {}
    for record in (sample.record for sample in samples if sample.record.get("cpu_seconds")):
        seconds.setdefault(record["algorithm"], []).append(record["cpu_seconds"])
    medians = {name: float(np.median(values)) for name, values in seconds.items()}
    slowest = max(
        (name for name in solvers if name in medians), key=medians.__getitem__, default=""
    )
    ratios = [
        f"{medians[slowest] / own:,.1f} times that of {name}"
        for name, own in medians.items()
        if slowest and medians[slowest] > _UNEQUAL_TIMES * own
    ]
    return f" The median processor time of {slowest} was {', '.join(ratios)}." if ratios else ""


def processor_name(record: dict[str, Any]) -> str:
    """A run's processor, with what tells it from others of that name."""
    name, facts = str(record.get("cpu_model", "unknown")), record.get("cpu", {})
    details = [facts[key] for key in ("design", "signature", "caches") if facts.get(key)]
    return f"{name} ({', '.join(details)})" if details else name


def _processor_warnings(records: Sequence[dict[str, Any]]) -> list[str]:
    """Older runs know only their processor's model, so they are compared by that alone."""
    models = {record["cpu_model"] for record in records if "cpu_model" in record}
    probed = [record for record in records if "cpu" in record]
    for names in (models, set(map(processor_name, probed))):
        if len(names) > 1:
            return [f"the timed runs mix CPU models: {', '.join(sorted(names))}."]
    probes = [record["cpu"]["probe_ns"] for record in probed]
    if probes and max(probes) > _UNEQUAL_PROBES * min(probes) > 0:
        return [
            f"the timed runs had processors of different speeds: a step of their probe took "
            f"{min(probes):g} to {max(probes):g} ns."
        ]
    return []


def fairness_warnings(samples: Sequence["Sample"]) -> list[str]:
    """Warnings about one instance's runs. CPU time and model matter only under a time budget."""
    instance, warnings = samples[0].instance, _outside_warnings(samples)
    timed = [each for each in samples if (each.record.get("budget") or {}).get("seconds")]
    if starved := [each for each in timed if is_starved(each.record)]:
        worst = min(
            starved, key=lambda each: each.record["cpu_seconds"] / each.record["elapsed_seconds"]
        )
        share = worst.record["cpu_seconds"] / worst.record["elapsed_seconds"]
        warnings.append(
            f"{len(starved)} of {len(timed)} runs got clearly less CPU than wall time, down to "
            f"{share:.0%} ({worst.label}, seed {worst.seed}). Use fewer workers or an idle machine."
        )
    warnings += _processor_warnings([each.record for each in timed])
    records = [each.record for each in samples if each.record]
    if len({str(record.get("budget")) for record in records}) > 1:
        warnings.append("the runs had different budgets.")
    if len({(record.get("versions") or {}).get("solver") for record in records}) > 1:
        warnings.append("the runs were made by different versions of the solver.")
    if len({record.get("workers", 1) for record in records}) > 1:
        warnings.append("the runs used different numbers of cores.")
    if len(fleets := {record["vehicles"] for record in records if "vehicles" in record}) > 1:
        warnings.append(
            f"the fewest vehicles came to between {min(fleets)} and {max(fleets)}, and the "
            f"indicators favour the runs with more. Fix their number with {option('vehicles')}."
        )
    runs = Counter(each.label for each in samples)
    if len(runs) > 1 and min(runs.values()) < _ENOUGH_RUNS:
        warnings.append(
            f"with fewer than {_ENOUGH_RUNS} runs, the p-values are too rough to rely on."
        )
    for key, what in (
        ("interrupted", "were interrupted"),
        ("thinned", "thinned their front to fit in memory"),
    ):
        if count := sum(bool(record.get(key)) for record in records):
            warnings.append(f"{count} runs {what}.")
    return [f"{instance}: {warning}" for warning in warnings]


def swap_warnings(
    runs: Mapping[str, Sequence["Sample"]], fronts: Mapping[str, Floats]
) -> list[str]:
    """Imported fronts whose extent is unlike ours, but like it with their two costs exchanged."""
    extents = {label: np.log1p(front.max(axis=0)) for label, front in fronts.items()}
    ours = [extents[label] for label, group in runs.items() if group[0].record]
    if not ours:
        return []
    usual = np.median(ours, axis=0)
    return [
        f"{runs[label][0].instance}: the fronts of {label} fit the others far better with their "
        "columns swapped. The ring cost comes first."
        for label, extent in extents.items()
        if not runs[label][0].record and _looks_swapped(extent, usual)
    ]


def _looks_swapped(extent: Floats, usual: Floats) -> bool:
    fits_swapped = np.abs(extent[::-1] - usual).max() < _LIKE_EXTENT
    is_far_off = np.abs(extent - usual).min() > 2 * _LIKE_EXTENT
    return bool(fits_swapped and is_far_off)
