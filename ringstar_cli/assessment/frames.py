"""An assessment's runs as tidy frames. Each begins with the columns that name a run."""

from collections.abc import Callable
from dataclasses import astuple, fields

import pandas as pd

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.reference.records import Record
from ringstar_cli.assessment.samples import Sample
from ringstar_cli.storage.run_folder import open_run

_KEYS = ["instance", "algorithm", "seed"]
_FACTS = ("front_size", "evaluations", "elapsed_seconds", "cpu_seconds")
_TRACED = ["seconds", "evaluations", "hypervolume"]


def runs_frame(assessment: Assessment) -> pd.DataFrame:
    """A row per run: its indicators, what it spent, and its folder."""

    def facts(run: Sample) -> pd.DataFrame:
        known = {key: run.record.get(key, float("nan")) for key in _FACTS}
        if not run.record:
            known["front_size"] = len(run.points())
        return pd.DataFrame([known | {"folder": run.folder and str(run.folder)}])

    return assessment.indicators.merge(_stacked(assessment, facts), on=_KEYS)


def fronts_frame(assessment: Assessment) -> pd.DataFrame:
    """A row per point. An imported front has no `ring_size`."""

    def points(run: Sample) -> pd.DataFrame:
        costs = pd.DataFrame(run.points(), columns=["ring_cost", "assignment_cost"], copy=True)
        sizes = open_run(run.folder).table()[:, 2] if run.folder else float("nan")
        return costs.assign(ring_size=sizes)

    return _stacked(assessment, points).astype({"ring_size": "Int64"})


def traces_frame(assessment: Assessment) -> pd.DataFrame:
    """A row per point of each run's hypervolume over time. An imported front has none."""

    def trace(run: Sample) -> pd.DataFrame:
        points = pd.DataFrame(run.record.get("trace", {}), columns=_TRACED)
        return points.rename_axis("checkpoint").reset_index()

    return _stacked(assessment, trace)


def records_frame(assessment: Assessment) -> pd.DataFrame:
    """A row per run that passed its reference. `ring` is a list of sites, or None if imported."""
    rows = [(*run, *astuple(record)) for run, record in assessment.records.items()]
    return pd.DataFrame(rows, columns=[*_KEYS, *(each.name for each in fields(Record))])


def _stacked(assessment: Assessment, rows_of: Callable[[Sample], pd.DataFrame]) -> pd.DataFrame:
    parts = {(run.instance, run.label, run.seed): rows_of(run) for run in assessment.samples}
    filled = {key: part for key, part in parts.items() if len(part)} or parts
    return pd.concat(filled, names=_KEYS).reset_index(_KEYS).reset_index(drop=True)
