"""Every place's shortest walk to a ring, for `verify`: a second opinion on problem/assignment."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.links import Links, Nodes
from ringstar_cli.problem.metrics import EARTH_RADIUS_KM, Floats

_RINGS_AT_ONCE = 512
_PER_Y = {"euclidean": 1.0, "great_circle": np.radians(EARTH_RADIUS_KM)}  # the least walk per unit

Marks = NDArray[np.bool_]


class Service(NamedTuple):
    """Each place's walk, which is `inf` with no stop in reach; and for a fleet, its stop."""

    walks: Floats
    stops: NDArray[np.intp]


class ShortestWalks:
    """A walk is the least over a ring's stops, so rings can share the least over common stops."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._everyone = instance, np.arange(instance.place_count)
        self._by_stop: dict[int, tuple[Any, Floats]] = {}

    def along(self, rings: Sequence[Nodes]) -> Iterator[Service]:
        """For each ring, how it serves the places."""
        count = len(self._everyone)
        for start in range(0, len(rings), _RINGS_AT_ONCE):
            some = rings[start : start + _RINGS_AT_ONCE]
            stops = np.zeros((len(some), self._instance.size), bool)
            for marks, ring in zip(stops, some, strict=True):
                marks[ring] = True
            nobody = np.zeros(count if self._instance.rules.is_fleet else 0, np.intp)
            yield from self._halving(stops, Service(np.full(count, np.inf), nobody))

    def _halving(self, stops: Marks, best: Service) -> Iterator[Service]:
        """`best` is over the stops seen so far, and `stops` marks each ring's others."""
        common = stops.all(axis=0)
        for stop in np.flatnonzero(common).tolist():
            places, to_stop = self._by_stop.get(stop) or self._walks_to(stop)
            if len(best.stops):
                self._take_over(best, stop, self._everyone[places], to_stop)
            best.walks[places] = np.minimum(best.walks[places], to_stop)
        if len(stops) == 1:
            yield best
            return
        others, half = stops & ~common, len(stops) // 2
        yield from self._halving(others[:half], Service(best.walks.copy(), best.stops.copy()))
        yield from self._halving(others[half:], best)

    def _take_over(self, best: Service, stop: int, places: Nodes, walks: Floats) -> None:
        """Among equals the first stop serves, but a site that is a stop serves itself."""
        now, served_by = best.walks[places], best.stops[places]
        wins_tie = stop < served_by
        if self._instance.places is None:
            wins_tie = (wins_tie & (served_by != places)) | (places == stop)
        best.stops[places[(walks < now) | ((walks == now) & wins_tie)]] = stop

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
