"""The runs that a folder holds, whether as run folders or in the digests of a published study."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.errors import InputError
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.inputs.tables.text import missing_file
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.arm import Arm
from ringstar_cli.storage.batch import MANIFEST, Batch, open_batch
from ringstar_cli.storage.digests import digest_files, read_digest
from ringstar_cli.storage.files import NewerFormatError
from ringstar_cli.storage.provenance import PROVENANCE
from ringstar_cli.storage.run_folder import (
    FRONT,
    RECORD,
    RINGS,
    StoredRun,
    front_digest,
    open_run,
    run_folders,
)
from ringstar_cli.storage.store import jobs_of
from ringstar_cli.study.experiments import STUDY_MARKER, study_marker
from ringstar_cli.study.ladder import LADDER
from ringstar_cli.workflows.load import load

_MARKERS = (STUDY_MARKER, LADDER, *PROVENANCE)
_HERE = Path()


@dataclass(frozen=True)
class Original:
    """A run to make again. Its instance and its front are read when needed."""

    name: str  # in messages
    record: dict[str, Any]
    instance: Callable[[], Instance]
    front_digest: Callable[[], str | None]  # None if only the size of its front was published
    labels: set[str] = field(default_factory=set)  # what batches call its algorithm


@dataclass
class Originals:
    """All that was found. Paths say where a copy belongs, relative to the copy's folder."""

    runs: dict[Path, Original] = field(default_factory=dict)
    batches: list[Batch] = field(default_factory=list)
    markers: dict[Path, bytes] = field(default_factory=dict)  # files that say what a folder is
    damaged: dict[str, str] = field(default_factory=dict)  # what could not be read, and why


def find_originals(source: Path) -> Originals:
    """The runs at or below a path."""
    if not source.exists():
        raise missing_file(source)
    root = source.parent if source.is_file() and source.name in (FRONT, RINGS, RECORD) else source
    found = Originals()
    if root.is_dir():
        _add_stored(found, root)
    for path in digest_files(root):
        home = path.parents[1]
        try:
            _add_published(found, path, home.relative_to(root) if root in home.parents else _HERE)
        except NewerFormatError:
            raise
        except (InputError, KeyError, TypeError, AttributeError) as error:
            found.damaged[str(path)] = _fault(error)
    if not (found.runs or found.damaged):
        raise InputError(
            f"{source} holds no run. Name a run, a batch, a study or a published study."
        )
    return found


def _fault(error: Exception) -> str:
    return str(error) if isinstance(error, InputError) else f"it is damaged ({error!r})"


def _add_stored(found: Originals, root: Path) -> None:
    places = {
        folder: folder.relative_to(root)
        for marker in (RECORD, FRONT)
        for folder in run_folders(root, marker)
    }
    labels: dict[Path, set[str]] = {}
    for folder in run_folders(root, MANIFEST):
        batch = open_batch(folder)
        copy = replace(batch, folder=folder.relative_to(root))
        if not (folder / batch.store).resolve().is_relative_to(root.resolve()):
            copy = replace(copy, store=Batch.store)  # one experiment, without its study
        found.batches.append(copy)
        for job, copied in zip(jobs_of(batch), jobs_of(copy), strict=True):
            if job.folder.exists():
                places[job.folder] = copied.folder
                labels.setdefault(copied.folder, set()).add(job.arm.label)
    for folder, place in places.items():
        try:
            run = open_run(folder)
            run.check()
        except NewerFormatError:
            raise
        except InputError as error:
            found.damaged[str(folder)] = str(error)
            continue
        digest = partial(_stored_digest, run)
        found.runs[place] = Original(
            str(folder), run.record, run.instance, digest, labels.get(place, set())
        )
    for marker in _MARKERS:
        for folder in run_folders(root, marker):
            found.markers[folder.relative_to(root) / marker] = (folder / marker).read_bytes()


def _stored_digest(run: StoredRun) -> str:
    return front_digest(run.front())


def _add_published(found: Originals, path: Path, home: Path) -> None:
    """The runs of one digest, laid out in `home` as the study that made them was."""
    for experiment, digest in read_digest(path)["experiments"].items():
        if Path(experiment).name != experiment or experiment.startswith("."):
            raise InputError(f"it is damaged (an experiment is named {experiment!r})")
        batch = _batch_in(found, home / experiment)
        arms: dict[str, Arm] = {}
        for run in digest["runs"]:
            record, arm = run["record"], _arm_of(run)
            arms[arm.label] = max(arm, arms.get(arm.label, arm), key=lambda each: each.runs)
            original = Original(
                f"{path.parents[1]}: {arm.label} on {arm.instance}, seed {record['seed']}",
                record,
                partial(_bundled, record),
                partial(run.get, "front_digest"),
            )
            place = batch.run_folders(arm)[record["seed"]]
            found.runs.setdefault(place, original).labels.add(arm.label)
        batch.arms.extend(arms.values())
        if any(arm.setting for arm in arms.values()):
            tuned = replace(batch, tuned=batch.arms[0].algorithm)
            found.batches[found.batches.index(batch)] = tuned
        found.markers[home / STUDY_MARKER] = study_marker(digest.get("distances", "tsplib"))


def _batch_in(found: Originals, folder: Path) -> Batch:
    for batch in found.batches:
        if batch.folder == folder:
            return batch
    found.batches.append(Batch(folder, None, [], store="../runs"))
    return found.batches[-1]


def _arm_of(run: dict[str, Any]) -> Arm:
    """The arm of a published run, up to that run's seed."""
    record = run["record"]
    return Arm(
        instance=record["instance"],
        checksum=record["instance_checksum"],
        label=run["label"],
        algorithm=record["algorithm"],
        parameters=record["parameters"],
        budget=Budget(**record["budget"]),
        runs=record["seed"],
        setting=run["setting"],
    )


def _bundled(record: dict[str, Any]) -> Instance:
    """A published run is on one of the paper's instances, which ship with the package."""
    name = record["instance"]
    if name in INSTANCE_SIZES:
        instance = load(name, ReadOptions(distances=record.get("distances")))
        if instance.checksum == record["instance_checksum"]:
            return instance
    raise InputError(f"its instance is not the {name} that ships with ringstar")
