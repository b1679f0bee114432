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
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.journey import map_legs
from ringstar_cli.problem.routes import legs
from ringstar_cli.problem.streets import Lines, StreetMap, lines_of
from ringstar_cli.report.ring.layout import place_positions, site_positions
from ringstar_cli.report.ring.route import legs_used

_MOST_STREET_POINTS = 500_000

Arrays = dict[str, NDArray[Any]]


def page_arrays(instance: Instance, rings: list[Indexes], loop: Indexes | None) -> dict[str, Any]:
    """All arrays by name, for some rings and then the loop."""
    every = rings if loop is None else [*rings, loop]
    arrays = {
        "sites": site_positions(instance).astype("<f8"),
        "links": _links(instance, every),
        **_candidates(instance, rings, loop),
        **_streets(instance, every),
    }
    places = place_positions(instance) if instance.places else None
    for name, given in (("places", places), ("weights", instance.weights)):
        arrays |= {} if given is None else {name: given.astype("<f8")}
    return {name: _packed(array) for name, array in arrays.items()}


def _packed(array: NDArray[Any]) -> dict[str, str]:
    """All first bytes, then all second ones and so on, which deflates much better."""
    planes = np.ascontiguousarray(array).reshape(-1, 1).view(np.uint8).T.tobytes()
    return {"type": array.dtype.name, "text": base64.b64encode(zlib.compress(planes, 4)).decode()}


def _links(instance: Instance, rings: Sequence[Indexes]) -> NDArray[np.int16]:
    """Per ring and site: 1 + its next stop, or 0. A row is stored as its change from the last."""
    links = np.zeros((len(rings), instance.size), "<i2")
    for link, ring in zip(links, rings, strict=True):
        link[ring] = np.roll(ring, -1) + 1
    links[1:] ^= links[:-1].copy()
    return links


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
            pairs, fresh = _distinct([pairs, *fresh]), []
    places, stops = np.divmod(_distinct([pairs, *fresh]), instance.size)
    walks = free.walks(places, stops)
    order = np.lexsort((walks, places))
    return {
        "counts": np.bincount(places, minlength=instance.place_count).astype("<i2"),
        "candidates": stops[order].astype("<i2"),
        "walks": walks[order].astype("<f4"),
    }


def _distinct(parts: list[NDArray[np.int64]]) -> NDArray[np.int64]:
    """Like `np.unique`, which hashes and is several times slower for this."""
    values = np.sort(np.concatenate(parts))
    return values[np.diff(values, prepend=-1) > 0]


def _streets(instance: Instance, rings: Sequence[Indexes]) -> Arrays:
    """The streets, and the paths of the legs that the rings use."""
    if (streets := instance.streets) is None:
        return {}
    paths = {(a, b): streets.path(a, b) for a, b in legs_used(instance, rings).tolist()}
    known = {leg: path for leg, path in paths.items() if path is not None}
    kept = _streets_to_draw(instance, streets)
    return {
        **_steps("street", lines_of([streets.streets[line] for line in kept])),
        "streetKinds": streets.kinds[kept].astype("i1"),
        **_steps("path", lines_of(list(known.values()))),
        "legs": np.array(list(known), "<i2"),
        **({"approaches": _approaches(instance, rings)} if len(streets.two_way) else {}),
    }


def _approaches(instance: Instance, rings: Sequence[Indexes]) -> NDArray[np.int16]:
    """Per ring and site: its number in `legs`, where that is not its own; and else 0."""
    numbers = np.zeros((len(rings), instance.size), "<i2")
    for row, ring in zip(numbers, rings, strict=True):
        stops, approaches = np.append(*legs(instance, ring)), np.append(*map_legs(instance, ring))
        row[stops] = np.where(approaches == stops, 0, approaches)
    return numbers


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
