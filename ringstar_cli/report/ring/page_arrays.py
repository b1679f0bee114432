"""The bulk of the explorer's data, as packed arrays that `templates/explore/data.js` reads."""

import base64
import zlib
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.planning.loop import without_walking_limit
from ringstar_cli.problem.assignment import UNSERVED, Indexes, assignments_along
from ringstar_cli.problem.boarding import routes_of
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.journey import metres_along
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.streets import Lines, StreetMap, lines_of
from ringstar_cli.report.ring.layout import place_positions, site_positions
from ringstar_cli.report.ring.route import distinct, leg_keys, legs_of_keys

_MOST_STREET_POINTS = 500_000
_MOST_EXACT_WALKS = 400_000  # different ones; more are kept to seven digits, in half the room

Arrays = dict[str, NDArray[Any]]


def page_arrays(instance: Instance, rings: list[Indexes], loop: Indexes | None) -> dict[str, Any]:
    """All arrays by name, for some rings and then the loop."""
    every = rings if loop is None else [*rings, loop]
    arrays = {
        "sites": site_positions(instance).astype("<f8"),
        "stopCosts": instance.stop_costs.astype("<f8"),
        **_legs(instance, every),
        **_candidates(instance, rings, loop),
    }
    if instance.rules.is_fleet:
        arrays |= _boarding(instance, every)
    if instance.streets:
        kept = _streets_to_draw(instance, instance.streets)
        arrays |= _steps("street", lines_of([instance.streets.streets[line] for line in kept]))
        arrays["streetKinds"] = instance.streets.kinds[kept].astype("i1")
    places = place_positions(instance) if instance.places else None
    for name, given in (("places", places), ("weights", instance.weights)):
        arrays |= {} if given is None else {name: given.astype("<f8")}
    return {name: _packed(array) for name, array in arrays.items()}


def _packed(array: NDArray[Any]) -> dict[str, str]:
    """All first bytes, then all second ones and so on, which deflates much better."""
    planes = np.ascontiguousarray(array).reshape(-1, 1).view(np.uint8).T.tobytes()
    return {"type": array.dtype.name, "text": base64.b64encode(zlib.compress(planes, 4)).decode()}


def _legs(instance: Instance, rings: Sequence[Indexes]) -> Arrays:
    """Each ring as its legs in travel order, by their rows in a table of all that are used.

    A leg has its two stops and its cost; on streets also its metres, and its path or no points.
    """
    streets, directions = instance.streets, instance.directions
    driven = [leg_keys(instance, ring) for ring in rings]
    keys = distinct(driven)
    used = legs_of_keys(keys)
    sites = np.arange(instance.size)
    site_of = np.append(sites, streets.two_way) if streets else sites
    starts, ends = used.T.astype(np.intp)
    costs = instance.ring_costs(site_of[starts], site_of[ends])
    arrays = {
        "driven": np.searchsorted(keys, np.concatenate(driven)).astype("<i4"),
        "drivenSizes": np.array([len(each) for each in driven], "<i4"),
        "legs": site_of[used].astype("<i2"),
        "legCosts": (directions.costs[starts, ends] if directions else costs).astype("<f8"),
    }
    if streets:
        paths = map(streets.path, starts.tolist(), ends.tolist())
        arrays |= _steps("path", lines_of([np.zeros((0, 2)) if it is None else it for it in paths]))
        arrays["legMetres"] = metres_along(streets, starts, ends).astype("<f8")
    return arrays


def _boarding(instance: Instance, rings: Sequence[Indexes]) -> Arrays:
    """Per plan, who gets on at each call but those at the depot."""
    plans = [
        [amount for route in routes_of(instance, ring, served_by) for amount in route.boarding]
        for ring, served_by in assignments_along(without_walking_limit(instance), rings)
    ]
    return {
        "boarding": np.array(list(chain(*plans)), "<f8"),
        "boardingSizes": np.array([len(plan) for plan in plans], "<i4"),
    }


def _candidates(instance: Instance, rings: list[Indexes], loop: Indexes | None) -> Arrays:
    """Per place, the stops that serve it in any of the rings, the nearest first.

    In each of these rings, then, a place's stop is the first of its candidates that is on it.
    """
    free, before = without_walking_limit(instance), np.full(instance.place_count, UNSERVED)
    pairs, fresh = np.zeros(0, np.int64), list[Indexes]()
    along = assignments_along(free, [] if loop is None else [loop])
    for _, served_by in chain(along, assignments_along(instance, rings)):
        moved = np.flatnonzero((served_by != before) & (served_by != UNSERVED))
        fresh.append(moved * instance.size + served_by[moved])
        before = served_by
        if len(fresh) == 256:
            pairs, fresh = distinct([pairs, *fresh]), []
    places, stops = np.divmod(distinct([pairs, *fresh]), instance.size)
    walks = free.walks(places, stops)
    order = np.lexsort((walks, places))
    return {
        "counts": np.bincount(places, minlength=instance.place_count).astype("<i2"),
        "candidates": stops[order].astype("<i2"),
        **_walks(walks[order]),
    }


def _walks(walks: Floats) -> Arrays:
    """By their ranks among the different walks, which on streets are few."""
    values = distinct([walks])
    if len(values) > _MOST_EXACT_WALKS:
        return {"walks": walks.astype("<f4")}
    return {
        "walkValues": values.astype("<f8"),
        "walks": np.searchsorted(values, walks).astype("<i4"),
    }


def _streets_to_draw(instance: Instance, streets: StreetMap) -> Indexes:
    """Of a large extract, those nearest to the area served; within it, the main ones."""
    lines, places = streets.streets, place_positions(instance)
    served = np.concatenate([site_positions(instance), *([] if places is None else [places])])
    starts = lines.points[lines.offsets[:-1]]
    outside = np.abs(starts - starts.clip(served.min(axis=0), served.max(axis=0))).sum(axis=1)
    order = np.lexsort((streets.kinds, outside))
    return np.sort(order[np.cumsum(np.diff(lines.offsets)[order]) <= _MOST_STREET_POINTS])


def _steps(name: str, lines: Lines) -> Arrays:
    """Millionths of a degree from each point to the next, with the sign in the lowest bit."""
    steps = np.diff(np.rint(lines.points * 1e6).astype(np.int32), axis=0, prepend=0)
    return {
        f"{name}Steps": (2 * np.abs(steps) + (steps < 0)).astype("<i4"),
        f"{name}Sizes": np.diff(lines.offsets).astype("<i4"),
    }
