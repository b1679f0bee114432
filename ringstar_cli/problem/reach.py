"""Which stops each place can walk to, found without ever holding all pairs."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ringstar_cli.errors import InputError, option
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.links import Links, Nodes, links_of
from ringstar_cli.problem.metrics import EARTH_RADIUS_KM, Floats
from ringstar_cli.problem.places import Places

MAX_WALKS = 25_000_000  # pairs of a place and a stop in its reach
_BLOCK = 500_000  # pairs at a time


@lru_cache(maxsize=2)
def reach(instance: Instance) -> Links:
    """Places x stops: every walk that may be used, unweighted. Forbidden stops have none."""
    is_allowed = np.ones(instance.size, bool)
    is_allowed[list(instance.rules.forbidden)] = False
    shape, parts, count = (instance.place_count, instance.size), [], 0
    if not instance.lacks_walks:
        _check_count(instance, instance.place_count * int(is_allowed.sum()))
    for places, stops in _candidates(instance):
        walks = instance.walks(places, stops)
        usable = (walks < np.inf) & is_allowed[stops]
        parts.append(links_of(shape, places[usable], stops[usable], walks[usable]))
        _check_count(instance, count := count + len(parts[-1].costs))
    columns = (
        np.concatenate([getattr(part, name) for part in parts])
        for name in ("rows", "columns", "costs")
    )
    return Links(shape, *columns)


def _check_count(instance: Instance, count: int) -> None:
    if count > MAX_WALKS:
        raise InputError(
            f"{instance.name}: there are more than {MAX_WALKS:,} pairs of a place and a stop in "
            f"its reach, which is the limit. Set a shorter {option('max_walk')}, or merge places."
        )


def _candidates(instance: Instance) -> Iterator[tuple[Nodes, Nodes]]:
    """Pairs that include all usable ones, each once, in blocks of rising places."""
    matrix, count = instance.assignment_matrix, instance.place_count
    if isinstance(matrix, Links) and instance.places is not None:
        yield matrix.rows, matrix.columns
        return
    has_straight_walks = matrix is None and (instance.places or instance.ring_matrix is None)
    if (
        has_straight_walks
        and instance.walk_limit is not None
        and instance.metric in ("euclidean", "great_circle")
    ):
        yield from _near_pairs(instance, instance.walk_limit)
        return
    stops, step = np.arange(instance.size), max(1, _BLOCK // instance.size)
    for start in range(0, count, step):
        places = np.arange(start, min(start + step, count))
        yield np.repeat(places, len(stops)), np.tile(stops, len(places))


def _near_pairs(instance: Instance, limit: float) -> Iterator[tuple[Nodes, Nodes]]:
    """By a k-d tree. On the globe it compares chords, which are never longer than arcs."""
    from scipy.spatial import KDTree

    sites, places = (_in_space(instance, each) for each in (instance, instance.places or instance))
    stops, radius = KDTree(sites), limit * (1 + 1e-9) + 1e-9
    counts = np.cumsum(stops.query_ball_point(places, radius, return_length=True))
    _check_count(instance, counts[-1])
    cuts = np.unique(np.searchsorted(counts, np.arange(0, counts[-1] + 1, _BLOCK)))
    for start, end in zip(cuts, [*cuts[1:], len(places)], strict=True):
        pairs = KDTree(places[start:end]).sparse_distance_matrix(
            stops, radius, output_type="ndarray"
        )
        yield start + pairs["i"], pairs["j"]


def _in_space(instance: Instance, located: Instance | Places) -> Floats:
    assert located.coordinates is not None
    if instance.metric == "euclidean":
        return located.coordinates
    east, north = np.radians(located.coordinates).T
    axes = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
    return np.asarray(EARTH_RADIUS_KM * np.column_stack(axes))
