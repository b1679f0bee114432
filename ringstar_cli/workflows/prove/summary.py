"""A proof in words, for the terminal and for notebooks."""

from decimal import ROUND_CEILING, Context
from typing import TYPE_CHECKING, Any

from ringstar_cli.errors import plural
from ringstar_cli.problem.ring import ring_title, walks_text
from ringstar_cli.report.text import cost_text

if TYPE_CHECKING:
    from ringstar_cli.workflows.prove.start import Proved

_STRETCHES_SHOWN = 10


def summary(proved: "Proved") -> list[str]:
    """What was found and proved, line by line."""
    findings = proved.findings
    if findings["status"] == "infeasible":
        bounds = [
            f" and has {'a ring' if name == 'max_ring' else 'an assignment'} cost of at most "
            f"{bound:,.13g}"
            for name, bound in findings.get("goal", {}).items()
            if name != "alpha"
        ]
        return [f"Proved: no ring exists that serves every place by the rules{''.join(bounds)}."]
    lines = _ring_lines(findings) if "goal" in findings else _front_lines(findings)
    names = ("ring", "assignment")
    if close := [
        f"{name} costs within {_rounded_up(step)}"
        for name, step in zip(names, findings["resolution"] or (0, 0), strict=True)
        if step
    ]:
        lines.append(f"{' and '.join(close).capitalize()} count as equal.")
    if "stops" in findings:
        ring = proved.run.ring(0)
        lines.append(f"{ring_title(ring)}; {walks_text(ring)}.")
    return lines


def _ring_lines(findings: dict[str, Any]) -> list[str]:
    status, bound = findings["status"], cost_text(findings["lower_bound"])
    lines = [
        f"Status: {status if status == 'optimal' else f'not proved ({status})'}, "
        f"after {findings['seconds']:.1f} s."
    ]
    if findings["value"] is None:
        return [*lines, f"No ring was found. If one exists, its value is at least {bound}."]
    return [
        *lines,
        f"Value {cost_text(findings['value'])}, lower bound {bound}, "
        f"gap {_rounded_up(100 * findings['gap'])}%.",
    ]


def _front_lines(findings: dict[str, Any]) -> list[str]:
    if findings["points"] == 0:
        return ["No ring was found, and it is not proved that there is none."]
    lines = [
        f"{plural(findings['points'], 'point')}; {findings['proved_boxes']:,} of "
        f"{findings['boxes']:,} boxes around them are proved empty.",
        f"The proof added {plural(findings['added_rings'], 'ring')} that the search had missed.",
    ]
    if findings["status"] == "complete":
        return [*lines, "The front is complete, and every point on it is optimal."]
    if findings["gap"] is not None:
        lines.append(
            f"Proved within {_rounded_up(100 * findings['gap'])}% everywhere: for any ring, the "
            "front has one that costs at most that much more, in both costs."
        )
    stretches = findings["unproved_ring_costs"]
    shown = ", ".join(
        f"{cost_text(low)} {'and up' if high is None else f'to {cost_text(high)}'}"
        for low, high in stretches[:_STRETCHES_SHOWN]
    )
    more = len(stretches) - _STRETCHES_SHOWN
    if more > 0:
        shown += f", and {more:,} more"
    return [*lines, f"Unproved ring costs: {shown}."]


def _rounded_up(number: float) -> str:
    """Three digits that claim no more than the number does."""
    exact = f"{number:.9g}"
    return f"{float(Context(3, ROUND_CEILING).create_decimal(exact)):g}"
