"""Reasons why no fleet can keep its limits. Passing these checks does not prove that one can."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.errors import InputError, listing, option, plural, quoted
from ringstar_cli.problem.boarding import most_load, rides
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.legs import leg_costs
from ringstar_cli.problem.links import Links
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.reach import preference, relevant_choices
from ringstar_cli.problem.wording import length_text, load_text

Marks = NDArray[np.bool_]


def check_fleet(instance: Instance, is_usable: Marks) -> None:
    """Raise the cause, if it is plain that no plan exists."""
    links, shortest = relevant_choices(instance, is_usable), _shortest_routes(instance)
    most, limit = most_load(instance, shortest), instance.rules.max_route
    is_near = is_usable if limit is None else is_usable & (shortest <= limit * (1 + 1e-9))
    if far := [stop for stop in instance.fixed_stops[::-1] if not is_near[stop]]:
        raise _too_far(
            instance, f"it must stop at {quoted(instance.labels[far[0]])}", shortest[far[0]]
        )
    loads = _loads(instance, links)
    least_share = np.minimum(loads, 1 if instance.has_whole_weights else 0)
    _check_distances(instance, links, is_near[links.columns] & (least_share <= most[links.columns]))
    _check_seats(instance, least_riders(instance, links), most[is_near].max())
    if not instance.rules.share_stops:
        _check_unshared(instance, links, is_near, most)


def least_riders(instance: Instance, links: Links) -> float:
    """The weight that rides whichever stops are in use."""
    return float(np.minimum.reduceat(_loads(instance, links), links.offsets[:-1]).sum())


def least_vehicles(instance: Instance, is_usable: Marks) -> int:
    """No plan has fewer routes, if it has any."""
    riders = least_riders(instance, relevant_choices(instance, is_usable))
    most = most_load(instance, _shortest_routes(instance))[is_usable].max()
    return max(1, math.ceil(riders / most - 1e-9)) if riders else 1


def _no_plan(instance: Instance, cause: str) -> InputError:
    return InputError(f"{instance.name}: no plan can exist: {cause}")


def _loads(instance: Instance, links: Links) -> Floats:
    """For each pair, what its place would add to its stop's riders."""
    return instance.weighted(links.rows, rides(instance, links.columns, links.costs).astype(float))


@lru_cache(maxsize=1)
def _shortest_routes(instance: Instance) -> Floats:
    """For each site, a cost that no route through it is under."""
    if instance.rules.max_route is None:
        return np.zeros(instance.size)
    return _distances(instance, outward=True) + _distances(instance, outward=False)


def _distances(instance: Instance, outward: bool) -> Floats:
    """Dijkstra's, from the depot or to it, a row of legs at a time."""
    sites, is_done = np.arange(instance.size), np.zeros(instance.size, bool)
    distances = np.where(sites == instance.depot, 0.0, np.inf)
    is_done[list(instance.rules.forbidden)] = True
    while not is_done.all():
        site = sites[~is_done][distances[~is_done].argmin(keepdims=True)]
        legs = leg_costs(instance, site, sites) if outward else leg_costs(instance, sites, site)
        distances, is_done[site] = np.minimum(distances, distances[site] + legs), True
    return distances


def _too_far(instance: Instance, what: str, cost: float) -> InputError:
    limit = length_text(instance, instance.rules.max_route or 0)
    return _no_plan(
        instance,
        f"{what}, and the shortest route there takes {length_text(instance, cost)}, which is too "
        f"far for {option('max_route')} of {limit}.",
    )


def _check_distances(instance: Instance, links: Links, is_possible: Marks) -> None:
    places = np.flatnonzero(~np.logical_or.reduceat(is_possible, links.offsets[:-1]))
    if len(places) == 0:
        return
    names = listing([instance.place_labels[place] for place in places])
    if instance.rules.max_route is None or most_load(instance, np.zeros(1))[0] == 0:
        raise _no_plan(instance, f"a vehicle has too few seats for even one rider of {names}.")
    stops = links.columns[links.pairs_of(places[:1])]
    cost = _shortest_routes(instance)[stops].min() + (instance.rules.boarding_cost or 0)
    first = quoted(instance.place_labels[places[0]])
    others = f" The places as far are {names}." if len(places) > 1 else ""
    error = _too_far(instance, f"{first} must be fetched", cost)
    raise InputError(f"{error}{others}")


def _check_seats(instance: Instance, riders: float, most: float) -> None:
    vehicles = instance.rules.most_vehicles
    if riders <= vehicles * most:
        return
    cause = f"there are too few seats. A weight of at least {load_text(riders)} must ride, and "
    limit = option("max_route" if instance.rules.capacity is None else "capacity")
    if most == 0:
        raise _no_plan(instance, f"{cause}{limit} leaves room for none.")
    raise _no_plan(
        instance,
        f"{cause}{plural(vehicles, 'vehicle')} can carry {load_text(round(vehicles * most, 6))}. "
        f"It takes at least {math.ceil(riders / most):,}; see {option('vehicles')} and {limit}.",
    )


def _check_unshared(instance: Instance, links: Links, is_near: Marks, most: Floats) -> None:
    """A stop has fewest riders when all others are in use. If even those do not fit, it is out."""
    by_walk = np.lexsort((preference(instance, links), links.rows))
    rows, stops, loads = (
        links.rows[by_walk],
        links.columns[by_walk],
        _loads(instance, links)[by_walk],
    )
    is_left, crowded_with = is_near.copy(), np.zeros(instance.size)
    is_exempt = np.arange(instance.size) == instance.rules.terminus
    while True:
        pairs = np.flatnonzero(is_left[stops])
        nearest = pairs[np.diff(rows[pairs], prepend=-1) > 0]
        if len(nearest) < instance.place_count or not is_left[instance.fixed_stops].all():
            break
        riders = np.bincount(stops[nearest], loads[nearest], instance.size)
        is_crowded = (riders > most) & ~is_exempt
        if not is_crowded.any():
            return
        is_left[is_crowded], crowded_with[is_crowded] = False, riders[is_crowded]
    is_lost = ~np.isin(rows, rows[nearest])
    culprits = np.union1d(stops[is_lost], instance.fixed_stops)
    stop = culprits[crowded_with[culprits].argmax()]
    raise _no_plan(
        instance,
        f"a weight of at least {load_text(crowded_with[stop])} boards at "
        f"{quoted(instance.labels[stop])}, and one route can take "
        f"{load_text(round(most[stop], 6))}. Add {option('share_stops', True)} to let several "
        "vehicles call.",
    )
