"""A Ring Star instance, in the user's units."""

import hashlib
import json
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ringstar_cli.problem.directions import Directions
from ringstar_cli.problem.links import Links
from ringstar_cli.problem.links import Nodes as Nodes
from ringstar_cli.problem.metrics import (
    METRICS,
    TSPLIB_METRICS,
    UNROUNDED,
    Floats,
    tsplib_degrees,
)
from ringstar_cli.problem.naming import Aliases, Directory
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.present import PresentLoop
from ringstar_cli.problem.rules import Rules
from ringstar_cli.problem.streets import StreetMap

_ROUNDING = 1e-13  # relative; below the last digit that is reported


@dataclass(frozen=True, eq=False)
class Instance:
    """Sites that may be stops, places to serve, two costs and rules. All count from 0.

    Ring costs come from `ring_matrix` (row = from), or else from `coordinates` under `metric`.
    Without `places`, the sites are the places. Walks come from `assignment_matrix` (places x
    stops); or else they are straight lines from the places, or the ring costs between the sites.
    A place's assignment cost is its weight times its walk's cost. `inf` is a missing link.
    Under the metric `great_circle`, coordinates are (longitude, latitude).
    """

    name: str
    labels: tuple[str, ...] = field(repr=False)
    depot: int = 0
    metric: str = "euclidean"
    coordinates: Floats | None = field(default=None, repr=False)
    weights: Floats | None = field(default=None, repr=False)
    ring_matrix: Floats | None = field(default=None, repr=False)
    assignment_matrix: Floats | Links | None = field(default=None, repr=False)
    places: Places | None = field(default=None, repr=False)
    rules: Rules = field(default=Rules(), repr=False)
    matrix_units: tuple[str, str] = field(default=("", ""), repr=False)  # of the two, if known
    streets: StreetMap | None = field(default=None, repr=False)  # for drawing only
    aliases: Aliases = field(default=Aliases(), repr=False)  # such as the sites' ids
    # With these, `ring_matrix` has only the least that each leg can cost.
    directions: Directions | None = field(default=None, repr=False)
    present: PresentLoop | None = field(default=None, repr=False)  # stored with a run's record

    @property
    def size(self) -> int:
        """The number of sites."""
        return len(self.labels)

    @property
    def place_labels(self) -> tuple[str, ...]:
        """The names of the places to serve."""
        return self.labels if self.places is None else self.places.labels

    @property
    def place_count(self) -> int:
        """The number of places to serve."""
        return len(self.place_labels)

    @property
    def geographic(self) -> bool:
        """Whether `positions` are longitudes and latitudes."""
        return self.coordinates is not None and self.metric.startswith(("great_circle", "GEO"))

    @property
    def unit(self) -> str:
        """The unit of ring costs, where it is known."""
        return self._straight_unit if self.ring_matrix is None else self.matrix_units[0]

    @property
    def walk_unit(self) -> str:
        """The unit of walks, where it is known."""
        if self.assignment_matrix is not None:
            return self.matrix_units[1]
        return self.unit if self.places is None else self._straight_unit

    @property
    def _straight_unit(self) -> str:
        return "km" if self.geographic else ""

    @property
    def positions(self) -> Floats | None:
        """Where the sites are: (x, y), or (longitude, latitude) in decimal degrees."""
        return self._positions(self.coordinates)

    @property
    def place_positions(self) -> Floats | None:
        """Where the places are, likewise."""
        return self._positions((self.places or self).coordinates)

    def _positions(self, coordinates: Floats | None) -> Floats | None:
        if coordinates is None:
            return None
        is_tsplib_geo = self.metric.startswith("GEO")
        return tsplib_degrees(coordinates[:, ::-1]) if is_tsplib_geo else coordinates[:, :2]

    @property
    def distances(self) -> str | None:
        """Whether a TSPLIB file's distances are "tsplib" or "unrounded"; None for other costs."""
        if self.ring_matrix is None and self.metric.endswith(UNROUNDED):
            return "unrounded"
        return "tsplib" if self.ring_matrix is None and self.metric in TSPLIB_METRICS else None

    def unrounded(self) -> "Instance":
        """This instance without TSPLIB's rounding, if it has that."""
        return replace(self, metric=self.metric + UNROUNDED) if self.distances == "tsplib" else self

    def ring_costs(self, a: Nodes, b: Nodes) -> Floats:
        """The cost of going from each a to its b, without stop costs; the two arrays broadcast."""
        if self.ring_matrix is not None:
            costs = self.ring_matrix[a, b]
        else:
            assert self.coordinates is not None
            costs = METRICS[self.metric](self.coordinates[a], self.coordinates[b])
        return np.where(a == b, 0.0, costs)

    def with_slack(self, limit: float) -> float:
        """A limit on the walks, with room for rounding: 0.4 - 0.1 comes out above 0.3."""
        limit *= 1 + _ROUNDING
        if self.coordinates is None or not self.has_straight_walks:
            return limit
        return limit + 2 * float(np.spacing(np.abs(self.coordinates).max()))

    @cached_property
    def walk_limit(self) -> float | None:
        """The longest walk."""
        return None if self.rules.max_walk is None else self.with_slack(self.rules.max_walk)

    @cached_property
    def cover_limit(self) -> float | None:
        """The longest walk of a place that is covered."""
        return None if self.rules.cover is None else self.with_slack(self.rules.cover)

    @property
    def has_straight_walks(self) -> bool:
        """Whether the walks come from the coordinates."""
        has_ring_walks = self.places is None and self.ring_matrix is not None
        return self.assignment_matrix is None and not has_ring_walks

    def walks(self, place: Nodes, stop: Nodes) -> Floats:
        """Each place's walk to a stop, `inf` if it has none within the limit; arrays broadcast."""
        if self.assignment_matrix is not None:
            walks = self.assignment_matrix[place, stop]
            walks = np.where(place == stop, 0.0, walks) if self.places is None else walks
        elif self.places is None:
            walks = self.ring_costs(place, stop)
        else:
            assert self.coordinates is not None and self.places.coordinates is not None
            walks = METRICS[self.metric](self.places.coordinates[place], self.coordinates[stop])
        limit = self.walk_limit
        return walks if limit is None else np.where(walks <= limit, walks, np.inf)

    def walk_costs(self, walks: Floats) -> Floats:
        """What walks cost before weighting: their length, or 1 for a place that is not covered."""
        if self.cover_limit is None:
            return walks
        costs = (walks > self.cover_limit).astype(float)
        return np.where(np.isinf(walks), np.inf, costs) if self.rules.serves_all else costs

    def assignment_costs(self, assigned: Nodes, stop: Nodes) -> Floats:
        """The walks' costs times the weights. A missing link stays `inf` at a weight of 0."""
        return self.weighted(assigned, self.walk_costs(self.walks(assigned, stop)))

    def weighted(self, places: Nodes, costs: Floats) -> Floats:
        """Some places' costs times their weights."""
        if self.weights is None:
            return costs
        return np.multiply(costs, self.weights[places], out=np.array(costs), where=costs < np.inf)

    @cached_property
    def stop_costs(self) -> Floats:
        """What each site adds to the ring cost as a stop."""
        given = 0.0 if self.rules.stop_costs is None else self.rules.stop_costs
        return np.where(np.arange(self.size) == self.depot, 0.0, given)

    @cached_property
    def fixed_stops(self) -> NDArray[np.intp]:
        """The stops of every ring: the depot first, the required ones, and a terminus last."""
        end = [] if self.rules.terminus is None else [self.rules.terminus]
        between = sorted(set(self.rules.required) - {self.depot, *end})
        return np.array([self.depot, *between, *end], np.intp)

    @cached_property
    def most_routes(self) -> int:
        """More routes than this are not allowed, or can be of no use."""
        rules = self.rules
        if rules.share_stops or rules.terminus is not None:
            return rules.most_vehicles
        return min(rules.most_vehicles, self.size)

    @cached_property
    def has_whole_weights(self) -> bool:
        """Whether the weights are people, none of whom can be divided between two vehicles."""
        return self.weights is None or bool(np.all(self.weights % 1 == 0))

    @cached_property
    def is_one_way(self) -> bool:
        """Whether some ring cost differs from the way back."""
        matrix = self.ring_matrix
        return matrix is not None and not np.array_equal(matrix, matrix.T)

    @cached_property
    def lacks_ring_links(self) -> bool:
        """Whether some site cannot follow another."""
        return self.ring_matrix is not None and bool(np.isinf(self.ring_matrix).any())

    @cached_property
    def lacks_walks(self) -> bool:
        """Whether there may be a place that cannot use every stop."""
        matrix = self.assignment_matrix
        if self.rules.longest_useful_walk is not None or isinstance(matrix, Links):
            return True
        if matrix is None:
            return self.places is None and self.lacks_ring_links
        return bool(np.isinf(matrix).any())

    def beyond_textbook(self) -> list[str]:
        """What this instance has that the textbook problem has not, in words."""
        has = {
            "one-way ring costs": self.is_one_way or self.directions is not None,
            "places apart from the stops": self.places is not None,
            "missing links": self.lacks_ring_links
            or (self.lacks_walks and self.rules.longest_useful_walk is None),
        }
        return [name for name in has if has[name]] + self.rules.in_words()

    @cached_property
    def directory(self) -> Directory:
        """Finds the sites that a user names."""
        return Directory(self.name, self.labels, self.aliases)

    def site(self, name: str | int, role: str) -> int:
        """The site that a user means: by its name, its id, or else its number counted from 1."""
        return self.directory.sites([name], role)[0]

    def with_depot(self, depot: str | int) -> "Instance":
        """This instance with another depot."""
        return replace(self, depot=self.site(depot, "depot"))

    @cached_property
    def checksum(self) -> str:
        """A digest of all that decides the costs and the rules; names play no part."""
        digest = hashlib.sha256(f"{self.size} {self.depot}".encode())
        walks = self.assignment_matrix
        listed = [walks.rows, walks.columns, walks.costs] if isinstance(walks, Links) else [walks]
        parts: list[ArrayLike | None] = [self.ring_matrix, *listed, self.weights]
        straight_walks = self.places is not None and walks is None
        if self.ring_matrix is None or straight_walks:
            digest.update(self.metric.encode())
            parts.append(self.coordinates)
        if self.places is not None:
            digest.update(f"{self.place_count} places".encode())
            parts.append(self.places.coordinates if straight_walks else None)
        if self.directions is not None:
            parts += [self.directions.two_way, self.directions.costs]
        for part in parts:
            digest.update(b"-" if part is None else np.ascontiguousarray(part, "<f8").tobytes())
        if rules := self.rules.given():
            digest.update(json.dumps(rules).encode())
        return digest.hexdigest()


def numbered(size: int) -> tuple[str, ...]:
    """Labels for sites or places that have no names."""
    return tuple(str(node + 1) for node in range(size))
