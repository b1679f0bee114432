"""A Ring Star instance, in the user's units."""

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.errors import InputError, unknown
from ringstar_cli.problem.metrics import METRICS, Floats, tsplib_degrees

Nodes = NDArray[np.integer[Any]]


@dataclass(frozen=True, eq=False)
class Instance:
    """Sites, a depot and two costs. Nodes are 0-based positions in the input.

    Ring costs come from `ring_matrix`, or else from `coordinates` under `metric`. Assignment
    costs come from `assignment_matrix`, or else equal the ring costs, times the assigned node's
    weight. Under the metric `great_circle`, coordinates are (longitude, latitude).
    """

    name: str
    labels: tuple[str, ...] = field(repr=False)
    depot: int = 0
    metric: str = "euclidean"
    coordinates: Floats | None = field(default=None, repr=False)
    weights: Floats | None = field(default=None, repr=False)
    ring_matrix: Floats | None = field(default=None, repr=False)
    assignment_matrix: Floats | None = field(default=None, repr=False)

    @property
    def size(self) -> int:
        """The number of nodes."""
        return len(self.labels)

    @property
    def geographic(self) -> bool:
        """Whether `positions` are longitudes and latitudes."""
        return self.coordinates is not None and self.metric in ("great_circle", "GEO")

    @property
    def unit(self) -> str:
        """The unit of ring costs, where it is known."""
        return "km" if self.geographic and self.ring_matrix is None else ""

    @property
    def positions(self) -> Floats | None:
        """Where the sites are: (x, y), or (longitude, latitude) in decimal degrees."""
        if self.coordinates is None:
            return None
        if self.metric == "GEO":
            return tsplib_degrees(self.coordinates[:, ::-1])
        return self.coordinates[:, :2]

    def ring_costs(self, a: Nodes, b: Nodes) -> Floats:
        """The cost of each edge (a, b); the two arrays broadcast."""
        if self.ring_matrix is not None:
            costs = self.ring_matrix[a, b]
        else:
            assert self.coordinates is not None
            costs = METRICS[self.metric](self.coordinates[a], self.coordinates[b])
        return np.where(a == b, 0.0, costs)

    def assignment_costs(self, assigned: Nodes, stop: Nodes) -> Floats:
        """The cost of assigning each node to a ring node; the two arrays broadcast."""
        if self.assignment_matrix is None:
            costs = self.ring_costs(assigned, stop)
        else:
            costs = np.where(assigned == stop, 0.0, self.assignment_matrix[assigned, stop])
        return costs if self.weights is None else costs * self.weights[assigned]

    def with_depot(self, depot: str | int) -> "Instance":
        """This instance with another depot: a site's name, or else its number counted from 1."""
        wanted = " ".join(str(depot).split())
        if isinstance(depot, str):
            if wanted in self.labels:
                return replace(self, depot=self.labels.index(wanted))
            alike = [
                i for i, name in enumerate(self.labels) if name.casefold() == wanted.casefold()
            ]
            if len(alike) == 1:
                return replace(self, depot=alike[0])
        if not wanted.removeprefix("-").isdecimal():
            raise unknown("depot", wanted, self.labels, where=self.name)
        if len(wanted) > 9 or not 1 <= int(wanted) <= self.size:
            raise InputError(f"{self.name}: there is no depot {wanted}; use 1 to {self.size}.")
        return replace(self, depot=int(wanted) - 1)

    @cached_property
    def checksum(self) -> str:
        """A digest of all that decides the costs; names play no part."""
        digest = hashlib.sha256(f"{self.size} {self.depot}".encode())
        parts = [self.ring_matrix, self.assignment_matrix, self.weights]
        if self.ring_matrix is None:
            digest.update(self.metric.encode())
            parts.append(self.coordinates)
        for part in parts:
            digest.update(b"-" if part is None else np.ascontiguousarray(part, "<f8").tobytes())
        return digest.hexdigest()


def numbered(size: int) -> tuple[str, ...]:
    """Labels for nodes that have no names."""
    return tuple(str(node + 1) for node in range(size))
