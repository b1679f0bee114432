"""The weighted and the bounded problems, started from a heuristic front."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ringstar_cli.errors import InputError
from ringstar_cli.exact.branch_and_cut import Deadline, minimise
from ringstar_cli.exact.problem import Goal, Problem, Stops
from ringstar_cli.problem.front import Front


@dataclass(frozen=True)
class Optimum:
    """The best ring found for a goal, in the user's units."""

    stops: Stops
    value: float
    lower_bound: float
    is_proved: bool

    @property
    def gap(self) -> float:
        """How far above the optimum the value can be, as a share of the value."""
        return (self.value - self.lower_bound) / self.value if self.value else 0.0


def optimise(problem: Problem, goal: Goal, start: Front, deadline: Deadline) -> Optimum:
    """Solve a goal in the user's units. `start` has both ends, so it meets any single bound."""
    admitted = np.flatnonzero(goal.admits(start.points))
    if len(admitted) == 0:
        raise InputError("No ring meets the bounds.")
    stops = start.ring(admitted[np.argmin(start.points[admitted] @ goal.weights)])
    weights = np.array(goal.weights) / problem.scales
    unit = 1 / weights.max()  # of the solver's values per one of the user's
    bounds = np.array(goal.bounds) * problem.scales
    if problem.is_whole:
        bounds = np.floor(bounds / problem.steps + 1e-6) * problem.steps
    scaled = Goal(tuple(weights * unit), tuple(bounds))
    # Only a ring that is better by a whole step is of interest.
    step = _common_step(scaled, problem)
    answer = minimise(
        problem, scaled, float(problem.point(stops) @ scaled.weights) - step, deadline, []
    )
    stops = stops if answer.stops is None else answer.stops
    value = float(f"{problem.point(stops) @ weights:.12g}")
    bound = value if answer.is_proved else min(max(answer.lower_bound / unit, 0.0), value)
    return Optimum(stops, value, bound, answer.is_proved)


def _common_step(goal: Goal, problem: Problem) -> float:
    """Nearly the least amount by which the values of two rings can differ."""
    steps = [step for step in problem.steps * goal.weights if step > 0]
    ratio = Fraction(min(steps) / max(steps)).limit_denominator(1000)
    if problem.is_whole and math.isclose(ratio, min(steps) / max(steps), rel_tol=1e-12):
        return 0.999 * max(steps) / ratio.denominator
    return 0.0
