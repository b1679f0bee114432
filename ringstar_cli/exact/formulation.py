"""The variables and rows of the integer program, as arrays that no solver owns."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.exact.problem import Goal, Problem, Stops, loosened
from ringstar_cli.exact.separation import Cut, Link
from ringstar_cli.problem.metrics import Floats

_ABSENT = -1
Indexes = NDArray[np.intp]


class Row(NamedTuple):
    """low <= coefficients . variables[columns] <= high; None is no limit."""

    columns: Indexes
    coefficients: Floats
    low: float | None
    high: float | None


class Formulation:
    """Columns for the edges, then the assignments, that a ring within the goal's bounds can use.

    `usable` may rule out more of them: it is a mask for the edges and one for the assignments.
    """

    def __init__(
        self,
        problem: Problem,
        goal: Goal,
        usable: tuple[NDArray[np.bool_], NDArray[np.bool_]] | None = None,
    ) -> None:
        self.problem, self.goal = problem, goal
        edges, assignments = usable or _within_reach(problem, goal)
        self.edges, self.assignments = np.nonzero(np.triu(edges, 1)), np.nonzero(assignments)
        self.edge_count = len(self.edges[0])
        self.count = self.edge_count + len(self.assignments[0])
        self.x, self.z = np.full((2, problem.size, problem.size), _ABSENT)
        self.x[self.edges] = self.x[self.edges[::-1]] = np.arange(self.edge_count)
        self.z[self.assignments] = np.arange(self.edge_count, self.count)
        self.costs = np.zeros((2, self.count))
        self.costs[0, : self.edge_count] = problem.edge[self.edges]
        self.costs[1, self.edge_count :] = problem.serve[self.assignments]
        self.objective: Floats = np.array(goal.weights) @ self.costs

    def matrices(self, values: Floats) -> tuple[Floats, Floats]:
        """A solution as the matrices x and z."""
        padded = np.append(np.clip(values, 0, 1), 0.0)  # which `_ABSENT` picks
        return padded[self.x], padded[self.z]

    def rows(self) -> list[Row]:
        """Degrees, assignments and bounds."""
        rows = []
        for node in range(self.problem.size):
            rows.append(_row([(self.x[node], 1), (self.z[node, [node]], -2)], 0, 0))
            rows.append(_row([(self.z[node], 1)], 1, 1))
        for costs, bound in zip(self.costs, self.goal.bounds, strict=True):
            if bound < np.inf:
                rows.append(Row(np.flatnonzero(costs), costs[costs != 0], None, bound))
        return rows

    def cut_row(self, cut: Cut) -> Row:
        """A cut, in the sparsest of its equivalent forms."""
        x, z, stops = self.x, self.z, self.z.diagonal()
        if isinstance(cut, Link):
            node, stop = cut
            return _row(
                [(np.array([x[node, stop], z[node, stop]]), 1), (stops[[stop]], -1)], None, 0
            )
        inside = np.zeros(len(x), dtype=bool)
        inside[list(cut.inside)] = True
        served = z[cut.node, inside]
        # By the degree equations, the edges across a cut follow from those within either side.
        side = inside if 2 * inside.sum() <= len(x) else ~inside
        within, across = (
            x[np.ix_(side, side)][np.triu_indices(side.sum(), 1)],
            x[np.ix_(side, ~side)].ravel(),
        )
        if np.count_nonzero(across >= 0) < np.count_nonzero(within >= 0) + side.sum():
            return _row([(across, -0.5), (served, 1)], None, 0)
        return _row([(within, 1), (stops[side], -1), (served, 1)], None, 0)

    def exclusion_row(self, stops: Stops, whole_set: bool) -> Row:
        """A row that cuts off one ring, or every ring on the same stops."""
        if whole_set:
            others = np.delete(self.z.diagonal(), stops)
            return _row([(self.z[stops, stops], 1), (others, -1)], None, len(stops) - 1)
        return _row([(self.x[stops, np.roll(stops, 1)], 1)], None, len(stops) - 1)

    def conflicts(self) -> list[Row]:
        """Sets of nodes of which a ring within the bound can visit only one."""
        paths, depot = self.problem.paths, self.problem.depot
        present = self.z.diagonal() != _ABSENT
        apart = (
            (paths[depot][:, None] + paths + paths[depot] > loosened(self.goal.bounds[0]))
            & present
            & present[:, None]
        )
        rows: list[Row] = []
        uncovered = apart.copy()
        while uncovered.any() and len(rows) < 4 * len(paths):
            members = [int(uncovered.sum(axis=1).argmax())]
            while (rivals := apart[members].all(axis=0)).any():
                members.append(int((rivals * (1 + uncovered[members].sum(axis=0))).argmax()))
            uncovered[np.ix_(members, members)] = False
            rows.append(_row([(self.z[members, members], 1)], None, 1))
        return rows


def _within_reach(problem: Problem, goal: Goal) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    away, serve = problem.paths[problem.depot], problem.serve
    edges = away[:, None] + problem.edge + away <= loosened(goal.bounds[0])
    # The depot is always there, so no node needs a stop that costs as much.
    assignments = (serve < serve[:, [problem.depot]]) & (serve <= loosened(goal.bounds[1]))
    assignments[:, problem.depot] = True
    assignments[problem.depot] = False
    np.fill_diagonal(assignments, True)
    return edges, assignments & (2 * away <= loosened(goal.bounds[0]))


def _row(terms: list[tuple[Indexes, float]], low: float | None, high: float | None) -> Row:
    """A row from groups of columns; absent columns are dropped and repeated ones added up."""
    columns = np.concatenate([group for group, _ in terms])
    factors = np.repeat([float(factor) for _, factor in terms], [len(group) for group, _ in terms])
    unique, inverse = np.unique(columns, return_inverse=True)
    sums = np.bincount(inverse, factors, len(unique))
    keep = (unique != _ABSENT) & (sums != 0)
    return Row(unique[keep], sums[keep], low, high)
