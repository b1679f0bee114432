"""All that a study's tables need of one instance, without its raw runs.

Digests are kept in git, so the study can be made instance by instance, on different days. Each
run keeps its record, with its clock's notes, and a digest of its front, so it can be replayed.
"""

import gzip
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ringstar_cli.assessment.assess import Assessment, Curves, InstanceResult
from ringstar_cli.assessment.indicators import Bounds
from ringstar_cli.assessment.published import best_known, best_row
from ringstar_cli.assessment.samples import Sample
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.errors import InputError
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from ringstar_cli.problem.front import spread_rows
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.report.point_plot import drawn
from ringstar_cli.storage.digests import DIGESTS, FORMAT_VERSION, SUFFIX, read_digest
from ringstar_cli.storage.files import write_whole
from ringstar_cli.storage.run_folder import front_digest
from ringstar_cli.study.experiments import EXPERIMENTS

_DRAWN_POINTS = 1500
_LEFT_OUT = ("trace", "trace_seconds", "crc32", "record_crc32")


def digest_paths(folder: Path) -> dict[str, Path]:
    """The digests of a published study, by instance."""
    paths = {name: folder / DIGESTS / f"{name}{SUFFIX}" for name in INSTANCE_SIZES}
    return {name: path for name, path in paths.items() if path.exists()}


def save_digest(path: Path, instance: str, experiments: Mapping[str, Assessment]) -> None:
    """Write the digest of one instance's experiments."""
    stored = {name: _digest(runs, instance) for name, runs in experiments.items()}
    text = json.dumps({"format_version": FORMAT_VERSION, "experiments": stored})
    write_whole(path, gzip.compress(text.encode(), mtime=0))


def _digest(assessment: Assessment, instance: str) -> dict[str, Any]:
    result = assessment.instances[instance]
    values = assessment.indicators.set_index(["instance", "algorithm", "seed"])
    runs = [
        {
            "label": run.label,
            "setting": run.setting,
            "record": {key: value for key, value in run.record.items() if key not in _LEFT_OUT},
            "indicators": values.loc[instance, run.label, run.seed].tolist(),
            "front_digest": front_digest(run.front()) if run.front else None,
        }
        for group in assessment.groups[instance].values()
        for run in group
    ]
    # Table 15 needs a few rings, and a figure some points along the front.
    best = {best_row(result.reference, measure) for measure in best_known()[instance]}
    shown = spread_rows(result.reference, _DRAWN_POINTS).tolist() if result.curves else []
    rows = sorted({*best, *shown})
    return {
        "instance": instance,
        "runs": runs,
        "bounds": [result.bounds.low.tolist(), result.bounds.high.tolist()],
        "distances": assessment.distances,
        "reference_size": result.reference_size,
        "reference": result.reference[rows].tolist(),
        "rings": {rows.index(row): np.asarray(result.ring_at(row)).tolist() for row in best},
        "targets": result.targets.tolist() if result.curves else [],
        "surfaces": {
            label: {
                "points": drawn(each.surface).round(1).tolist(),
                "shifts": each.surface_shifts.astype(np.float32).tolist(),
            }
            for label, each in result.curves.items()
        },
        "warnings": [text for text in assessment.warnings if text.startswith(f"{instance}:")],
    }


def load_digests(paths: Sequence[Path]) -> dict[str, Assessment]:
    """Each experiment, over all the instances whose digest has it."""
    stored = list(map(_read, paths))
    parts = {name: [each[name] for each in stored if name in each] for name in EXPERIMENTS}
    return {name: _assessment(digests) for name, digests in parts.items() if digests}


def _read(path: Path) -> dict[str, Any]:
    stored = read_digest(path)
    if stored["format_version"] != FORMAT_VERSION:
        raise InputError(
            f"{path} is of an earlier publication, on rounded distances, which must not mix with "
            f"a new one. Remove {path.parents[1]} first; the new runs are kept."
        )
    return dict(stored["experiments"])


def _assessment(digests: Sequence[dict[str, Any]]) -> Assessment:
    runs = [(digest["instance"], run) for digest in digests for run in digest["runs"]]
    kinds = {digest["instance"]: digest["distances"] for digest in digests}
    samples = [
        Sample(
            name,
            run["label"],
            run["record"]["seed"],
            _gone,
            run["record"],
            run["setting"],
            kinds[name],
        )
        for name, run in runs
    ]
    indicators = pd.DataFrame(
        [(name, run["label"], run["record"]["seed"], *run["indicators"]) for name, run in runs],
        columns=["instance", "algorithm", "seed", *INDICATORS],
    )
    results = {digest["instance"]: _result(digest) for digest in digests}
    warnings = [text for digest in digests for text in digest["warnings"]]
    return Assessment(samples, indicators, results, warnings)


def _gone() -> Floats:
    raise LookupError("A digest does not keep the fronts of single runs.")


def _result(digest: dict[str, Any]) -> InstanceResult:
    no_runs = np.empty((0, 0))
    curves = {
        label: Curves(np.array(surface["points"]), np.array(surface["shifts"]), no_runs)
        for label, surface in digest["surfaces"].items()
    }
    bounds = Bounds(*np.array(digest["bounds"]))
    rings = {int(row): np.array(ring) for row, ring in digest["rings"].items()}
    reference, targets = np.array(digest["reference"]), np.array(digest["targets"])
    return InstanceResult(bounds, reference, targets, curves, digest["reference_size"], rings.get)
