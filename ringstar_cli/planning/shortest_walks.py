"""Every place's shortest walk to a ring, for `verify`: a second opinion on problem/assignment."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.links import Links, Nodes
from ringstar_cli.problem.metrics import EARTH_RADIUS_KM, Floats

_RINGS_AT_ONCE = 512
_PER_Y = {"euclidean": 1.0, "great_circle": np.radians(EARTH_RADIUS_KM)}  # the least walk per unit

Marks = NDArray[np.bool_]


class ShortestWalks:
    """A walk is the least over a ring's stops, so rings can share the least over common stops."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._everyone = instance, np.arange(instance.place_count)
        self._by_stop: dict[int, tuple[Any, Floats]] = {}

    def along(self, rings: Sequence[Nodes]) -> Iterator[Floats]:
        """For each ring the walks, which are `inf` where no stop is in reach."""
        for start in range(0, len(rings), _RINGS_AT_ONCE):
            some = rings[start : start + _RINGS_AT_ONCE]
            stops = np.zeros((len(some), self._instance.size), bool)
            for marks, ring in zip(stops, some, strict=True):
                marks[ring] = True
            yield from self._halving(stops, np.full(len(self._everyone), np.inf))

    def _halving(self, stops: Marks, walks: Floats) -> Iterator[Floats]:
        """`walks` is the least over the stops seen so far, and `stops` marks each ring's others."""
        common = stops.all(axis=0)
        for stop in np.flatnonzero(common).tolist():
            places, to_stop = self._by_stop.get(stop) or self._walks_to(stop)
            walks[places] = np.minimum(walks[places], to_stop)
        if len(stops) == 1:
            yield walks
            return
        others, half = stops & ~common, len(stops) // 2
        yield from self._halving(others[:half], walks.copy())
        yield from self._halving(others[half:], walks)

    def _walks_to(self, stop: int) -> tuple[Any, Floats]:
        """The places that can walk to a stop, and their walks."""
        places = self._possible(stop)
        walks = self._instance.walks(places, np.array([stop]))
        usable = walks < np.inf
        is_dense = len(places) == len(self._everyone) and usable.mean() > 0.3
        self._by_stop[stop] = (slice(None), walks) if is_dense else (places[usable], walks[usable])
        return self._by_stop[stop]

    def _possible(self, stop: int) -> Nodes:
        """In rising order, places that include all in reach of a stop."""
        instance, matrix = self._instance, self._instance.assignment_matrix
        if instance.places is None:
            return self._everyone
        if isinstance(matrix, Links):
            return matrix.rows[matrix.pairs_at(np.array([stop]))]
        limit, homes, sites = (
            instance.walk_limit,
            instance.places.coordinates,
            instance.coordinates,
        )
        if matrix is not None or limit is None or instance.metric not in _PER_Y:
            return self._everyone
        assert homes is not None and sites is not None
        least = np.abs(homes[:, 1] - sites[stop, 1]) * _PER_Y[instance.metric]
        return np.flatnonzero(least <= limit * (1 + 1e-9) + 1e-9)
