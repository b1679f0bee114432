"""Which stops each place can walk to, found without ever holding all pairs."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.errors import InputError, option
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.links import Links, Nodes, links_of
from ringstar_cli.problem.metrics import EARTH_RADIUS_KM, Floats
from ringstar_cli.problem.places import Places

MAX_WALKS = 25_000_000  # pairs of a place and a stop in its reach
_BLOCK = 500_000  # pairs at a time


@lru_cache(maxsize=2)
def reach(instance: Instance) -> Links:
    """Places x stops: every walk that is of any use, unweighted. Forbidden stops have none."""
    is_allowed = np.ones(instance.size, bool)
    is_allowed[list(instance.rules.forbidden)] = False
    shape, parts, count = (instance.place_count, instance.size), [], 0
    if not instance.lacks_walks:
        _check_count(instance, instance.place_count * int(is_allowed.sum()))
    limit = _limit(instance)
    for places, stops in _candidates(instance, limit):
        walks = instance.walks(places, stops)
        usable = (walks < np.inf) & (walks <= limit) & is_allowed[stops]
        parts.append(links_of(shape, places[usable], stops[usable], walks[usable]))
        _check_count(instance, count := count + len(parts[-1].costs))
    columns = (
        np.concatenate([getattr(part, name) for part in parts])
        for name in ("rows", "columns", "costs")
    )
    return Links(shape, *columns)


def choices(instance: Instance) -> Links:
    """The walks that decide the costs. Under coverage alone, the depot stands for no stop."""
    links = reach(instance)
    if instance.rules.serves_all:
        return links
    is_far = np.ones(instance.place_count, bool)
    is_far[links.rows[links.columns == instance.depot]] = False
    far = np.flatnonzero(is_far)
    at = (
        links.offsets[far]
        + np.bincount(links.rows[links.columns < instance.depot], minlength=instance.place_count)[
            far
        ]
    )
    return Links(
        links.shape,
        np.insert(links.rows, at, far),
        np.insert(links.columns, at, instance.depot),
        np.insert(links.costs, at, np.inf),
    )


def relevant_choices(instance: Instance, is_usable: NDArray[np.bool_]) -> Links:
    """Those to usable stops, unless a stop of every ring is nearer."""
    links = choices(instance)
    to_fixed = np.isin(links.columns, instance.fixed_stops, kind="table")
    bound = np.full(instance.place_count, np.inf)
    np.minimum.at(bound, links.rows[to_fixed], links.costs[to_fixed])
    return links.where((links.costs <= bound[links.rows]) & is_usable[links.columns])


def preference(instance: Instance, links: Links) -> Floats:
    """A place takes the pair that is least by this, and the first of equals; a stop, itself."""
    if instance.places is not None:
        return links.costs
    return np.where(links.rows == links.columns, -1.0, links.costs)


def longest_kept_walk(instance: Instance) -> float:
    """Up to here, all walks are known. Routing a large town, or leaving places out, drops some."""
    matrix, limit = instance.assignment_matrix, instance.rules.longest_useful_walk
    was_cut = instance.streets or (instance.places and instance.places.left_out)
    if limit is None or not was_cut or not isinstance(matrix, Links):
        return np.inf
    return float(matrix.costs.max(initial=limit))


def _limit(instance: Instance) -> float:
    limit = instance.rules.longest_useful_walk
    return np.inf if limit is None else instance.with_slack(limit)


def _check_count(instance: Instance, count: int) -> None:
    if count > MAX_WALKS:
        rule = "max_walk" if instance.rules.serves_all else "cover"
        raise InputError(
            f"{instance.name}: there are more than {MAX_WALKS:,} pairs of a place and a stop in "
            f"its reach, which is the limit. Set a shorter {option(rule)}, or merge places."
        )


def _candidates(instance: Instance, limit: float) -> Iterator[tuple[Nodes, Nodes]]:
    """Pairs that include all usable ones, each once, in blocks of rising places."""
    matrix, count = instance.assignment_matrix, instance.place_count
    if isinstance(matrix, Links) and instance.places is not None:
        yield matrix.rows, matrix.columns
        return
    if is_spatial(instance) and limit < np.inf:
        yield from _near_pairs(instance, limit)
        return
    stops, step = np.arange(instance.size), max(1, _BLOCK // instance.size)
    for start in range(0, count, step):
        places = np.arange(start, min(start + step, count))
        yield np.repeat(places, len(stops)), np.tile(stops, len(places))


def _near_pairs(instance: Instance, limit: float) -> Iterator[tuple[Nodes, Nodes]]:
    """By a k-d tree. On the globe it compares chords, which are never longer than arcs."""
    from scipy.spatial import KDTree

    sites, places = in_space(instance)
    stops, radius = KDTree(sites), limit * (1 + 1e-9) + 1e-9
    counts = np.cumsum(stops.query_ball_point(places, radius, return_length=True))
    _check_count(instance, counts[-1])
    cuts = np.unique(np.searchsorted(counts, np.arange(0, counts[-1] + 1, _BLOCK)))
    for start, end in zip(cuts, [*cuts[1:], len(places)], strict=True):
        pairs = KDTree(places[start:end]).sparse_distance_matrix(
            stops, radius, output_type="ndarray"
        )
        yield start + pairs["i"], pairs["j"]


def is_spatial(instance: Instance) -> bool:
    """Whether a k-d tree can tell which stops are near a place."""
    return instance.has_straight_walks and instance.metric in ("euclidean", "great_circle")


@lru_cache(maxsize=1)
def in_space(instance: Instance) -> tuple[Floats, Floats]:
    """The sites and the places as points, whose distances are in the order of the walks."""
    return _in_space(instance, instance), _in_space(instance, instance.places or instance)


def _in_space(instance: Instance, located: Instance | Places) -> Floats:
    assert located.coordinates is not None
    if instance.metric == "euclidean":
        return located.coordinates
    east, north = np.radians(located.coordinates).T
    axes = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
    return np.asarray(EARTH_RADIUS_KM * np.column_stack(axes))
