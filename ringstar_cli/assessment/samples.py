"""The runs to be compared, gathered from batches, run folders and other people's files."""

import logging
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from ringstar_cli.errors import InputError, listing, option
from ringstar_cli.inputs.formats.fronts import front_files, read_fronts
from ringstar_cli.inputs.tables.text import missing_file, stem_of
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.storage.arrays import read_instance_npz
from ringstar_cli.storage.batch import MANIFEST, Batch, open_batch
from ringstar_cli.storage.run_folder import FRONT, RECORD, StoredRun, open_run, run_folders
from ringstar_cli.storage.store import jobs_of
from ringstar_cli.study.experiments import STUDY_MARKER
from ringstar_cli.study.ladder import STUDY, is_ladder, ladder_kind, rung_folders

log = logging.getLogger(__name__)

_NO_SEED = -1  # of an imported front, until it is numbered
DISTANCE_TITLES = {"tsplib": "TSPLIB's rounded distances", "unrounded": "unrounded distances"}


@dataclass(frozen=True)
class Sample:
    """One run. Its points are read when needed, so that many runs fit in memory."""

    instance: str
    label: str
    seed: int
    points: Callable[[], Floats]
    record: dict[str, Any] = field(default_factory=dict)  # run.json; empty for an imported front
    setting: dict[str, Any] = field(default_factory=dict)  # in a tuning: the values being tried
    distances: str | None = None  # "tsplib" or "unrounded", where the instance has that choice
    front: Callable[[], Front] | None = None  # with its rings, if they are stored
    folder: Path | None = None  # likewise


def grouped(samples: Sequence[Sample]) -> dict[str, dict[str, list[Sample]]]:
    """Runs by instance and label, in order of appearance."""
    groups: dict[str, dict[str, list[Sample]]] = {}
    for sample in samples:
        groups.setdefault(sample.instance, {}).setdefault(sample.label, []).append(sample)
    return groups


def common_distances(samples: Sequence[Sample]) -> str | None:
    """The one kind of distances among some runs; None if no instance has that choice."""
    kinds: dict[str, dict[str, None]] = {}
    for sample in samples:
        if sample.distances:
            kinds.setdefault(sample.distances, {})[sample.instance] = None
    if len(kinds) > 1:
        found = (f"{DISTANCE_TITLES[kind]} ({listing(list(kinds[kind]))})" for kind in kinds)
        raise InputError(f"These runs mix {' and '.join(found)}. Assess each kind on its own.")
    return next(iter(kinds), None)


def batch_samples(batch: Batch) -> list[Sample]:
    """The runs of a batch that exist."""
    samples, jobs = [], jobs_of(batch)
    for job in jobs:
        if job.folder.exists():
            sample, arm = _sample(job.open()), job.arm
            samples.append(
                replace(sample, instance=arm.instance, label=arm.label, setting=arm.setting)
            )
    if len(samples) < len(jobs):
        log.warning(
            "%s: %d of %d runs are not made yet.", batch.folder, len(jobs) - len(samples), len(jobs)
        )
    return samples


def gather(
    sources: Sequence[str],
    instance: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> list[Sample]:
    """The runs in some folders and files; `LABEL=PATH` gives those of one source a name.

    Imported fronts that name no instance belong to `instance`, or else to the only other one.
    """
    samples: list[Sample] = []
    for source in sources:
        label, path = split_source(source)
        found = _stored(path) or _imported(path, encoding, decimal)
        samples += [replace(sample, label=label or sample.label) for sample in found]
    named = list(dict.fromkeys(sample.instance for sample in samples if sample.instance))
    if instance is None and len(named) > 1 and not all(sample.instance for sample in samples):
        raise InputError(
            f"Which instance are the imported fronts for? Add {option('instance')}: "
            f"{', '.join(named)}."
        )
    default = instance or (named[0] if named else "imported")
    samples = _numbered(
        [replace(sample, instance=sample.instance or default) for sample in samples]
    )
    common_distances(samples)
    _check_comparable(samples)
    return samples


def split_source(source: str) -> tuple[str | None, Path]:
    """The label, if any, and the path of a source."""
    label, _, rest = source.partition("=")
    if label and rest and not Path(source).exists():
        return label, Path(rest)
    return None, Path(source)


def _stored(path: Path) -> list[Sample]:
    if is_ladder(path):
        example = next(iter(rung_folders(path).values()), path / "BUDGET")
        if ladder_kind(path) == STUDY:
            example /= "comparison"
        raise InputError(f"{path} holds several budgets. Name the runs of one, such as {example}.")
    if (path / MANIFEST).is_file():
        if samples := batch_samples(open_batch(path)):
            return samples
        raise InputError(f"{path} holds no finished run yet.")
    if path.name == FRONT and path.with_name(RECORD).is_file():
        return [_sample(open_run(path.parent))]
    if (path / STUDY_MARKER).is_file():
        raise InputError(
            f"{path} is a whole study. Name one of its experiments, such as {path / 'comparison'}."
        )
    return [_sample(open_run(folder)) for folder in run_folders(path)] if path.is_dir() else []


def _sample(run: StoredRun) -> Sample:
    record = run.record
    names = record["instance"], record["algorithm"], record["seed"]
    return Sample(
        *names, run.points, record, distances=_distances(run), front=run.front, folder=run.folder
    )


def _distances(run: StoredRun) -> str | None:
    """The first release did not record them, but stored the instance."""
    if "distances" in run.record:
        return run.record["distances"] and str(run.record["distances"])
    return _distances_in(run.instance_file().resolve(), run.record.get("instance_checksum"))


@cache
def _distances_in(file: Path, _checksum: str | None) -> str | None:
    try:
        return read_instance_npz(file).distances
    except InputError:
        return None


def _imported(path: Path, encoding: str | None, decimal: str | None) -> list[Sample]:
    """The fronts of a file, or of a folder of files, named after it."""
    if not path.exists():
        raise missing_file(path)
    files = [path]
    if path.is_dir():
        files = front_files(path)
        if not files:
            raise InputError(f"{path} holds no run and no file of fronts.")
    label = path.resolve().name if path.is_dir() else stem_of(path)
    return [
        Sample(
            run.instance or "",
            run.algorithm or label,
            _NO_SEED if run.seed is None else run.seed,
            run.points.view,
        )
        for file in files
        for run in read_fronts(file, encoding, decimal)
    ]


def _numbered(samples: list[Sample]) -> list[Sample]:
    highest: Counter[tuple[str, str]] = Counter()
    for sample in samples:
        group = sample.instance, sample.label
        highest[group] = max(highest[group], sample.seed)
    for at, sample in enumerate(samples):
        if sample.seed < 0:
            highest[sample.instance, sample.label] += 1
            samples[at] = replace(sample, seed=highest[sample.instance, sample.label])
    return samples


def _check_comparable(samples: Sequence[Sample]) -> None:
    """One label stands for one setting, and one name for one instance."""
    seeds = Counter((sample.instance, sample.label, sample.seed) for sample in samples)
    advice = "Give each source a name of its own, as in NAME=PATH."
    checksums: dict[str, Any] = {}
    first: dict[tuple[str, str], dict[str, Any]] = {}
    solvers: dict[str, Any] = {}
    for sample in samples:
        name, record = sample.instance, sample.record
        checksum = record.get("instance_checksum")
        if checksum and checksums.setdefault(name, checksum) != checksum:
            raise InputError(f"The runs on {name} were made on different instances of that name.")
        if solvers.setdefault(sample.label, record.get("solver")) != record.get("solver"):
            raise InputError(f"The runs of {sample.label} differ in their solver's code. {advice}")
        model = first.setdefault((name, sample.label), record)
        for key in ("parameters", "budget"):
            if model.get(key) != record.get(key):
                raise InputError(
                    f"The runs of {sample.label} on {name} differ in their {key}. {advice}"
                )
        if seeds[name, sample.label, sample.seed] > 1:
            raise InputError(
                f"Seed {sample.seed} of {sample.label} on {name} is there twice. {advice}"
            )
