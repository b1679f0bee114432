"""Published values, and our own in the same terms (Tables 14 and 15)."""

from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ringstar_cli.assessment.assess import Assessment, InstanceResult
from ringstar_cli.inputs.bundled import INSTANCE_SIZES, bundled_folder
from ringstar_cli.inputs.formats.yaml_file import read_yaml
from ringstar_cli.inputs.load import bundled
from ringstar_cli.problem.evaluation import evaluate
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats

MEASURES = ("tour", "alpha_3", "alpha_5", "alpha_7", "alpha_9")


class Errors(NamedTuple):
    """How many percent one ring lies above a best known value, which is for rounded distances."""

    as_the_paper: float  # the ring measured unrounded
    like_for_like: float  # the same ring measured with rounding


ErrorTable = dict[str, dict[str, Errors | None]]  # by instance and measure; None without a ring


@cache
def paper_outcomes() -> dict[str, Any]:
    """The contents of `configs/published/outcomes.yaml`; numbers are text."""
    return dict(read_yaml(bundled_folder("configs") / "published" / "outcomes.yaml").data)


@cache
def best_known() -> dict[str, dict[str, int]]:
    """By instance and measure: the optimal tour, and the best known weighted values."""
    values = read_yaml(bundled_folder("configs") / "published" / "best_known.yaml").data["values"]
    return {name: {key: int(value) for key, value in row.items()} for name, row in values.items()}


@cache
def _both_ways(name: str) -> tuple[Instance, Instance]:
    rounded = bundled(name)
    return rounded.unrounded(), rounded


def paper_instances(assessment: Assessment) -> list[str]:
    """The assessed instances that are the paper's in content, not only in name."""
    return [
        name
        for name, runs in assessment.groups.items()
        if name in INSTANCE_SIZES
        and {each.checksum for each in _both_ways(name)}
        & {group[0].record.get("instance_checksum") for group in runs.values()}
    ]


def _values(points: Floats, measure: str) -> Floats:
    """Each point's tour, `inf` if it is none; or its alpha x ring + (10 - alpha) x assignment."""
    if measure == "tour":
        return np.where(points[:, 1] == 0, points[:, 0], np.inf)
    alpha = int(measure.removeprefix("alpha_"))
    return np.asarray(points @ [alpha, 10 - alpha])


def best_row(front: Floats, measure: str) -> int:
    """The point of a front that is best by a measure."""
    return int(np.argmin(_values(front, measure)))


def _error(name: str, front: Floats, measure: str) -> float:
    return float(100 * (_values(front, measure).min() / best_known()[name][measure] - 1))


def error_ratios(name: str, front: Floats) -> dict[str, float | None]:
    """By measure, how many percent a front lies above the best known value."""
    errors = {measure: _error(name, front, measure) for measure in best_known()[name]}
    return {measure: None if np.isinf(error) else error for measure, error in errors.items()}


def error_table(assessments: Iterable[Assessment]) -> ErrorTable:
    """Table 15: per measure the best ring of all runs, on the distances that they searched."""
    results: dict[str, list[InstanceResult]] = {}
    for assessment in assessments:
        for name in paper_instances(assessment):
            results.setdefault(name, []).append(assessment.instances[name])
    return {
        name: {measure: _errors(name, results[name], measure) for measure in best_known()[name]}
        for name in INSTANCE_SIZES
        if name in results
    }


def _errors(name: str, results: list[InstanceResult], measure: str) -> Errors | None:
    best = min(results, key=lambda result: _error(name, result.reference, measure))
    if np.isinf(_error(name, best.reference, measure)):
        return None
    if (ring := best.ring_at(best_row(best.reference, measure))) is None:
        return None
    return Errors(
        *(_error(name, np.array([evaluate(each, ring)]), measure) for each in _both_ways(name))
    )


def launch_counts(assessment: Assessment) -> dict[str, dict[str, list[int]]]:
    """By instance and hybrid, how often each run launched IBMOLS."""
    counts = {
        instance: {
            label: [run.record["ibmols_launches"] for run in group]
            for label, group in runs.items()
            if all("ibmols_launches" in run.record for run in group)
        }
        for instance, runs in assessment.groups.items()
    }
    return {instance: hybrids for instance, hybrids in counts.items() if hybrids}
