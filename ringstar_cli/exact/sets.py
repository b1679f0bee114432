"""The sets of sites that a node's latest solution enters too seldom."""

from dataclasses import dataclass

import numpy as np

from ringstar_cli.exact.flows import grow_sets, network_of
from ringstar_cli.exact.node import ZERO, Node
from ringstar_cli.exact.problem import Stops
from ringstar_cli.kernels.runtime.compiler import announcing_compilation
from ringstar_cli.problem.metrics import Floats


@dataclass(frozen=True)
class Sets:
    """For each row, the minimum cuts around ever more of its stops: see `grow_sets`."""

    costs: Floats
    joined: Floats
    visited: Floats


def sets_of_places(node: Node) -> Sets:
    """The cuts around each place's cheapest stops. Costs beyond its upper bound are infinite."""
    problem = node.problem
    usable = problem.ranked <= node.high[node.w, None]
    width = usable.sum(axis=1).max()
    nearest = problem.nearest[:, :width]
    stops = np.where(node.high[nearest] > 0, nearest, -1)
    return grown_sets(node, stops, np.where(usable[:, :width], problem.ranked[:, :width], np.inf))


def grown_sets(node: Node, stops: Stops, costs: Floats) -> Sets:
    """The cuts around the stops of each row."""
    problem = node.problem
    network = network_of(problem.size, problem.depot, node.tail, node.head, node.values[node.x])
    joined, visited = np.full((len(stops), problem.size), np.inf), np.ones(costs.shape)
    grow_sets(network, np.ascontiguousarray(stops), np.ascontiguousarray(costs), joined, visited)
    # An unused site joins with the nearest used one. The cut stays as violated, and the next
    # solution cannot slip around it so cheaply.
    is_used = node.values[node.y] > ZERO
    used = np.flatnonzero(is_used)
    anchors = np.where(is_used, np.arange(problem.size), used[problem.link[:, used].argmin(axis=1)])
    return Sets(costs, np.minimum(joined, joined[:, anchors]), visited)


def compile_flows() -> None:
    """Compile the minimum cuts now, so that no time limit pays for it."""
    network = network_of(2, 0, np.array([0]), np.array([1]), np.ones(1))
    with announcing_compilation():
        grow_sets(network, np.ones((1, 1), int), np.ones((1, 1)), np.ones((1, 2)), np.ones((1, 1)))
