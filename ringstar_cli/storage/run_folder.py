"""A run as a folder: `front.csv`, `rings.npz` and `run.json`."""

import hashlib
import io
import json
import zlib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError
from ringstar_cli.inputs.tables.text import is_file, missing_file
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.storage.arrays import instance_to_npz, read_instance_npz, read_npz, to_npz
from ringstar_cli.storage.files import read_versioned, to_json
from ringstar_cli.storage.streets import read_streets_npz, streets_to_npz

FORMAT_VERSION = 2  # which added budgets of processor time; any other run is still written as 1
FRONT, RINGS, RECORD, INSTANCE = "front.csv", "rings.npz", "run.json", "instance.npz"
STREETS = "streets.npz"
FRONT_HEADER = "ring_cost,assignment_cost,ring_size"
_REQUIRED = {"instance": str, "algorithm": str, "seed": int}

RunFiles = dict[str, bytes]


def run_files(front: Front, record: dict[str, Any]) -> RunFiles:
    """The contents of a run's files. The record, which vouches for the others, comes last."""
    files = {FRONT: _front_csv(front), RINGS: to_npz(nodes=front.nodes, offsets=front.offsets)}
    version = FORMAT_VERSION if "clock" in record.get("budget", {}) else 1
    record = {"format_version": version, **record, "front_size": len(front)}
    record["crc32"] = {name: zlib.crc32(content) for name, content in files.items()}
    record["record_crc32"] = _record_crc(record)
    return files | {RECORD: to_json(record).encode()}


def _front_csv(front: Front) -> bytes:
    rows = zip(*front.points.T.tolist(), front.sizes.tolist(), strict=True)
    lines = [FRONT_HEADER, *(f"{ring:.15g},{cost:.15g},{size}" for ring, cost, size in rows), ""]
    return "\n".join(lines).encode()


def front_digest(front: Front) -> str:
    """A digest of a front's stored costs and rings. Unlike a file's, it is the same everywhere."""
    return hashlib.sha256(_front_csv(front) + front.nodes.astype("<i2").tobytes()).hexdigest()[:16]


def instance_files(instance: Instance) -> RunFiles:
    """The contents of the files that make a run's folder enough without the input."""
    streets = {STREETS: streets_to_npz(instance.streets)} if instance.streets else {}
    return {INSTANCE: instance_to_npz(instance)} | streets


def _record_crc(record: dict[str, Any]) -> int:
    rest = {key: value for key, value in record.items() if key != "record_crc32"}
    return zlib.crc32(json.dumps(rest, sort_keys=True).encode())


@dataclass(frozen=True)
class StoredRun:
    """A run folder and its `run.json`. The other files are read on demand."""

    folder: Path
    record: dict[str, Any]

    def check(self) -> None:
        """Raise if a file is not as it was written."""
        if self.record.get("record_crc32") not in (None, _record_crc(self.record)):
            raise InputError(f"{self.folder / RECORD} has changed since it was written")
        for name in (FRONT, RINGS):
            if name in self.record.get("crc32", {}):
                self._checked_bytes(name)

    def _bytes(self, name: str) -> bytes:
        try:
            return (self.folder / name).read_bytes()
        except OSError as error:
            raise InputError(f"{self.folder / name} cannot be read ({error.strerror})") from None

    def _checked_bytes(self, name: str) -> bytes:
        content = self._bytes(name)
        if self.record.get("crc32", {}).get(name) not in (None, zlib.crc32(content)):
            raise InputError(
                f"{self.folder / name} is damaged: it has changed since it was written"
            )
        return content

    def table(self, checked: bool = True) -> Floats:
        """The three columns of `front.csv`."""
        content = self._checked_bytes(FRONT) if checked else self._bytes(FRONT)
        header, _, body = content.partition(b"\n")
        try:
            if header.strip().decode() != FRONT_HEADER or not body.strip():
                raise ValueError(f"expected the header {FRONT_HEADER} and at least one row")
            return np.loadtxt(io.BytesIO(body), delimiter=",", ndmin=2, usecols=(0, 1, 2))
        except ValueError as error:
            raise InputError(f"{self.folder / FRONT} is damaged: {error}") from None

    def points(self) -> Floats:
        """The two costs of each ring."""
        return np.ascontiguousarray(self.table()[:, :2])

    def front(self) -> Front:
        """The points with their rings."""
        self.check()
        rings = read_npz(self.folder / RINGS, "nodes", "offsets")
        return Front(self.points(), rings["nodes"], rings["offsets"])

    def instance_file(self) -> Path:
        """The instance lies in the run's folder or, in a batch, two folders up."""
        shared = self.folder.resolve().parent.parent / INSTANCE
        return (
            shared
            if shared.exists() and not (self.folder / INSTANCE).exists()
            else self.folder / INSTANCE
        )

    def instance(self) -> Instance:
        """The instance that the run solved, with its streets if it has any."""
        instance = read_instance_npz(self.instance_file())
        if instance.checksum != self.record.get("instance_checksum"):
            raise InputError(
                f"{self.instance_file()} is not the instance that {self.folder} solved."
            )
        streets = self.instance_file().with_name(STREETS)
        return (
            replace(instance, streets=read_streets_npz(streets)) if streets.exists() else instance
        )


def open_run(folder: Path) -> StoredRun:
    """The run in a folder."""
    if not folder.exists():
        raise missing_file(folder)
    record = read_versioned(folder / RECORD, FORMAT_VERSION)
    for key, kind in _REQUIRED.items():
        if not isinstance(record.get(key), kind):
            raise InputError(f"{folder / RECORD} has no valid '{key}'")
    return StoredRun(folder, record)


def run_folders(root: Path, marker: str = RECORD) -> list[Path]:
    """Every run folder at or below `root`, leaving out those still being written."""
    found = (path.parent for path in root.rglob(marker))
    return sorted(
        folder
        for folder in found
        if not any(part.startswith(".") for part in folder.relative_to(root).parts)
    )


def _is_named_as_in_a_run(path: Path) -> bool:
    return path.name in (FRONT, RINGS, RECORD) and is_file(path)


def is_file_of_run(path: Path) -> bool:
    """Whether a file is one of a run's, and so may stand for its folder."""
    return _is_named_as_in_a_run(path) and all(
        is_file(path.with_name(name)) for name in (FRONT, RECORD)
    )


def open_single_run(path: Path) -> StoredRun:
    """The run that a user means by a folder, or by a file in it."""
    folder = path.parent if _is_named_as_in_a_run(path) else path
    if folder.exists() and not (folder / RECORD).exists():
        below = run_folders(folder) if folder.is_dir() else []
        advice = (
            f"Name one of those below it, such as {below[0]}."
            if below
            else "Name the folder that solve wrote."
        )
        raise InputError(f"{folder} is not a run. {advice}")
    return open_run(folder)
