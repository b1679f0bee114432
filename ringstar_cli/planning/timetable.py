"""When each vehicle is at each of its stops."""

from dataclasses import dataclass

import numpy as np

from ringstar_cli.errors import InputError, option
from ringstar_cli.planning.calls import calls_of
from ringstar_cli.planning.times import Times
from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.ring import Ring
from ringstar_cli.problem.units import SECONDS, TIME_UNITS


@dataclass(frozen=True)
class Course:
    """One vehicle's calls from end to end, the depot among them. Times count from its start."""

    vehicle: int  # from 1
    ring: Indexes  # as in `Calls`
    nodes: list[int]
    boarding: list[float]
    arrivals: list[int]  # in seconds
    departures: list[int]
    starts: list[int]  # of its trips, in seconds after midnight


def timetable_of(ring: Ring, times: Times) -> list[Course]:
    """A course for each route."""
    instance, moments = ring.instance, times.moments()
    if instance.unit not in TIME_UNITS:
        costs = f"are in {instance.unit}" if instance.unit else "have no known unit"
        raise InputError(
            f"A timetable needs times, but the ring costs of {instance.name} {costs}. Solve with "
            f"{option('streets')}, or with a matrix of times and {option('ring_unit', 'min')}."
        )
    if not ring.routes:
        raise InputError("The depot alone has no timetable. Choose a longer ring.")
    courses = []
    for vehicle, route in enumerate(ring.routes, 1):
        calls = calls_of(instance, route)
        seconds = SECONDS[instance.unit] * np.array([calls.arrivals, calls.departures])
        arrivals, departures = np.rint(seconds).astype(int).tolist()
        starts = moments if times.arrive is None else [at - arrivals[-1] for at in moments]
        if starts[0] < 0:
            raise InputError(
                f"To arrive then, vehicle {vehicle} must leave on the day before. Count on from "
                f"that day, as in {option('arrive', '24:15')}."
            )
        nodes, boarding = calls.nodes.tolist(), calls.boarding.tolist()
        courses.append(Course(vehicle, calls.ring, nodes, boarding, arrivals, departures, starts))
    return courses


def clock_text(seconds: int) -> str:
    """`07:30:00`. After midnight the hours go on counting, as in GTFS."""
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def minute_text(seconds: int) -> str:
    """`07:30`, rounded down, so that whoever comes at that time is not too late."""
    return f"{seconds // 3600 % 24:02}:{seconds // 60 % 60:02}"
