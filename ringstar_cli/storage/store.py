"""The runs of batches on disk: which are missing, and adding one whole or not at all."""

import logging
import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.tables.text import missing_file
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.arm import Arm
from ringstar_cli.storage.arrays import instance_to_npz, read_instance_npz
from ringstar_cli.storage.batch import MANIFEST, Batch, open_batch
from ringstar_cli.storage.files import NewerFormatError, write_synced, write_whole
from ringstar_cli.storage.run_folder import (
    FRONT,
    INSTANCE,
    RunFiles,
    StoredRun,
    open_run,
    run_folders,
)

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Job:
    """A run that is wanted in a folder."""

    arm: Arm
    seed: int
    folder: Path

    def __str__(self) -> str:
        return f"{self.arm.label} on {self.arm.instance}, seed {self.seed}"

    def open(self) -> StoredRun:
        """The stored run, if it is the one wanted."""
        run, arm = open_run(self.folder), self.arm
        wanted = {
            "instance_checksum": arm.checksum,
            "algorithm": arm.algorithm,
            "parameters": arm.parameters,
            "budget": arm.budget.stored(),
            "solver": arm.solver,
            "seed": self.seed,
            "interrupted": False,
        }
        for key, value in wanted.items():
            if run.record.get(key) != value:
                raise InputError(f"{self.folder} holds a run with another {key}")
        if "crc32" not in run.record:
            raise InputError(f"{self.folder} has no checksums")
        return run


def jobs_of(batch: Batch) -> list[Job]:
    """Every run of a batch."""
    return [
        Job(arm, seed, folder)
        for arm in batch.arms
        for seed, folder in batch.run_folders(arm).items()
    ]


def missing_jobs(batches: Sequence[Batch]) -> tuple[list[Job], int]:
    """The runs still to make, in running order, and how many different runs the batches have.

    Instances go one after another. Within one, algorithms take turns seed by seed, starting one
    later each time, so that a machine whose speed drifts treats them alike.
    """
    wanted = {job.folder: job for batch in batches for job in jobs_of(batch)}
    arm_order: dict[str, dict[Path, int]] = {}  # by instance
    for job in wanted.values():
        arms = arm_order.setdefault(job.arm.instance, {})
        arms.setdefault(job.folder.parent, len(arms))
    instance_order = {name: position for position, name in enumerate(arm_order)}

    def turn(job: Job) -> tuple[int, int, int]:
        arms = arm_order[job.arm.instance]
        position = (arms[job.folder.parent] - job.seed + 1) % len(arms)
        return instance_order[job.arm.instance], job.seed, position

    return sorted((job for job in wanted.values() if not _is_whole(job)), key=turn), len(wanted)


def _is_whole(job: Job) -> bool:
    if not job.folder.exists():
        return False
    try:
        job.open().check()
    except NewerFormatError:
        raise
    except InputError as error:
        log.warning("The run of %s is damaged and will be redone: %s.", job, error)
        return False
    return True


def save_instance(folder: Path, instance: Instance) -> None:
    """Keep an instance beside its runs."""
    with suppress(InputError):
        stored = read_instance_npz(folder / INSTANCE)
        has_same_names = (stored.labels, stored.aliases) == (instance.labels, instance.aliases)
        if stored.checksum == instance.checksum and has_same_names:
            return
    write_whole(folder / INSTANCE, instance_to_npz(instance))


def stored_distances(folder: Path) -> str | None:
    """The distances of the runs in a batch or a study, if any of its instances has a choice."""
    for path in sorted(folder.glob(f"runs/*/{INSTANCE}")):
        with suppress(InputError):
            if distances := read_instance_npz(path).distances:
                return distances
    return None


def check_distances(folder: Path, instances: Sequence[Instance]) -> None:
    """Refuse to mix TSPLIB's rounded distances with unrounded ones."""
    kinds = {instance.distances for instance in instances} - {None}
    if len(kinds) > 1:
        raise InputError("The instances mix tsplib and unrounded distances; a batch has one kind.")
    held = stored_distances(folder) if kinds else None
    if held is not None and held not in kinds:
        raise InputError(
            f"{folder} holds runs with {held} distances, which cannot be compared with "
            f"{kinds.pop()} ones. Give {option('distances', held)}, or choose another "
            f"{option('out')}."
        )


def save_run(folder: Path, files: RunFiles) -> None:
    """Write a run under a hidden name, then rename it into place."""
    partial = folder.with_name(f".{folder.name}.partial")
    shutil.rmtree(partial, ignore_errors=True)
    try:
        partial.mkdir(parents=True)
        for name, content in files.items():
            write_synced(partial / name, content)
        if folder.exists():
            shutil.rmtree(folder)
        partial.rename(folder)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(folder)) from None
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def existing_run_folders(root: Path) -> list[Path]:
    """The runs at or below a folder, and those of its batch, even if their record is gone."""
    if not root.exists():
        raise missing_file(root)
    folders = set(run_folders(root)) | set(run_folders(root, FRONT))
    if (root / MANIFEST).exists():
        folders |= {job.folder for job in jobs_of(open_batch(root)) if job.folder.exists()}
    if not folders:
        raise InputError(f"{root} holds no run.")
    return sorted(folders)
