"""Adding the instances of a study at several budgets to a published one.

Each rung is a published study. Digests keep no fronts, so the indicators on one reference are kept
beside them, in each experiment's `one_reference.csv`.
"""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from publishing.digest import digest_paths, load_digests
from publishing.folders import add_study, slim_experiment, study_of, study_samples
from ringstar_cli.assessment.ladder import Ladder, on_one_reference
from ringstar_cli.assessment.samples import Sample, common_distances
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.errors import InputError
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from ringstar_cli.report.study.ladder.publish import ONE_REFERENCE, write_study_ladder
from ringstar_cli.report.study.paper import Study
from ringstar_cli.report.table import frame_csv
from ringstar_cli.storage.files import write_whole
from ringstar_cli.study.ladder import STUDY, is_ladder, listed_rungs, rung_folders, save_ladder
from ringstar_cli.study.rung import Rung
from ringstar_cli.workflows.ladder import COMPARISONS, comparisons_of

_STACKED = ("indicators.csv", "pairwise.csv")  # left out, as each rung's experiments have the rows


def add_ladder(source: Path, folder: Path) -> None:
    """Take over the instances of the ladder in `source`, and redo all tables in `folder`."""
    homes = rung_folders(source)
    samples = {rung: study_samples(home) for rung, home in homes.items()}
    _check(source, samples, folder)
    for rung, home in homes.items():
        add_study(home, folder / rung.name)
    save_ladder(folder, STUDY, homes)
    for name in COMPARISONS:
        # Also with one rung, since a later piece may bring another.
        if rungs := {rung: own[name] for rung, own in samples.items() if own.get(name)}:
            _replace_instances(folder / name / ONE_REFERENCE, on_one_reference(rungs))
    write_ladder(folder)


def write_ladder(folder: Path) -> None:
    """Redo the top of a published ladder from its digests."""
    studies, ladders = _published(folder), {}
    for name, rungs in comparisons_of(studies).items():
        if len(rungs) == 1:  # that rung has all there is to say
            continue
        rows = _read(folder / name / ONE_REFERENCE)
        has_runs = [(rung.value, each) for rung, runs in rungs.items() for each in runs.groups]
        is_current = rows.set_index(["budget", "instance"]).index.isin(has_runs)
        ladders[name] = Ladder(rungs, rows[is_current])
    write_study_ladder(studies, ladders, folder)
    for name in ladders:
        slim_experiment(folder / name)
    for home in (folder, *(folder / name for name in ladders)):
        for file in _STACKED:
            (home / file).unlink()


def _published(folder: Path) -> dict[Rung, Study]:
    paths = {rung: digest_paths(folder / rung.name) for rung in listed_rungs(folder)}
    return {rung: study_of(load_digests(list(own.values()))) for rung, own in paths.items() if own}


def _check(source: Path, samples: Mapping[Rung, Mapping[str, list[Sample]]], folder: Path) -> None:
    """Refuse, before anything is written, runs that cannot join those that are published."""
    new = {rung: [run for runs in own.values() for run in runs] for rung, own in samples.items()}
    everything = [run for runs in new.values() for run in runs]
    if not everything:
        raise InputError(f"{source} is not a study at several budgets.")
    if digest_paths(folder) and not is_ladder(folder):
        raise InputError(f"{folder} holds a study at one budget. Remove it first.")
    for rung, study in _published(folder).items():
        common_distances([*everything, *study.samples])
        if rung.kind != next(iter(new)).kind:
            raise InputError(f"{folder} has another kind of budget, such as {rung}.")
        replaced = _instances(everything) & _instances(study.samples)
        if lacking := replaced - _instances(new.get(rung, [])):
            raise InputError(
                f"{folder} has {min(lacking)} at {rung}, and {source} has not. All budgets of an "
                "instance are published together, since they share one reference."
            )


def _instances(samples: Iterable[Sample]) -> set[str]:
    return {run.instance for run in samples}


def _read(path: Path) -> pd.DataFrame:
    """To the last bit, which pandas' own parser does not promise."""
    return pd.read_csv(path, converters=dict.fromkeys(("budget", *INDICATORS), json.loads))


def _replace_instances(path: Path, rows: pd.DataFrame) -> None:
    """Put these instances' rows in place of their old ones, in the paper's order."""
    if path.exists():
        old = _read(path)
        rows = pd.concat([old[~old["instance"].isin(rows["instance"])], rows])
    rows = rows.assign(nodes=rows["instance"].map(INSTANCE_SIZES))
    ordered = rows.sort_values(["budget", "nodes"], kind="stable").drop(columns="nodes")
    write_whole(path, frame_csv(ordered))
