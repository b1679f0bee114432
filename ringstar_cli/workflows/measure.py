"""Measuring one run against a reference."""

from dataclasses import asdict
from typing import Any

from ringstar_cli.assessment.reference.finding import find_references
from ringstar_cli.assessment.reference.front import Reference
from ringstar_cli.assessment.reference.records import record_in
from ringstar_cli.errors import InputError, option, plural
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.report.text import cost_text
from ringstar_cli.storage.judging import BEST


def reference_of(instance: Instance, given: str) -> Reference:
    """The reference for one run."""
    found = find_references(given, {instance.name: instance.checksum})
    if not found:
        raise InputError(f"For one run, {option('reference')} is '{BEST}', a file or a run folder.")
    return found[instance.name]


def measured(front: Front, reference: Reference) -> dict[str, Any]:
    """The indicators, what they were measured against, and any new record, as JSON holds them."""
    record = record_in(front.points, reference, lambda: front)
    return {
        **reference.yardstick().indicators(reference.rounded_alike(front.points), with_igd=True),
        "reference": {
            "origin": reference.origin,
            "points": len(reference.points),
            "proved": reference.is_complete,
            "proof": reference.proof,
        },
        "new_record": None if record is None else asdict(record),
    }


def measure_lines(measures: dict[str, Any]) -> list[str]:
    """The same for people."""
    reference, record = measures["reference"], measures["new_record"]
    title = reference["origin"]
    if title == BEST:
        title = f"the best known front ({reference['proof']})"
    lines = [
        f"Against {title}: hypervolume difference {measures['hypervolume_difference']:.3g}, "
        f"additive epsilon {measures['epsilon_additive']:.3g}, IGD+ {measures['igd_plus']:.3g}."
    ]
    if record:
        lines.append(
            f"New record: {plural(record['points_beyond'], 'point')} beyond the reference. The "
            f"farthest ahead costs {cost_text(record['ring_cost'])} and "
            f"{cost_text(record['assignment_cost'])}. Its ring, with sites counted from 0: "
            f"{' '.join(map(str, record['ring']))}"
        )
    return lines
