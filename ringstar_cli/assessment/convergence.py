"""Hypervolume over the budget, from the traces that runs record."""

from collections.abc import Sequence

import numpy as np

from ringstar_cli.assessment.samples import Sample
from ringstar_cli.problem.metrics import Floats

_SHARES = 2 ** (np.arange(-16, 1) / 2)  # of the budget: from 1/256 up, by factors of the root of 2
_LATENESS = 1.2  # by this factor a run may pass a checkpoint late, and still count at it


def convergence(runs: dict[str, list[Sample]]) -> tuple[str, Floats, dict[str, Floats]]:
    """The unit of the clock, its checkpoints, and per label three rows of quartiles.

    The quartiles are of the hypervolume still missing from the best run's final one. Runs without
    a trace are left out.
    """
    traced = {
        label: group for label, group in runs.items() if all("trace" in run.record for run in group)
    }
    records = [run.record for group in traced.values() for run in group]
    if not records:
        return "seconds", np.zeros(0), {}
    unit = "seconds" if any(record["budget"]["seconds"] for record in records) else "evaluations"
    best = max(record["trace"]["hypervolume"][-1] for record in records)
    end = float(np.median([record["trace"][unit][-1] for record in records]))
    clock = end * _SHARES
    quartiles = {
        label: np.quantile(best - _volumes(group, unit, clock), [0.25, 0.5, 0.75], axis=0)
        for label, group in traced.items()
    }
    return unit, clock, quartiles


def _volumes(runs: Sequence[Sample], unit: str, clock: Floats) -> Floats:
    """A row per run; unknown (NaN) well before its first checkpoint."""
    rows = []
    for run in runs:
        trace = run.record["trace"]
        is_too_early = _LATENESS * clock < trace[unit][0]
        volumes = np.interp(clock, trace[unit], trace["hypervolume"])
        rows.append(np.where(is_too_early, np.nan, volumes))
    return np.array(rows)
