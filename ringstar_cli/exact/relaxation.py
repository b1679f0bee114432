"""The linear relaxation, solved with few columns at a time.

Its bound and reduced costs rule out most variables before branch-and-cut sees them. The bound is
computed from the duals alone, so it holds whether or not the program was solved to the end.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np
import pyscipopt
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

from ringstar_cli.exact.formulation import Formulation, Row
from ringstar_cli.exact.problem import loosened
from ringstar_cli.exact.separation import Cut, haze_of, violated_cuts
from ringstar_cli.problem.metrics import Floats

_STARTING_NEIGHBOURS = 6
_STALLED_ROUNDS = 12
_IDLE_ROUNDS = 2
_STEEPEST_EDGE = 4  # SCIP_PRICING_STEEP: several times fewer pivots on these programs


@dataclass(frozen=True)
class Relaxed:
    """No solution is under `bound`, nor under `bound` plus the reduced cost of a column it uses."""

    bound: float
    reduced_costs: Floats
    cuts: list[Cut]  # those that hold the bound up

    def usable(
        self, model: Formulation, limit: float
    ) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """The edges and assignments that a solution of at most `limit` can use."""
        keep = self.bound + np.maximum(self.reduced_costs, 0) <= loosened(limit)
        x, z = model.matrices(keep.astype(float))
        return x > 0, (z > 0) & (z.diagonal() > 0)


class Relaxation:
    """A linear program that grows by violated cuts and by columns of negative reduced cost."""

    def __init__(self, model: Formulation, limit: float) -> None:
        self._model, self._limit = model, limit
        self._haze = haze_of(model.problem.edge)
        self._lp = pyscipopt.LP()
        self._lp.setIntParam(pyscipopt.SCIP_LPPARAM.PRICING, _STEEPEST_EDGE)
        self._matrix = csr_array((0, model.count))
        self._limits = np.zeros(0)
        self._cuts: list[Cut] = []
        self._idle = np.zeros(0)  # per cut: the rounds for which it has been slack
        self._columns = np.zeros(0, np.intp)
        rows = model.rows()
        self._is_equation = np.array([row.low is not None for row in rows])
        rows += model.conflicts()
        self._fixed = len(rows)
        self._add_rows(rows)
        # Costly columns that let every equation and bound be met keep the program feasible.
        for at, row in enumerate(rows[: len(self._is_equation)]):
            scale = max(np.abs(row.coefficients).max(initial=1), 1)
            for sign in (1, -1) if row.low is not None else (-1,):
                self._lp.addCol(
                    [(at, sign * scale)], obj=10 * (abs(limit) + 1), ub=self._lp.infinity()
                )
        self._artificial = self._lp.ncols()
        self._add_columns(self._starting_columns())

    def _starting_columns(self) -> NDArray[np.intp]:
        model, problem = self._model, self._model.problem
        near = [
            np.take_along_axis(
                columns, np.argsort(costs, axis=1)[:, : _STARTING_NEIGHBOURS + 1], axis=1
            ).ravel()
            for columns, costs in ((model.x, problem.edge), (model.z, problem.serve))
        ]
        columns = np.unique(np.concatenate([*near, model.z.diagonal(), model.z[:, problem.depot]]))
        return columns[columns >= 0]

    def _add_rows(self, rows: list[Row]) -> None:
        if not rows:
            return
        starts = np.cumsum([0, *(len(row.columns) for row in rows)])
        parts = (
            np.concatenate([row.coefficients for row in rows]),
            np.concatenate([row.columns for row in rows]),
        )
        block = csr_array((*parts, starts), shape=(len(rows), self._model.count))
        self._matrix = vstack([self._matrix, block], format="csr")
        self._limits = np.append(self._limits, [row.high for row in rows])
        lows = [-self._lp.infinity() if row.low is None else row.low for row in rows]
        offset = self._lp.ncols() - len(self._columns)
        self._lp.addRows(
            _entries(block[:, self._columns], offset), lows, [row.high for row in rows]
        )

    def _add_columns(self, columns: NDArray[np.intp]) -> None:
        entries = _entries(self._matrix[:, columns].T.tocsr(), 0)
        self._lp.addCols(
            entries,
            self._model.objective[columns].tolist(),
            [0.0] * len(columns),
            [1.0] * len(columns),
        )
        self._columns = np.append(self._columns, columns)

    def add_cuts(self, cuts: list[Cut]) -> None:
        """Add cuts, such as those of a similar goal."""
        self._cuts += cuts
        self._idle = np.append(self._idle, np.zeros(len(cuts)))
        self._add_rows([self._model.cut_row(cut) for cut in cuts])

    def solve(self, must_stop: Callable[[], bool]) -> Relaxed:
        """Alternate pricing and cutting until neither helps, or the bound passes the limit."""
        model, best = self._model, Relaxed(0.0, np.zeros(self._model.count), [])
        stalled, priced = 0, False
        while best.bound <= loosened(self._limit) and stalled < _STALLED_ROUNDS and not must_stop():
            self._lp.solve(dual=not priced)
            latest = self._from_duals()
            gain, best = latest.bound - best.bound, max(best, latest, key=lambda each: each.bound)
            reduced = latest.reduced_costs.copy()
            reduced[self._columns] = 0
            wanted = np.argsort(reduced)[
                : min(np.count_nonzero(reduced < -1e-6), 3 * model.problem.size)
            ]
            if priced := len(wanted) > 0:
                self._add_columns(wanted)
                continue
            stalled = stalled + 1 if gain < 0.01 * (self._limit - best.bound) else 0
            values = np.zeros(model.count)
            values[self._columns] = self._lp.getPrimal()[self._artificial :]
            cuts = violated_cuts(*model.matrices(values), model.problem.depot, self._haze)
            if not cuts:
                break
            self._drop_idle_cuts(values)
            self.add_cuts(cuts)
        return best

    def _drop_idle_cuts(self, values: Floats) -> None:
        """Remove the cuts that have long been slack, which keeps the program quick."""
        slack = (self._limits - self._matrix @ values)[self._fixed :] > 1e-6
        self._idle = (self._idle + 1) * slack
        keep = self._idle < _IDLE_ROUNDS
        edges = np.flatnonzero(np.diff(np.concatenate([[1], keep, [1]]))) + self._fixed
        for first, end in edges.reshape(-1, 2)[::-1].tolist():
            self._lp.delRows(first, end - 1)
        rows = np.concatenate([np.ones(self._fixed, dtype=bool), keep])
        self._matrix, self._limits, self._idle = (
            self._matrix[rows],
            self._limits[rows],
            self._idle[keep],
        )
        self._cuts = list(compress(self._cuts, keep))

    def _from_duals(self) -> Relaxed:
        duals = np.array(self._lp.getDual())
        is_free = np.zeros(len(duals), dtype=bool)
        is_free[: len(self._is_equation)] = self._is_equation
        duals = np.where(is_free, duals, np.minimum(duals, 0))
        reduced = self._model.objective - duals @ self._matrix
        bound = float(duals @ self._limits + np.minimum(reduced, 0).sum())
        active = [
            cut for cut, dual in zip(self._cuts, duals[self._fixed :], strict=True) if dual < -1e-9
        ]
        return Relaxed(bound, reduced, active)


def _entries(matrix: csr_array, offset: int) -> list[list[tuple[int, float]]]:
    pairs = list(zip((matrix.indices + offset).tolist(), matrix.data.tolist(), strict=True))
    return [pairs[start:end] for start, end in pairwise(matrix.indptr.tolist())]
