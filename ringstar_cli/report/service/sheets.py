"""A sheet to print for each driver, and the table that tells each family its stop and time."""

import re
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, option
from ringstar_cli.planning.seating import Seats, seats_of
from ringstar_cli.planning.timetable import Course, minute_text
from ringstar_cli.problem.front import reported
from ringstar_cli.problem.ring import Ring
from ringstar_cli.problem.streets import CREDIT
from ringstar_cli.problem.wording import amount_text, load_text
from ringstar_cli.report.page import render_template
from ringstar_cli.report.ring.files import records_csv
from ringstar_cli.report.ring.summary import left_out
from ringstar_cli.report.service.sheet_map import sheet_map
from ringstar_cli.report.service.stops import stop_id, stop_name
from ringstar_cli.report.text import printable

_MOST_NAMES = 120  # on one sheet; with more, it gives only the numbers


def sheets(ring: Ring, courses: list[Course]) -> dict[str, str]:
    """The text of each file, by its name."""
    if len(courses[0].starts) > 1:
        raise InputError(
            f"Sheets are for one trip, so give one time, as in {option('arrive', '08:15')}."
        )
    seats, aboard = seats_of(ring), defaultdict[int, list[Seats]](list)
    for each in seats:
        aboard[each.vehicle].append(each)
    files, digits = {}, len(str(len(courses)))
    for course in courses:
        name = f"vehicle-{course.vehicle:0{digits}}.html"
        files[name] = _driver_sheet(ring, course, len(courses), aboard[course.vehicle])
    return files | {"families.csv": records_csv(family_records(ring, courses, seats))}


def is_driver_sheet(path: Path) -> bool:
    """Whether a file has the name of one."""
    return re.fullmatch(r"vehicle-[0-9]+\.html", path.name) is not None


def family_records(ring: Ring, courses: list[Course], seats: list[Seats]) -> list[dict[str, Any]]:
    """A record for each place, or for each part of one that is divided between vehicles."""
    instance, walks, seats_by_place = ring.instance, reported(ring.walks), defaultdict(list)
    ids = {stop: stop_id(instance, stop) for stop in set(ring.nodes.tolist())}
    for each in seats:
        seats_by_place[each.place].append(each)
    blank = dict.fromkeys(
        ("place", "weight", "stop", "stop_id", "walk", "vehicle", "time", "depot_time", "note")
    )
    records = []
    for place, stop in enumerate(ring.served_by.tolist()):
        weight = 1 if instance.weights is None else _count(instance.weights[place])
        record = blank | {"place": instance.place_labels[place], "weight": weight}
        if not ring.is_covered[place]:
            records.append(record | {"note": "no stop in reach"})
            continue
        record |= {"stop": instance.labels[stop], "stop_id": ids[stop], "walk": float(walks[place])}
        if not (parts := seats_by_place[place]):
            records.append(record | {"note": "walks; does not ride"})
        for part in parts:
            course = courses[part.vehicle - 1]
            at_depot = (
                course.departures[0] if instance.rules.end is not None else course.arrivals[-1]
            )
            ride = {
                "weight": _count(part.weight),
                "vehicle": part.vehicle,
                "time": minute_text(course.starts[0] + course.arrivals[course.nodes.index(stop)]),
                "depot_time": minute_text(course.starts[0] + at_depot),
                "note": "divided between vehicles" if len(parts) > 1 else None,
            }
            records.append(record | ride)
    unserved = [blank | {"place": name, "note": "no stop in reach"} for name in left_out(instance)]
    return records + unserved


def _count(weight: float) -> float:
    """Two children, not 2.0."""
    return int(weight) if float(weight).is_integer() else float(f"{weight:.13g}")


def _driver_sheet(ring: Ring, course: Course, count: int, seats: list[Seats]) -> str:
    instance, start = ring.instance, course.starts[0]
    alights = instance.rules.end is not None  # a line from the depot takes people home
    boarding = np.array(course.boarding)
    aboard = boarding.sum() - boarding.cumsum() if alights else boarding.cumsum()
    riders = _names_by_stop(ring, seats)
    calls = [
        {
            "time": minute_text(start + course.arrivals[at]),
            "stop": printable(stop_name(instance, node)),
            "id": printable(stop_id(instance, node)),
            "is_depot": node == instance.depot,
            "boarding": load_text(boarding[at]),
            "aboard": load_text(max(round(aboard[at], 9), 0)),
            "riders": riders.get(node, []),
        }
        for at, node in enumerate(course.nodes)
    ]
    return render_template(
        "sheet.html",
        vehicle=course.vehicle,
        count=count,
        calls=calls,
        alights=alights,
        has_names=bool(riders),
        duration=amount_text((start + course.arrivals[-1]) // 60 - start // 60, "min"),
        load=load_text(boarding.sum()),
        seats=instance.rules.capacity and load_text(instance.rules.capacity),
        map=sheet_map(instance, course),
        credit=CREDIT if instance.streets else "",
    )


def _names_by_stop(ring: Ring, seats: list[Seats]) -> dict[int, list[str]]:
    instance, names = ring.instance, defaultdict[int, list[str]](list)
    seats = [each for each in seats if each.weight > 0]
    if len(seats) > _MOST_NAMES:
        return {}
    for place, _, weight in seats:
        several = "" if weight == 1 else f" ({load_text(weight)})"
        names[int(ring.served_by[place])].append(printable(instance.place_labels[place]) + several)
    return names
