"""One ring, with who is assigned where."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats


@dataclass(frozen=True, eq=False)
class Ring:
    """A solution. Nodes are 0-based positions in the input."""

    instance: Instance
    ring_cost: float
    assignment_cost: float
    nodes: NDArray[np.intp] = field(repr=False)  # in order, depot first
    served_by: NDArray[np.intp] = field(repr=False)  # each node's stop; a stop serves itself
    served_at: Floats = field(repr=False)  # each node's assignment cost

    @property
    def stops(self) -> list[str]:
        """The names of the ring's nodes, in order."""
        return [self.instance.labels[node] for node in self.nodes]


def ring_of(instance: Instance, front: Front, row: int) -> Ring:
    """One row of a front."""
    return assigned(instance, front.ring(row), *front.points[row])


def assigned(
    instance: Instance, nodes: NDArray[np.intp], ring_cost: float, assignment_cost: float
) -> Ring:
    """Assign each node to its cheapest stop; among equals, to the first along the ring."""
    everyone, unweighted = np.arange(instance.size), replace(instance, weights=None)
    served_by = everyone.copy()
    others = np.setdiff1d(everyone, nodes)
    for part in np.array_split(others, 1 + len(others) * len(nodes) // 1_000_000):
        # Without weights, so that a site of weight 0 goes to its nearest stop too.
        served_by[part] = nodes[
            unweighted.assignment_costs(part[:, None], nodes[None, :]).argmin(axis=1)
        ]
    served_at = instance.assignment_costs(everyone, served_by)
    return Ring(instance, float(ring_cost), float(assignment_cost), nodes, served_by, served_at)
