"""What a vehicle does on the streets when it drives a ring."""

from dataclasses import dataclass

import numpy as np

from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats, metres_between
from ringstar_cli.problem.routes import approaches_along, routes_in
from ringstar_cli.problem.streets import StreetMap
from ringstar_cli.problem.units import SECONDS, TIME_UNITS

_U_TURN_DEGREES = 160
_LEAST_STEP_METRES = 0.5  # the direction of a shorter one is mostly rounding


@dataclass(frozen=True)
class Journey:
    """None stands for what a run did not keep."""

    length_km: float | None
    mean_speed_kmh: float | None  # with the time at the stops, if the ring cost is a time
    u_turns: int | None


def journey_of(instance: Instance, sequence: Indexes, ring_cost: float) -> Journey | None:
    """Over all routes; None without streets."""
    streets, lengths = instance.streets, leg_lengths(instance, sequence)
    if streets is None or lengths is None:
        return None
    metres, seconds = float(lengths.sum()), 0.0
    if instance.unit in TIME_UNITS:
        seconds = ring_cost * SECONDS[instance.unit]
    elif streets.drives is not None:
        seconds = float(streets.drives[0][map_legs(instance, sequence)].sum())
    is_known = bool(np.isfinite(metres))
    return Journey(
        round(metres / 1000, 4) if is_known else None,
        round(3.6 * metres / seconds, 2) if is_known and seconds else None,
        u_turns(instance, sequence),
    )


def map_legs(instance: Instance, sequence: Indexes) -> tuple[Indexes, Indexes]:
    """Where each leg starts and ends, as the street map numbers that."""
    of_map = instance.streets.directions if instance.streets else None
    return approaches_along(instance, sequence, instance.directions or of_map)


def leg_paths(instance: Instance, sequence: Indexes) -> list[Floats | None]:
    """The way of each leg along the streets, if it is known."""
    streets, (starts, ends) = instance.streets, map_legs(instance, sequence)
    pairs = zip(starts.tolist(), ends.tolist(), strict=True)
    return [streets.path(start, end) if streets else None for start, end in pairs]


def leg_lengths(instance: Instance, sequence: Indexes) -> Floats | None:
    """The metres of each leg in travel order; None without streets, NaN where it is not known."""
    streets = instance.streets
    return None if streets is None else metres_along(streets, *map_legs(instance, sequence))


def metres_along(streets: StreetMap, starts: Indexes, ends: Indexes) -> Floats:
    """The same for any legs, as the street map numbers their ends."""
    if streets.drives is not None:
        return np.asarray(streets.drives[1][starts, ends].astype(float).round(1))
    lengths = [
        np.nan if path is None else metres_between(path[:-1], path[1:]).sum()
        for path in map(streets.path, starts.tolist(), ends.tolist())
    ]
    return np.where(starts == ends, 0, lengths).round(1)


def u_turns(instance: Instance, sequence: Indexes) -> int | None:
    """How often the lines double back, also where one lap joins the next; None if not known."""
    rings = [sequence]
    if instance.rules.is_fleet:
        rings = [np.append(instance.depot, route) for route in routes_in(instance, sequence)]
    counts = [_u_turns_of_one(instance, ring) for ring in rings]
    return None if None in counts else sum(filter(None, counts))


def _u_turns_of_one(instance: Instance, ring: Indexes) -> int | None:
    if len(ring) == 1:
        return 0
    paths = leg_paths(instance, ring)
    if len(known := [path for path in paths if path is not None]) < len(paths):
        return None
    line = np.concatenate(known)
    is_long = metres_between(line[:-1], line[1:]) >= _LEAST_STEP_METRES
    east, north = np.diff(line, axis=0)[is_long].T
    headings = np.degrees(np.arctan2(east * np.cos(np.radians(line[0, 1])), north))
    if not instance.rules.is_open:
        headings = np.append(headings, headings[:1])
    return int(np.count_nonzero(np.abs((np.diff(headings) + 180) % 360 - 180) > _U_TURN_DEGREES))
