"""Sending every place to its nearest stop."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.links import Links, Nodes
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.reach import MAX_WALKS, in_space, is_spatial, reach

Indexes = NDArray[np.intp]

UNSERVED = -1


def assignments_along(
    instance: Instance, rings: Iterable[Indexes]
) -> Iterator[tuple[Indexes, Indexes]]:
    """Each ring with every place's nearest stop, or UNSERVED; among equals, the first in the input.

    Neighbouring rings share most stops, so each assignment is mended from the one before.
    """
    nearest, previous = _Nearest(instance), np.zeros(0, np.intp)
    for ring in rings:
        stops = np.unique(ring)
        is_orphan = ~np.isin(nearest.stop, stops, kind="table") & (nearest.stop != UNSERVED)
        nearest.stop[is_orphan], nearest.walk[is_orphan] = UNSERVED, np.inf
        is_open = np.ones(instance.place_count, bool)
        if instance.places is None:  # a stop serves itself; at a walk of -1, no other can take it
            is_open[ring], nearest.stop[ring], nearest.walk[ring] = False, ring, -1.0
        joined, previous = np.setdiff1d(stops, previous, assume_unique=True), stops
        nearest.offer(np.flatnonzero(is_open & is_orphan), stops)
        nearest.offer(np.flatnonzero(is_open & ~is_orphan), joined)
        yield ring, nearest.stop.copy()


def walks_to(instance: Instance, served_by: Indexes) -> Floats:
    """Each place's walk to its stop; `inf` for one that has none."""
    walks = instance.walks(np.arange(instance.place_count), served_by)
    return np.where(served_by == UNSERVED, np.inf, walks)


def _all_walks(instance: Instance) -> Links | None:
    """Every walk as a list, if many are missing. People walk beyond the cover, too."""
    if instance.rules.serves_all:
        return reach(instance) if instance.lacks_walks else None
    matrix = instance.assignment_matrix
    return matrix if isinstance(matrix, Links) and instance.places is not None else None


class _Nearest:
    """Every place's nearest stop among those offered to it."""

    def __init__(self, instance: Instance) -> None:
        self._instance, count = instance, instance.place_count
        self.stop, self.walk = np.full(count, UNSERVED), np.full(count, np.inf)
        is_large = count * instance.size > 1_000_000
        self._links = _all_walks(instance) if is_large else None
        self._is_spatial = is_spatial(instance) and count * instance.size > MAX_WALKS
        self._keeps_columns = instance.places is not None and count * instance.size <= MAX_WALKS
        self._columns: dict[int, Floats] = {}

    def offer(self, places: Indexes, stops: Indexes) -> None:
        """Let some places move to the nearest of some stops, which come in rising order."""
        if len(places) == 0 or len(stops) == 0:
            return
        if self._links is not None:
            self._offer_listed(self._links, places, stops)
            return
        if self._is_spatial and len(stops) > 2:
            places = self._offer_by_tree(places, stops)
        if self._keeps_columns and len(places) > max(2000, len(self.walk) / 8):
            self._offer_to_all(stops)
            return
        for part in np.array_split(places, 1 + len(places) * len(stops) // 1_000_000):
            walks = self._instance.walks(part[:, None], stops[None, :])
            self._take(part, stops[walks.argmin(axis=1)], walks.min(axis=1))

    def _offer_by_tree(self, places: Indexes, stops: Indexes) -> Indexes:
        """Returns the places whose two nearest stops are too alike for a tree to choose."""
        from scipy.spatial import KDTree

        sites, points = in_space(self._instance)
        distances, found = KDTree(sites[stops]).query(points[places], k=2)
        is_clear = distances[:, 1] - distances[:, 0] > 1e-9 * (1 + distances[:, 1])
        clear, nearest = places[is_clear], stops[found[is_clear, 0]]
        self._take(clear, nearest, self._instance.walks(clear, nearest))
        return places[~is_clear]

    def _offer_to_all(self, stops: Indexes) -> None:
        """A whole column that was kept is read many times faster than a part is gathered."""
        for stop in stops.tolist():
            if stop not in self._columns:
                self._columns[stop] = self._instance.walks(
                    np.arange(len(self.walk)), np.array([stop])
                )
            near = np.flatnonzero(self._columns[stop] <= self.walk)
            self._take(near, np.full(len(near), stop), self._columns[stop][near])

    def _offer_listed(self, links: Links, places: Indexes, stops: Indexes) -> None:
        is_offered = np.zeros(links.shape[1], bool)
        is_offered[stops] = True
        if len(stops) * links.shape[0] < len(places) * links.shape[1]:
            pairs = links.pairs_at(stops)
        else:
            pairs = links.pairs_of(places)
            pairs = pairs[is_offered[links.columns[pairs]]]
        pairs = pairs[np.lexsort((links.costs[pairs], links.rows[pairs]))]
        best = pairs[np.diff(links.rows[pairs], prepend=-1) > 0]
        self._take(links.rows[best], links.columns[best], links.costs[best])

    def _take(self, places: Nodes, stops: Nodes, walks: Floats) -> None:
        now = self.walk[places]
        wins = (walks < now) | ((walks == now) & (stops < self.stop[places]))
        self.walk[places[wins]], self.stop[places[wins]] = walks[wins], stops[wins]
