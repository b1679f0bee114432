"""A timetable as CSV, and in a few words."""

import math
from typing import Any

from ringstar_cli.errors import plural
from ringstar_cli.planning.times import Times
from ringstar_cli.planning.timetable import Course, clock_text, minute_text
from ringstar_cli.problem.instance import Instance
from ringstar_cli.report.service.stops import stop_id


def timetable_records(instance: Instance, courses: list[Course]) -> list[dict[str, Any]]:
    """A record for each call of each trip."""
    records = []
    for course in courses:
        ids = [stop_id(instance, node) for node in course.nodes]
        for trip, start in enumerate(course.starts, 1):
            records += [
                {
                    "route": course.vehicle,
                    "trip": trip,
                    "order": at + 1,
                    "stop": instance.labels[node],
                    "stop_id": ids[at],
                    "arrival": clock_text(start + course.arrivals[at]),
                    "departure": clock_text(start + course.departures[at]),
                }
                for at, node in enumerate(course.nodes)
            ]
    return records


def timetable_line(instance: Instance, courses: list[Course], times: Times) -> str:
    """How many trips there are, when, and how many vehicles a headway takes."""
    trips = plural(sum(len(course.starts) for course in courses), "trip")
    first = min(course.starts[0] for course in courses)
    last = max(course.starts[-1] + course.arrivals[-1] for course in courses)
    line = f"Timetable: {trips}, from {minute_text(first)} to {minute_text(last)}."
    if times.headway is None or instance.rules.is_open:
        return line
    headway = times.headway_seconds()
    needed = sum(min(math.ceil(it.departures[-1] / headway), len(it.starts)) for it in courses)
    return f"{line} That takes at least {plural(needed, 'vehicle')}, with no rest between laps."
