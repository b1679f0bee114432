"""The best front known of each of the paper's instances, with its rings and what is proved of it.

On rounded distances it is a run folder. On unrounded ones, whose costs would take most of the room
in `results/`, only the rings are kept, in `unrounded/INSTANCE`.
"""

import io
import json
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ringstar_cli.algorithms.outside.costing import judge_many, new_evaluator
from ringstar_cli.errors import InputError
from ringstar_cli.exact.boxes import NO_RINGS, FrontProof
from ringstar_cli.exact.problem import Problem
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from ringstar_cli.inputs.load import bundled
from ringstar_cli.kernels.costs import costs_of
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.search import new_search
from ringstar_cli.problem.front import Front, front_of, nondominated_rows, reported
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.arrays import instance_to_npz, read_npz
from ringstar_cli.storage.files import read_versioned, write_together, write_whole
from ringstar_cli.storage.proof_folder import FORMAT_VERSION, PROOF, plain, proof_json, stored_boxes
from ringstar_cli.storage.run_folder import (
    INSTANCE,
    RINGS,
    StoredRun,
    open_run,
    run_files,
    run_folders,
)

_RINGS_AT_A_TIME = 2000
# Summed in another order, a ring's cost can differ by this share. A proof's resolution covers it.
_LAST_DIGIT = 1e-12


def improve_best_fronts(source: Path, folder: Path) -> None:
    """Merge every run and proof at or below `source` into the best fronts in `folder`."""
    instances = {instance.checksum: instance for instance in paper_instances()}
    by_instance: dict[Instance, list[StoredRun]] = {}
    for run in map(open_run, run_folders(source)):
        if run.record.get("instance_checksum") not in instances:
            raise InputError(f"{run.folder} did not solve one of the paper's instances as it is.")
        by_instance.setdefault(instances[run.record["instance_checksum"]], []).append(run)
    if not by_instance:
        raise InputError(f"{source} holds no run.")
    for instance, runs in by_instance.items():
        _improve(instance, runs, folder)


def paper_instances() -> Iterator[Instance]:
    """Each under both kinds of distances, the rounded ones first."""
    for instance in map(bundled, INSTANCE_SIZES):
        yield instance
        yield instance.unrounded()


def best_front(instance: Instance, folder: Path) -> Front:
    """The stored rings, each costed afresh. There may be none."""
    path = _home(instance, folder) / RINGS
    if not path.exists():
        return NO_RINGS
    rings = read_npz(path, "nodes", "offsets")
    return _costed(instance, Front(NO_RINGS.points, rings["nodes"], rings["offsets"]))


def proved_within(instance: Instance, folder: Path) -> float | None:
    """The share within which the stored front is proved: 0 if it is complete, None if unproved."""
    path = _home(instance, folder) / PROOF
    return read_versioned(path, FORMAT_VERSION)["gap"] if path.exists() else None


def _home(instance: Instance, folder: Path) -> Path:
    return (folder / "unrounded" if instance.distances == "unrounded" else folder) / instance.name


def _improve(instance: Instance, runs: Sequence[StoredRun], folder: Path) -> None:
    known = best = best_front(instance, folder)
    if instance.distances == "unrounded":  # what is good with rounding is good without
        best = _union(best, _costed(instance, best_front(bundled(instance.name), folder)))
    for run in runs:
        best = _union(best, _costed(instance, run.front()))
    home = _home(instance, folder)
    if not np.array_equal(best.points, known.points):
        write_together(home, _files(instance, best))
    _merge_proofs(instance, best, [run.folder for run in runs], home)


def _costed(instance: Instance, rings: Front) -> Front:
    """The rings, with costs from the full evaluation that referees outside solvers."""
    evaluator = new_evaluator(instance, new_search(costs_of(instance), seeded(0), keyed=False))
    points = np.empty((len(rings.offsets) - 1, 2))
    for first in range(0, len(points), _RINGS_AT_A_TIME):
        offsets = rings.offsets[first : first + _RINGS_AT_A_TIME + 1]
        evaluator.nodes = rings.nodes[offsets[0] : offsets[-1]].astype(np.int64)
        evaluator.offsets = offsets - offsets[0]
        evaluator.points = points[first : first + _RINGS_AT_A_TIME]
        if judge_many(evaluator, False, False):
            raise InputError(f"A stored ring is no ring of {instance.name}.")
    return Front(reported(points), rings.nodes, rings.offsets)


def _union(known: Front, new: Front) -> Front:
    """Of rings with equal costs, the known one stays."""
    if len(new) == 0:
        return known
    points = np.concatenate([known.points, new.points])
    rows, count = nondominated_rows(points), len(known)
    rings = [known.ring(row) if row < count else new.ring(row - count) for row in rows]
    return front_of(points[rows], rings)


def _files(instance: Instance, front: Front) -> dict[str, bytes]:
    if instance.distances == "unrounded":
        return {RINGS: _tightly_packed(front)}
    record = {
        "instance": instance.name,
        "instance_checksum": instance.checksum,
        "nodes": instance.size,
        "depot": instance.depot,
        "distances": instance.distances,
        "algorithm": "union",
        "seed": 0,
    }
    return {INSTANCE: instance_to_npz(instance)} | run_files(front, record)


def _tightly_packed(front: Front) -> bytes:
    """A run's `rings.npz`, but with LZMA, which is slower and finds far more repeats."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_LZMA) as archive:
        for name, array in {"nodes": front.nodes, "offsets": front.offsets}.items():
            with archive.open(f"{name}.npy", "w") as file:
                np.lib.format.write_array(file, np.asarray(array))
    return buffer.getvalue()


def _merge_proofs(instance: Instance, front: Front, sources: Sequence[Path], home: Path) -> None:
    """An empty box is a fact about the instance, so it holds whichever front it was found under."""
    found = [stored_boxes(each, instance) for each in (home, *sources) if _proves_a_front(each)]
    corners = [boxes.corners for boxes in found if boxes and boxes.is_checked]
    if not corners:
        return
    proof = FrontProof(Problem(instance), front)
    proof.add_empty(np.concatenate(corners))
    gap = proof.gaps().max(initial=0)
    is_complete = gap <= _LAST_DIGIT
    findings = {
        "status": "complete" if is_complete else "partial",
        "gap": 0.0 if is_complete else plain(gap),
        "empty_boxes": plain(proof.empty),
    }
    contents = json.loads(proof_json(instance, findings))
    write_whole(home / PROOF, json.dumps(contents, separators=(",", ":")))  # a third smaller


def _proves_a_front(folder: Path) -> bool:
    path = folder / PROOF
    return path.exists() and "empty_boxes" in read_versioned(path, FORMAT_VERSION)
