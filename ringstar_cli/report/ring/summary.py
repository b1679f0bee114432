"""A run in a few lines, and as JSON."""

from typing import Any

from ringstar_cli.errors import listing, option, plural
from ringstar_cli.planning.choice import knee
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.coverage import whole_weight
from ringstar_cli.problem.feasibility import usable_stops
from ringstar_cli.problem.fleet_feasibility import least_vehicles
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.ring import Ring, ring_title, route_lines, walks_text
from ringstar_cli.problem.terms import count_name
from ringstar_cli.problem.wording import (
    distances_text,
    kind_text,
    length_text,
    load_text,
    share_text,
    walk_text,
)
from ringstar_cli.report.ring.driving import journey_text
from ringstar_cli.report.ring.loop_summary import loop_json, loop_lines
from ringstar_cli.report.ring.points import points_json

_STOPS_LISTED = 30


def left_out(instance: Instance) -> tuple[str, ...]:
    """The names of the places that no stop can serve."""
    return instance.places.left_out if instance.places else ()


def left_out_lines(instance: Instance) -> list[str]:
    """A line on those places, if there are any."""
    names = left_out(instance)
    line = f"Left out, with no stop in reach: {plural(len(names), 'place')} ({listing(names)})."
    return [line] if names else []


def estimate_lines(instance: Instance) -> list[str]:
    """A line on weights that stand in for people, if they do."""
    line = "Loads and shares are of floor area in m², which is only an estimate of people."
    return [line] if instance.places and instance.places.by_floor_area else []


def within_line(ring: Ring, walk: float) -> str:
    """How much of the town a ring has within a walk."""
    share, whole = ring.share_within(walk), whole_weight(ring.instance)
    what = count_name(ring.instance)
    counts = f"{load_text(round(share * whole, 9))} of {load_text(whole)} {what}"
    if left_out(ring.instance):
        counts += ", those left out included"
    return f"Within {walk_text(ring.instance, walk)} of a stop: {share_text(share)} ({counts})."


def run_lines(run: Run) -> list[str]:
    """What a search found."""
    instance, record, last = run.instance, run.record, len(run.front) - 1
    kind, effort = kind_text(instance), ""
    if {"evaluations", "elapsed_seconds"} <= record.keys():
        effort = (
            f", from {record['evaluations']:,} evaluations in {record['elapsed_seconds']:.2f} s"
        )
    lines = [f"{plural(last + 1, kind)} on the front{effort}. {distances_text(instance)}"]
    middle = knee(run.front.points)
    bend, far_end = "Knee:", "Least assignment:"
    if instance.walk_unit:
        bend, far_end = "Balanced:", "Least walking:"
    if instance.rules.cover is not None:
        far_end = "Most covered:"
    rows = {middle: bend, last: far_end, 0: f"Shortest {kind}:"}
    rings = {row: run.ring(row) for row in sorted(rows)}
    for row, ring in rings.items():
        lines += [
            f"  {rows[row]:18}{ring_title(ring)}",
            f"  {'':18}{walks_text(ring)}, {_loads(ring)}",
        ]
        if ring.journey and len(ring.nodes) > 1:
            lines.append(f"  {'':18}{journey_text(ring.journey)}")
    lines += _knee_lines(rings[middle]) + _fewest_lines(run)
    if "ibmols_launches" in record:
        lines.append(f"IBMOLS was launched {plural(record['ibmols_launches'], 'time')}.")
    return [*lines, *estimate_lines(instance), *left_out_lines(instance), *loop_lines(run)]


def _loads(ring: Ring) -> str:
    if not ring.instance.rules.is_fleet:
        return _range_text(ring.loads.tolist())
    if not ring.routes:
        return "nobody rides"
    longest = length_text(ring.instance, max(route.cost for route in ring.routes))
    return f"route {_range_text([route.load for route in ring.routes])}, longest route {longest}"


def _range_text(loads: list[float]) -> str:
    least, most = load_text(min(loads)), load_text(max(loads))
    return f"load {most}" if least == most else f"loads {least} to {most}"


def _knee_lines(ring: Ring) -> list[str]:
    """Its stops, if they are few."""
    if len(ring.stop_nodes) > _STOPS_LISTED:
        return []
    whose = (
        f"The balanced {kind_text(ring.instance)}'s" if ring.instance.walk_unit else "The knee's"
    )
    if ring.instance.rules.is_fleet:
        routes = [f"  {line}" for line in route_lines(ring)]
        return [f"{whose} routes, and who boards where:", *routes] if routes else []
    calls = zip(ring.stops, ring.loads, strict=True)
    stops = ", ".join(f"{name} ({load_text(load)})" for name, load in calls)
    return [f"{whose} stops and loads: {stops}."]


def _fewest_lines(run: Run) -> list[str]:
    """How many vehicles a search for the fewest came to, and what is known of fewer."""
    if (found := run.record.get("vehicles")) is None:
        return []
    if len(run.front.ring(0)) == 1:
        return [f"Vehicles: {found:,}, as nobody has to ride; see {option('max_walk')}."]
    least = least_vehicles(run.instance, usable_stops(run.instance))
    if found <= least:
        return [f"Vehicles: {found:,}, which is the least possible."]
    return [
        f"Vehicles: {found:,}, the fewest that the search found. Fewer may do, but not under "
        f"{least:,}."
    ]


def instance_json(instance: Instance) -> dict[str, Any]:
    """What a script needs to read the costs."""
    return {
        "unit": instance.unit or None,
        "walk_unit": instance.walk_unit or None,
        "distances": instance.distances,
        "cover": instance.rules.cover,
        "closed": not instance.rules.is_open,
        "left_out": list(left_out(instance)),
    }


def run_json(run: Run) -> dict[str, Any]:
    """The record without its trace, and the front."""
    facts = {key: value for key, value in run.record.items() if not key.startswith("trace")}
    front = {"front_size": len(run.front), "front": points_json(run, range(len(run.front)))}
    return facts | instance_json(run.instance) | loop_json(run) | front
