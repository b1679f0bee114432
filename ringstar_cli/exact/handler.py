"""The constraint handler through which SCIP learns what a ring is."""

from collections.abc import Callable
from typing import Any

import numpy as np
from pyscipopt import SCIP_RESULT, Conshdlr

from ringstar_cli.exact.formulation import Formulation, Row
from ringstar_cli.exact.problem import Stops
from ringstar_cli.exact.separation import violated_cuts
from ringstar_cli.problem.metrics import Floats


def ring_in(x: Floats, depot: int) -> Stops:
    """The cycle through the depot in a whole solution."""
    stops, previous = [depot], -1
    while len(stops) <= len(x):
        onward = [node for node in np.flatnonzero(x[stops[-1]] > 0.5) if node != previous]
        if not onward or onward[0] == depot:
            break
        previous = stops[-1]
        stops.append(int(onward[0]))
    return np.array(stops)  # by the depot's lower-numbered neighbour first, as fronts store rings


class RingHandler(Conshdlr):
    """Separates cuts, and accepts a solution only if its ring truly meets the bounds."""

    def __init__(
        self, formulation: Formulation, variables: list[Any], must_stop: Callable[[], bool]
    ) -> None:
        self._formulation, self._variables, self._must_stop = formulation, variables, must_stop
        self._transformed: list[Any] = []

    def matrices(self, solution: Any) -> tuple[Floats, Floats]:
        """A solution as x and z; None stands for the current relaxation."""
        if solution is None:
            values = [variable.getLPSol() for variable in self._in_use()]
        else:
            values = [self.model.getSolVal(solution, variable) for variable in self._variables]
        return self._formulation.matrices(np.array(values))

    def _in_use(self) -> list[Any]:
        self._transformed = self._transformed or [
            self.model.getTransformedVar(each) for each in self._variables
        ]
        return self._transformed

    def _violated(self, solution: Any, is_whole: bool) -> list[Row]:
        formulation, problem = self._formulation, self._formulation.problem
        x, z = self.matrices(solution)
        rows = [formulation.cut_row(cut) for cut in violated_cuts(x, z, problem.depot)]
        if is_whole and not rows:  # SCIP's tolerance may have let a bound slip
            stops = ring_in(x, problem.depot)
            point = problem.point(stops)
            if not formulation.goal.admits(point):
                rows.append(
                    formulation.exclusion_row(stops, bool(formulation.goal.admits(point * [1, 0])))
                )
        return rows

    def _separate(self, is_whole: bool, otherwise: Any) -> dict[str, Any]:
        if self._must_stop():
            self.model.interruptSolve()
        rows, variables = self._violated(None, is_whole), self._in_use()
        for columns, coefficients, _, high in rows:
            row = self.model.createEmptyRowUnspec(lhs=None, rhs=high, local=False)
            self.model.cacheRowExtensions(row)
            for column, coefficient in zip(columns.tolist(), coefficients.tolist(), strict=True):
                self.model.addVarToRow(row, variables[column], coefficient)
            self.model.flushRowExtensions(row)
            infeasible = self.model.addCut(row, forcecut=is_whole)
            self.model.addPoolCut(row)
            self.model.releaseRow(row)
            if infeasible:
                return {"result": SCIP_RESULT.CUTOFF}
        return {"result": SCIP_RESULT.SEPARATED if rows else otherwise}

    def conssepalp(self, *_: Any) -> dict[str, Any]:
        """Tighten a fractional relaxation."""
        return self._separate(False, SCIP_RESULT.DIDNOTFIND)

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        """Cut off a whole relaxation that is no ring."""
        return self._separate(True, SCIP_RESULT.FEASIBLE)

    def consenfops(self, *_: Any) -> dict[str, Any]:
        """Nothing can be said without a relaxation."""
        return {"result": SCIP_RESULT.SOLVELP}

    def conscheck(self, constraints: Any, solution: Any, *_: Any) -> dict[str, Any]:
        """Judge a whole solution."""
        return {
            "result": SCIP_RESULT.INFEASIBLE
            if self._violated(solution, True)
            else SCIP_RESULT.FEASIBLE
        }

    def conslock(self, constraint: Any, kind: Any, positive: int, negative: int) -> None:
        """Cuts to come may bind any variable in either direction."""
        for variable in self._variables if constraint.isOriginal() else self._in_use():
            self.model.addVarLocksType(variable, kind, positive + negative, positive + negative)
