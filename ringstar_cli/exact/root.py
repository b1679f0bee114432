"""The first node of a search: all columns, the limited costs and the equations."""

import numpy as np
from scipy.sparse import csr_array, vstack

from ringstar_cli.exact.node import AT_LOW, BASIC, Node, Rows
from ringstar_cli.exact.problem import Problem
from ringstar_cli.problem.metrics import Floats

_STARTING_LINKS = 6  # per site
_FEWEST_STOPS = 3
_SUM_MARGIN = 1e-14  # for the rounding of a weighted sum


def root(problem: Problem, weights: Floats) -> Node | None:
    """All rings of three stops or more, if there can be any. `weights` gives the limited costs."""
    size, link = problem.size, np.where(np.eye(problem.size, dtype=bool), np.inf, problem.link)
    tail, head = np.nonzero(link < np.inf if problem.is_directed else np.triu(link < np.inf))
    if min(len(tail), problem.max_stops) < _FEWEST_STOPS or np.isinf(problem.ranked[:, 0]).any():
        return None
    places, first = slice(size, size + problem.places), size + problem.places + 1
    count = first + len(tail)
    # A stop's cheapest way in is charged to the stop, and the least of those to the number of
    # stops. What is left of nearly tied costs then differs in the leading digits.
    entry = np.nan_to_num(link.min(axis=0), posinf=0)
    paid = entry[head] if problem.is_directed else (entry[tail] + entry[head]) / 2
    costs, low, high = np.zeros((2, count)), np.zeros(count), np.ones(count)
    costs[0, :size], costs[0, first:] = entry + problem.stop_cost, link[tail, head] - paid
    costs[1, places] = 1
    costs[0, first - 1] = costs[0, :size].min()
    costs[0, :size] -= costs[0, first - 1]
    low[problem.fixed] = 1
    low[first - 1], high[first - 1] = _FEWEST_STOPS, min(problem.max_stops, size)
    high[places] = np.max(problem.serve, axis=1, where=problem.serve < np.inf, initial=0)
    sites = csr_array((np.ones(size), (np.arange(size),) * 2), (size, count))
    out, into = (
        csr_array((np.ones(len(end)), (end, np.arange(first, count))), (size, count))
        for end in (tail, head)
    )
    degrees = [out - sites, into - sites] if problem.is_directed else [out + into - 2 * sites]
    stop_count = csr_array(sites.sum(axis=0)[None] - (np.arange(count) == first - 1))
    matrix = vstack([csr_array(-weights @ costs), *degrees, stop_count], format="csr")
    height = matrix.shape[0]
    is_degree = np.isin(np.arange(height), range(len(weights), height - 1))
    rank = np.argsort(np.argsort(link, axis=1), axis=1)
    is_near = np.minimum(rank[tail, head], rank[head, tail]) < _STARTING_LINKS
    at_best_stops = problem.ranked[:, 0].sum()
    least = weights[:, 1] * at_best_stops * (1 - _SUM_MARGIN)
    node = Node(
        problem,
        tail,
        head,
        low,
        high,
        listed=np.append(np.ones(first, bool), is_near),
        rows=Rows(matrix, np.zeros(height), is_degree),
        equations=slice(len(weights), height),
        lasting=height,
        column_basis=np.full(count, AT_LOW),
        row_basis=np.full(height, BASIC),
        values=np.zeros(count),
        planes=np.column_stack([np.eye(len(weights)), least]),
        aim=np.full(len(weights), np.nan),
    )
    if len(twins := problem.candidates.twins):  # at most one of each pair
        either = -(sites[twins[:, 0]] + sites[twins[:, 1]])
        node.insist(Rows(either, -np.ones(len(twins)), np.zeros(len(twins), bool)))
    return node
