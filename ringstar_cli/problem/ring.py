"""One ring, with who is assigned where."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ringstar_cli.errors import plural
from ringstar_cli.problem.assignment import Indexes, assignments_along
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.wording import amount_text, kind_text, length_text, load_text, walk_text

_STOPS_SHOWN = 12


@dataclass(frozen=True, eq=False, repr=False)
class Ring:
    """A solution. Stops and places are 0-based positions in the input."""

    instance: Instance
    ring_cost: float
    assignment_cost: float
    nodes: Indexes  # in travel order, depot first
    served_by: Indexes  # each place's stop; a site on the ring is its own
    served_at: Floats  # each place's assignment cost

    @property
    def stops(self) -> list[str]:
        """The names of the ring's nodes, in order."""
        return [self.instance.labels[node] for node in self.nodes]

    @cached_property
    def walks(self) -> Floats:
        """Each place's walk to its stop, before weighting."""
        return self.instance.walks(np.arange(self.instance.place_count), self.served_by)

    @property
    def mean_walk(self) -> float:
        """The mean over all places, by their weights unless those are all 0."""
        weights = self.instance.weights
        is_weighted = weights is not None and weights.any()
        return float(np.average(self.walks, weights=weights if is_weighted else None))

    @property
    def longest_walk(self) -> float:
        """The longest walk of any place."""
        return float(self.walks.max())

    @property
    def loads(self) -> Floats:
        """For each stop in order, the weight of the places that it serves, or their number."""
        loads = np.bincount(self.served_by, self.instance.weights, self.instance.size)
        return loads[self.nodes].astype(float)

    def __repr__(self) -> str:
        calls = zip(self.stops[:_STOPS_SHOWN], self.loads, strict=False)
        shown = [f"{name} ({load_text(load)})" for name, load in calls]
        if len(self.nodes) > _STOPS_SHOWN:
            shown.append("...")
        return f"{ring_title(self)}, {walks_text(self)}\nStops and loads: {' → '.join(shown)}"


def ring_of(instance: Instance, front: Front, row: int) -> Ring:
    """One row of a front."""
    [(nodes, served_by)] = assignments_along(instance, [front.ring(row)])
    served_at = instance.assignment_costs(np.arange(instance.place_count), served_by)
    ring_cost, assignment_cost = front.points[row].tolist()
    return Ring(instance, ring_cost, assignment_cost, nodes, served_by, served_at)


def ring_title(ring: Ring, separator: str = ", ") -> str:
    """A ring's size and its two costs."""
    length = f"{kind_text(ring.instance)} {length_text(ring.instance, ring.ring_cost)}"
    assignment = f"assignment {amount_text(ring.assignment_cost)}"
    return f"{plural(len(ring.nodes), 'stop')}, {length}{separator}{assignment}"


def walks_text(ring: Ring) -> str:
    """A ring's mean and longest walk."""
    mean, longest = (walk_text(ring.instance, each) for each in (ring.mean_walk, ring.longest_walk))
    return f"mean walk {mean}, longest {longest}"
