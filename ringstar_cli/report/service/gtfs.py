"""A timetable as a whole GTFS feed."""

import csv
import io
import logging
import zipfile
from datetime import date, timedelta
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError
from ringstar_cli.planning.timetable import Course, clock_text
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats, metres_between
from ringstar_cli.problem.streets import CREDIT
from ringstar_cli.report.ring.route import leg_lines
from ringstar_cli.report.service.stops import stop_id, stop_name
from ringstar_cli.report.text import printable

log = logging.getLogger(__name__)

Rows = list[dict[str, Any]]

_AGENCY, _SERVICE, _NO_ADDRESS = "1", "daily", "https://example.com"
_BUS = 3  # as a route_type
_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_VALID_FOR = timedelta(days=365)
_DECIMALS = 6  # of a degree
_LEAST_STEP = 0.01  # metres; the distance must grow from each stop to the next


def gtfs_feed(instance: Instance, courses: list[Course]) -> bytes:
    """A zip file with a route for each course. It runs daily, for a year from today."""
    if instance.positions is None or not instance.geographic:
        raise InputError(
            f"{instance.name} has no latitudes and longitudes, so there is no GTFS to write."
        )
    files = _frame(instance, instance.positions) | {"stops": _stops(instance, courses)}
    for course in courses:
        for name, rows in _route(instance, course, instance.positions).items():
            files.setdefault(name, []).extend(rows)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, rows in files.items():
            archive.writestr(zipfile.ZipInfo(f"{name}.txt"), _text(rows), zipfile.ZIP_DEFLATED)
    log.info(
        "The feed runs daily for a year from today, in %s. Before you publish it, put your own "
        "days in calendar.txt, and your name and address in agency.txt and feed_info.txt.",
        files["agency"][0]["agency_timezone"],
    )
    return packed.getvalue()


def _frame(instance: Instance, positions: Floats) -> dict[str, Rows]:
    """The files that GTFS asks for, and that a ring does not decide."""
    from tzfpy import get_tz

    longitude, latitude = _rounded(positions[[instance.depot]])[0].tolist()
    first, last = (f"{day:%Y%m%d}" for day in (date.today(), date.today() + _VALID_FOR))
    agency = {
        "agency_id": _AGENCY,
        "agency_name": instance.name,
        "agency_url": _NO_ADDRESS,
        "agency_timezone": get_tz(longitude, latitude) or "Etc/UTC",
    }
    about = {
        "feed_publisher_name": instance.name,
        "feed_publisher_url": _NO_ADDRESS,
        "feed_lang": "mul",
        "feed_start_date": first,
        "feed_end_date": last,
        "feed_version": first,
    }
    days = {
        "service_id": _SERVICE,
        **dict.fromkeys(_WEEK, 1),
        "start_date": first,
        "end_date": last,
    }
    files: dict[str, Rows] = {"agency": [agency], "feed_info": [about], "calendar": [days]}
    if instance.streets:
        url = "https://www.openstreetmap.org/copyright"
        credit = {"organization_name": CREDIT, "is_producer": 1, "attribution_url": url}
        files["attributions"] = [credit]
    return files


def _stops(instance: Instance, courses: list[Course]) -> Rows:
    assert instance.positions is not None
    nodes = dict.fromkeys(node for course in courses for node in course.nodes)
    positions = _rounded(instance.positions)
    return [
        {
            "stop_id": its_id,
            "stop_name": stop_name(instance, node),
            "stop_lat": f"{positions[node, 1]:.{_DECIMALS}f}",
            "stop_lon": f"{positions[node, 0]:.{_DECIMALS}f}",
        }
        for its_id, node in {stop_id(instance, node): node for node in nodes}.items()
    ]


def _route(instance: Instance, course: Course, positions: Floats) -> dict[str, Rows]:
    """One course's rows of routes.txt, trips.txt, stop_times.txt and shapes.txt."""
    number, ids = course.vehicle, [stop_id(instance, node) for node in course.nodes]
    points, metres, at_stops = _shape(leg_lines(instance, course.ring, positions))
    first, last = (stop_name(instance, course.nodes[at]) for at in (0, -1))
    route = {
        "route_id": number,
        "agency_id": _AGENCY,
        "route_short_name": number,
        "route_long_name": f"{first} – {last}" if instance.rules.is_open else f"{first} loop",
        "route_type": _BUS,
    }
    starts = {f"{number}-{trip}": start for trip, start in enumerate(course.starts, 1)}
    trips = [
        {"route_id": number, "service_id": _SERVICE, "trip_id": trip, "shape_id": number}
        for trip in starts
    ]
    stop_times = [
        {
            "trip_id": trip,
            "arrival_time": clock_text(start + course.arrivals[at]),
            "departure_time": clock_text(start + course.departures[at]),
            "stop_id": ids[at],
            "stop_sequence": at + 1,
            "shape_dist_traveled": f"{at_stops[at]:.2f}",
        }
        for trip, start in starts.items()
        for at in range(len(ids))
    ]
    shapes = [
        {
            "shape_id": number,
            "shape_pt_lat": f"{latitude:.{_DECIMALS}f}",
            "shape_pt_lon": f"{longitude:.{_DECIMALS}f}",
            "shape_pt_sequence": at + 1,
            "shape_dist_traveled": f"{metres[at]:.2f}",
        }
        for at, (longitude, latitude) in enumerate(points.tolist())
    ]
    return {"routes": [route], "trips": trips, "stop_times": stop_times, "shapes": shapes}


def _shape(lines: list[Floats]) -> tuple[Floats, Floats, Floats]:
    """The points, the metres up to each, and the metres up to each stop."""
    points = _rounded(np.concatenate(lines))
    steps = metres_between(points[:-1], points[1:])
    metres = np.append(0, np.cumsum(steps)).round(2)
    at_stops = metres[np.append(0, np.cumsum([len(line) for line in lines]) - 1)]
    least = _LEAST_STEP * np.arange(len(at_stops))
    at_stops = np.maximum.accumulate(at_stops - least) + least
    is_new = np.append(True, np.diff(metres) > 0)
    is_new[-1] |= is_new.sum() == 1  # a shape needs two points
    points, metres = points[is_new], metres[is_new]
    metres[-1] = at_stops[-1]
    return points, metres, at_stops


def _rounded(positions: Floats) -> Floats:
    longitudes = (positions[:, 0] + 180) % 360 - 180
    return np.column_stack([longitudes, positions[:, 1]]).round(_DECIMALS)


def _text(rows: Rows) -> str:
    """Programs read these files, so ids get no apostrophe against spreadsheets."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(rows[0])
    writer.writerows([" ".join(printable(cell).split()) for cell in row.values()] for row in rows)
    return text.getvalue()
