"""One goal, solved to optimality or until time runs out."""

import math
from dataclasses import dataclass, field
from threading import Event
from time import monotonic
from typing import Any

import numpy as np
from pyscipopt import SCIP_PARAMSETTING, Model, quicksum

from ringstar_cli.exact.formulation import Formulation, Row
from ringstar_cli.exact.handler import RingHandler, ring_in
from ringstar_cli.exact.problem import Goal, Problem, Stops, loosened
from ringstar_cli.exact.relaxation import Relaxation
from ringstar_cli.exact.separation import Cut

_SETTINGS = {
    "misc/catchctrlc": False,
    "timing/clocktype": 2,  # the wall clock
    # SCIP sees only part of the constraints, so it must not reason from their absence.
    "misc/usesymmetry": 0,
    "misc/allowstrongdualreds": False,
    "constraints/components/maxprerounds": 0,
    "constraints/components/propfreq": -1,
    # The trees are small, so little work per node pays best.
    "branching/relpscost/initcand": 8,
    "branching/relpscost/inititer": 40,
    "branching/relpscost/maxreliable": 1,
    "conflict/enable": False,
    "lp/pricing": "s",
    "presolving/maxrestarts": 0,
    "propagating/probing/maxprerounds": 0,
    "separating/aggregation/freq": -1,
    "separating/maxrounds": 1,
    "separating/maxroundsroot": 5,
    "separating/mcf/freq": -1,
    "separating/rapidlearning/freq": -1,
}


@dataclass(frozen=True)
class Deadline:
    """When to give up."""

    at: float = math.inf  # on the clock of `time.monotonic`
    stop: Event = field(default_factory=Event)

    def passed(self) -> bool:
        """Whether time is up or the user has interrupted."""
        return monotonic() >= self.at or self.stop.is_set()


@dataclass(frozen=True)
class Answer:
    """The best ring with a value of at most the limit, if one was found."""

    stops: Stops | None
    is_proved: bool  # that no ring is better, or that none is within the limit
    lower_bound: float  # on every ring within the limit
    cuts: list[Cut]  # worth starting a similar goal with


def minimise(
    problem: Problem, goal: Goal, limit: float, deadline: Deadline, cuts: list[Cut]
) -> Answer:
    """The ring of least value among those within the goal's bounds and at most `limit`."""
    best = None
    for stops in problem.tiny_rings():
        point = problem.point(stops)
        if goal.admits(point) and point @ goal.weights <= limit:
            best, limit = stops, float(point @ goal.weights)
    whole = Formulation(problem, goal)
    if whole.edge_count < 3 or limit < 0:
        return Answer(best, True, limit, cuts)
    relaxation = Relaxation(whole, limit)
    relaxation.add_cuts(cuts)
    relaxed = relaxation.solve(deadline.passed)
    is_hopeless = relaxed.bound > loosened(limit)
    if is_hopeless or deadline.passed():
        return Answer(best, is_hopeless, min(relaxed.bound, limit), relaxed.cuts)
    reduced = Formulation(problem, goal, relaxed.usable(whole, limit))
    model, handler = _model(reduced, relaxed.cuts, limit, deadline)
    model.optimize()
    if model.getNSols():
        stops = ring_in(handler.matrices(model.getBestSol())[0], problem.depot)
        best = stops if problem.point(stops) @ goal.weights <= limit else best
    is_proved = model.getStatus() in ("optimal", "infeasible")
    bound = min(max(relaxed.bound, model.getDualbound()), limit)
    model.freeProb()
    return Answer(best, is_proved, bound, relaxed.cuts)


def _model(
    formulation: Formulation, cuts: list[Cut], limit: float, deadline: Deadline
) -> tuple[Any, RingHandler]:
    model = Model()
    model.hideOutput()
    model.setHeuristics(SCIP_PARAMSETTING.OFF)
    model.setParams(_SETTINGS)
    stops = set(formulation.z.diagonal().tolist())
    variables = [
        model.addVar(
            vtype="B" if column < formulation.edge_count or column in stops else "C", ub=1, obj=cost
        )
        for column, cost in enumerate(formulation.objective.tolist())
    ]
    for column in stops - {-1}:
        model.chgVarBranchPriority(variables[column], 1)
    for row in formulation.rows():
        _add_row(model, variables, row, removable=False)
    for row in (*formulation.conflicts(), *map(formulation.cut_row, cuts)):
        _add_row(model, variables, row, removable=True)
    handler = RingHandler(formulation, variables, deadline.passed)
    model.includeConshdlr(
        handler,
        "ring",
        "",
        sepapriority=10**6,
        enfopriority=-(10**7),
        chckpriority=-(10**7),
        sepafreq=1,
    )
    model.addPyCons(model.createCons(handler, "ring", propagate=False))
    model.setObjlimit(loosened(limit))
    model.setParam("limits/time", float(np.clip(deadline.at - monotonic(), 0, 1e9)))
    return model, handler


def _add_row(model: Any, variables: list[Any], row: Row, removable: bool) -> None:
    terms = zip(row.columns.tolist(), row.coefficients.tolist(), strict=True)
    total = quicksum(coefficient * variables[column] for column, coefficient in terms)
    model.addCons(
        total <= row.high if row.low is None else total == row.high,
        removable=removable,
        dynamic=removable,
    )
