"""What follows from a node's bounds by reasoning in whole numbers."""

import numpy as np

from ringstar_cli.exact.node import Node
from ringstar_cli.exact.problem import Marks
from ringstar_cli.exact.target import Target


def propagate(node: Node) -> bool:
    """Narrow the bounds of stops, places and links by each other. False if no ring is left."""
    serve, low, high = node.problem.serve, node.low, node.high
    is_forced, is_open = low[node.x] > 0, high[node.x] > 0
    low[node.tail[is_forced]] = low[node.head[is_forced]] = 1
    ends = np.concatenate([node.tail[is_open], node.head[is_open]])
    high[node.y] *= np.bincount(ends, minlength=node.problem.size) >= 2
    high[node.y] *= ~(serve < low[node.w, None]).any(axis=0)
    high[node.x] *= high[node.tail] * high[node.head]
    low[node.count] = max(low[node.count], low[node.y].sum())
    high[node.count] = min(high[node.count], high[node.y].sum())
    if np.any(low > high):
        return False
    usable = serve[:, high[node.y] > 0]
    low[node.w] = usable.min(axis=1)
    top = np.minimum(high[node.w], serve[:, low[node.y] > 0].min(axis=1))
    high[node.w] = np.max(usable, axis=1, where=usable <= top[:, None], initial=-1)
    return bool(np.all(low <= high))


def must_visit(node: Node, sites: Marks, longest: float) -> None:
    """Rule out the links that no ring through one of the sites can use within a ring cost."""
    problem, tail, head = node.problem, node.tail, node.head
    away, home = problem.paths[problem.depot], problem.paths[:, problem.depot]
    sites = sites & (node.high[node.y] > 0)
    before = np.min(away[sites, None] + problem.paths[sites], axis=0, initial=np.inf)
    after = np.min(problem.paths[:, sites] + home[sites], axis=1, initial=np.inf)
    around = np.minimum(before[tail] + home[head], away[tail] + after[head])
    node.high[node.x] *= around + problem.link[tail, head] + problem.stop_cost[head] <= longest


def longest_ring(target: Target) -> float:
    """No wanted ring costs more."""
    is_ring_cost = np.array_equal(target.weights[0], [1, 0])
    return (
        float(target.limits[:, 0].max(initial=0)) if is_ring_cost else target.problem.grains[0].most
    )
