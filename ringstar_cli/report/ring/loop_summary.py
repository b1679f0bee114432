"""The planner's present loop against the front, in words and as JSON."""

from dataclasses import asdict
from typing import Any

from ringstar_cli.errors import option
from ringstar_cli.planning.change import Change
from ringstar_cli.planning.loop import LoopComparison, ScheduleCheck
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.journey import journey_of
from ringstar_cli.problem.ring import Ring, count_text, walks_text, within_text
from ringstar_cli.problem.routes import stops_in
from ringstar_cli.problem.terms import count_name
from ringstar_cli.problem.wording import (
    amount_text,
    cost_text,
    kind_text,
    length_text,
    load_text,
    share_text,
    walk_text,
)
from ringstar_cli.report.ring.driving import journey_json, journey_lines
from ringstar_cli.report.ring.points import points_json


def loop_lines(run: Run, chosen: Ring | None = None, within: float | None = None) -> list[str]:
    """The loop, and how much better the front is each way, with who would pay for it."""
    if (loop := run.loop) is None:
        return []
    lines = [_loop_line(run.instance, loop)]
    lines += journey_lines(journey_of(run.instance, loop.nodes, loop.ring_cost))
    if loop.schedule:
        lines.append(_schedule_line(run.instance, loop.schedule))
    if loop.breaches:
        lines.append(f"It breaks the rules that the front keeps: {'; '.join(loop.breaches)}.")
    for row, says in ((loop.shorter, _shorter_line), (loop.nearer, _nearer_line)):
        ring = None if row is None else run.ring(row)
        if ring or loop.ring:
            lines.append(says(run.instance, loop, ring))
        if ring and loop.ring:
            lines.append(f"  {_change_text(run.instance, loop.change_to(ring, within))}")
    if chosen and loop.ring:
        lines.append(_chosen_line(run.instance, loop, chosen))
        change = f"  {_change_text(run.instance, loop.change_to(chosen, within))}"
        lines += [] if change in lines else [change]
    return lines


def _chosen_line(instance: Instance, loop: LoopComparison, ring: Ring) -> str:
    saved = loop.ring_cost - ring.ring_cost
    amount = amount_text(abs(saved), instance.unit, 3)
    length = f"{amount} {'shorter' if saved > 0 else 'longer'} than"
    if abs(saved) <= 1e-9 * loop.ring_cost:
        length = "as long as"
    return f"The chosen {kind_text(instance)} is {length} your loop."


def _loop_line(instance: Instance, loop: LoopComparison) -> str:
    facts = [count_text(instance, loop.nodes), cost_text(instance, loop.ring_cost)]
    if loop.ring and instance.rules.cover is not None:
        facts.append(within_text(loop.ring, instance.rules.cover))
    if loop.ring:
        facts.append(walks_text(loop.ring))
    return f"Your loop: {', '.join(facts)}."


def _schedule_line(instance: Instance, check: ScheduleCheck) -> str:
    line = f"Route {check.route} is scheduled to take {amount_text(check.minutes, 'min', 3)}"
    if check.our_minutes is None:
        return f"{line}. Our costs are not known to be times, so they cannot be set beside that."
    line += f", and by our costs takes {amount_text(check.our_minutes, 'min', 3)}."
    if check.pace is None:
        return f"{line} No pace matches them, with these stop costs."
    if instance.streets is None:
        return f"{line} Driving times {check.pace:.3g} times as long would match them."
    return f"{line} {option('pace', float(f'{check.pace:.3g}'))} would match them."


def _shorter_line(instance: Instance, loop: LoopComparison, ring: Ring | None) -> str:
    kind, is_walking = kind_text(instance), instance.rules.cover is None
    if ring is None:
        price = "more walking on average" if is_walking else "covering less"
        return f"No {kind} on the front is shorter without {price}."
    condition = "no more walking on average" if is_walking else "as much covered in all"
    saved = amount_text(loop.ring_cost - ring.ring_cost, instance.unit, 3)
    return (
        f"With {condition}, a {kind} can be {saved} ({_less(ring.ring_cost, loop.ring_cost)}) "
        f"shorter: {length_text(instance, ring.ring_cost)}."
    )


def _nearer_line(instance: Instance, loop: LoopComparison, ring: Ring | None) -> str:
    kind, cover = kind_text(instance), instance.rules.cover
    if ring is None:
        gain = "has less walking on average" if cover is None else "covers more"
        return f"No {kind} on the front {gain} without being longer."
    if cover is not None:
        return f"A {kind} that is no longer can have {within_text(ring, cover)}."
    saved = f", {_less(ring.assignment_cost, loop.assignment_cost)} less" if loop.ring else ""
    mean = walk_text(instance, ring.mean_walk)
    return f"With a {kind} that is no longer, the mean walk can be {mean}{saved}."


def _less(new: float, old: float) -> str:
    return f"{1 - new / old:.1%}"


def _change_text(instance: Instance, change: Change) -> str:
    if not change.gaining and not change.losing:
        return "Nobody's walk changes."
    whole = load_text(change.gaining + change.losing + change.unchanged)
    what = count_name(instance)
    text = f"Of {whole} {what}, {load_text(change.gaining)} would walk less"
    if change.mean_gain is not None:
        text += f" (by {walk_text(instance, change.mean_gain)} on average)"
    text += f" and {load_text(change.losing)} farther"
    if change.mean_loss is not None and change.largest_loss is not None:
        mean, most = (walk_text(instance, it) for it in (change.mean_loss, change.largest_loss))
        text += f" (by {mean} on average, and up to {most})"
    if change.within is None or change.share_before is None or change.share_after is None:
        return f"{text}."
    return (
        f"{text}. The share within {walk_text(instance, change.within)} of a stop goes from "
        f"{share_text(change.share_before)} to {share_text(change.share_after)}."
    )


def loop_json(run: Run, within: float | None = None) -> dict[str, Any]:
    """The comparison for scripts, under the key `loop`; nothing without one."""
    if (loop := run.loop) is None:
        return {}
    facts = {
        "stops": [run.instance.labels[node] for node in stops_in(run.instance, loop.nodes)],
        "routes": loop.ring and [asdict(route) for route in loop.ring.routes],
        "ring_cost": loop.ring_cost,
        "assignment_cost": loop.ring and loop.assignment_cost,
        "mean_walk": loop.ring and loop.ring.mean_walk,
        "longest_walk": loop.ring and loop.ring.longest_walk,
        **journey_json(journey_of(run.instance, loop.nodes, loop.ring_cost)),
        "breaches": loop.breaches,
        "schedule": loop.schedule and asdict(loop.schedule),
    }
    for name, row in (("shorter", loop.shorter), ("nearer", loop.nearer)):
        facts[name] = None if row is None else _better(run, row, within)
    return {"loop": facts}


def change_json(run: Run, ring: Ring, within: float | None) -> dict[str, Any]:
    """One ring against the loop, under the key `change`, if the loop serves everyone."""
    if run.loop is None or run.loop.ring is None:
        return {}
    return {"change": asdict(run.loop.change_to(ring, within))}


def _better(run: Run, row: int, within: float | None) -> dict[str, Any]:
    return {"row": row, **points_json(run, [row])[0], **change_json(run, run.ring(row), within)}
