"""A node of the search tree: a set of rings, and a linear program that all of them meet.

The columns are, in order: y, whether a site is a stop; w, the cost of each place at its cheapest
stop; the number of stops; and x, whether a link is used. A row says `row . columns >= side`. The
first rows are the negated costs that a target limits, and the equations follow.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

from ringstar_cli.exact.problem import Marks, Problem, Stops
from ringstar_cli.problem.metrics import Floats

AT_LOW, BASIC = 0, 1  # SCIP's codes
# In a solution of the LP solver: a value under the first is 0, and one within the second of a whole
# number is that number.
ZERO, NEARLY = 1e-9, 1e-6


@dataclass(frozen=True)
class Rows:
    """Some rows, and which of them have the small whole numbers that parity cuts need."""

    matrix: csr_array
    sides: Floats
    is_plain: Marks

    def take(self, keep: Marks) -> "Rows":
        """The marked rows."""
        return Rows(self.matrix[keep], self.sides[keep], self.is_plain[keep])


def stacked(parts: list[Rows]) -> Rows:
    """Several sets of rows as one."""
    return Rows(
        vstack([part.matrix for part in parts], format="csr"),
        np.concatenate([part.sides for part in parts]),
        np.concatenate([part.is_plain for part in parts]),
    )


@dataclass
class Node:
    """Children share their parent's arrays, so only `low` and `high` are changed in place."""

    problem: Problem
    tail: Stops  # of each link
    head: Stops
    low: Floats
    high: Floats
    listed: Marks  # the columns that the LP solver sees; the others wait to be priced in
    rows: Rows
    equations: slice
    lasting: int  # so many rows come before the cuts
    column_basis: NDArray[np.int64]
    row_basis: NDArray[np.int64]
    values: Floats  # the latest solution
    planes: Floats  # a row (weights, bound) says that weights . costs >= bound for every ring
    aim: Floats  # the row of limits that it was last solved for
    is_solved: bool = False  # whether `values` is of that program, with all its rows
    failures: int = 0  # of the LP solver, here and above

    @property
    def w(self) -> slice:
        """The columns of the places."""
        return slice(self.problem.size, self.problem.size + self.problem.places)

    @property
    def count(self) -> int:
        """The column of the number of stops."""
        return self.problem.size + self.problem.places

    @property
    def x(self) -> slice:
        """The columns of the links."""
        return slice(self.count + 1, None)

    @property
    def y(self) -> slice:
        """The columns of the sites."""
        return slice(self.problem.size)

    def child(self) -> "Node":
        """A copy whose bounds may be narrowed."""
        return replace(self, low=self.low.copy(), high=self.high.copy(), is_solved=False)

    def add(self, rows: Rows) -> None:
        """Add cuts."""
        self.rows, self.is_solved = stacked([self.rows, rows]), False
        self.row_basis = np.append(self.row_basis, np.full(len(rows.sides), BASIC))

    def insist(self, rows: Rows) -> None:
        """Add rows that are never dropped."""
        is_before = np.arange(len(self.row_basis)) < self.lasting
        self.rows = stacked([self.rows.take(is_before), rows, self.rows.take(~is_before)])
        self.row_basis = np.insert(self.row_basis, self.lasting, [BASIC] * len(rows.sides))
        self.lasting, self.is_solved = self.lasting + len(rows.sides), False

    def drop_slack_cuts(self) -> None:
        """Remove the cuts that the latest solution does not rest on."""
        keep = self.row_basis != BASIC
        keep[: self.lasting] = True
        self.rows, self.row_basis = self.rows.take(keep), self.row_basis[keep]

    def drop_dead_links(self, least_share: float = 0.0) -> None:
        """Remove the links that are ruled out, if they are more than a share of all."""
        keep = (self.high > 0) | (self.column_basis == BASIC)
        keep[: self.x.start] = True
        if 1 - keep[self.x].mean() > least_share:
            self.tail, self.head = self.tail[keep[self.x]], self.head[keep[self.x]]
            self.low, self.high, self.values = self.low[keep], self.high[keep], self.values[keep]
            self.listed, self.column_basis = self.listed[keep], self.column_basis[keep]
            self.rows = replace(self.rows, matrix=self.rows.matrix[:, keep])

    def ring_of(self, used: Marks) -> Stops:
        """The stops met by following the marked links from the depot."""
        onward: dict[int, list[int]] = {}
        for a, b in zip(self.tail[used].tolist(), self.head[used].tolist(), strict=True):
            onward.setdefault(a, []).append(b)
            if not self.problem.is_directed:
                onward.setdefault(b, []).append(a)
        stops = [self.problem.depot]
        while fresh := [stop for stop in onward.get(stops[-1], []) if stop not in stops]:
            stops.append(min(fresh))  # the direction in which fronts store rings
        return np.array(stops)
