"""Proving a whole front, going on from what its folder holds."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from ringstar_cli.errors import InputError
from ringstar_cli.exact.boxes import FrontProof
from ringstar_cli.exact.whole_front import Prover
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.report.ring.run_pages import write_pages
from ringstar_cli.storage.claim import claimed_folder
from ringstar_cli.storage.files import NewerFormatError, safe_name, write_whole
from ringstar_cli.storage.proof_folder import (
    PROOF,
    StoredBoxes,
    plain,
    proof_json,
    save_with_proof,
    stored_boxes,
)
from ringstar_cli.storage.run_folder import FRONT, RECORD, RINGS, open_run
from ringstar_cli.tasks.machine import usable_cores
from ringstar_cli.tasks.workers.choice import open_workers
from ringstar_cli.tasks.workers.work import Workers
from ringstar_cli.workflows.ctrl_c import stop_on_ctrl_c
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched
from ringstar_cli.workflows.prove.request import Request
from ringstar_cli.workflows.prove.start import Proved, Record, Start

log = logging.getLogger(__name__)

_SITES_FOR_WORKERS = 25  # a smaller front is proved before they have started
# SCIP's tolerance of 1e-6, once on a bound's row and once on the integrality of its terms.
_DOUBT_OF_UNCHECKED = 2e-6


def prove_front(
    instance: Instance, request: Request, on_progress: OnProgress = unwatched
) -> Proved:
    """Prove the front box by box. The folder is up to date after every piece of work."""
    start = Start(instance, request, on_progress)
    with _workers(instance, request) as workers, _folder(instance, request) as folder:
        boxes = stored_boxes(folder, instance) if folder and not request.overwrite else None
        start.compile()
        with stop_on_ctrl_c() as stop:
            front, record = (folder and boxes and _stored_run(folder)) or start.search(stop)
            proof, saved = FrontProof(start.problem, front), None
            if boxes:
                _restore(proof, boxes)

            def save() -> Record:
                nonlocal saved
                findings = _findings(proof, start)
                if folder and saved is proof.front:
                    write_whole(folder / PROOF, proof_json(instance, findings))
                elif folder and len(proof.front):
                    save_with_proof(folder, instance, proof.front, record, findings)
                    saved = proof.front
                on_progress(_progress(findings))
                return findings

            save()
            prover = Prover(proof, start.deadline(stop), save)
            prover.work_on(workers) if workers else prover.work_here()
            findings = save()
        is_open = proof.front and findings["status"] == "partial"
        run = Run(instance, proof.front, record, proof.lower_line() if is_open else None)
        if folder and saved and not stop.is_set():
            on_progress(Progress("Drawing"))
            write_pages(folder, run)
    return Proved(run, findings, folder if saved else None, stop.is_set())


@contextmanager
def _workers(instance: Instance, request: Request) -> Iterator[Workers | None]:
    count = request.workers or (usable_cores() if instance.size >= _SITES_FOR_WORKERS else 1)
    if count == 1 and request.scheduler is None:
        yield None
    else:
        with open_workers(count, request.scheduler) as workers:
            yield workers


@contextmanager
def _folder(instance: Instance, request: Request) -> Iterator[Path | None]:
    if not request.is_stored:
        yield None
        return
    name = f"{safe_name(instance.name)}-front-{instance.checksum[:6]}"
    folder = request.out or Path("runs") / name
    own = (FRONT, RINGS, RECORD, PROOF) if (folder / PROOF).exists() else ()
    with claimed_folder(folder, name, request.overwrite, own):
        yield folder


def _stored_run(folder: Path) -> tuple[Front, Record] | None:
    """The proofs hold for the instance, so they outlive a damaged front."""
    try:
        run = open_run(folder)
        front = run.front()
    except NewerFormatError:
        raise
    except InputError as error:
        log.warning("The stored front is damaged and will be searched again: %s.", error)
        return None
    log.info("Resuming the proof in %s.", folder)
    return (front, run.record) if run.record["algorithm"] == "exact" else None


def _restore(proof: FrontProof, boxes: StoredBoxes) -> None:
    doubts = np.array([each.most / each.scale for each in proof.problem.grains])
    doubts *= 0 if boxes.is_checked else _DOUBT_OF_UNCHECKED
    proof.add_empty(boxes.corners - doubts)
    claimed = FrontProof(proof.problem, proof.front)
    claimed.add_empty(boxes.corners)
    if reopened := int(claimed.proved().sum() - proof.proved().sum()):
        log.warning(
            "An earlier release stored this proof, and was safe only to %.2g in ring cost and "
            "%.2g in assignment cost. Its rings are kept. Boxes that are open again: %d.",
            *doubts,
            reopened,
        )


def _findings(proof: FrontProof, start: Start) -> Record:
    proved, resolution = proof.proved(), proof.problem.resolution
    return {
        "status": "partial" if not proved.all() else "complete" if proof.front else "infeasible",
        "points": len(proof.front),
        "boxes": len(proved),
        "proved_boxes": int(proved.sum()),
        "added_rings": proof.added,
        "gap": plain(proof.gaps().max(initial=0)),
        "unproved_ring_costs": plain(proof.unproved_stretches()),
        "seconds": start.elapsed(),
        "resolution": list(resolution) if any(resolution) else None,
        "empty_boxes": plain(proof.empty),
    }


def _progress(findings: Record) -> Progress:
    done, boxes, gap = findings["proved_boxes"], findings["boxes"], findings["gap"]
    bound = f", all within {gap:.2%}" if gap else ""
    return Progress("Proving", detail=f"{done:,} of {boxes:,} boxes{bound}")
