"""The weighted and the bounded problems."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ringstar_cli.exact.branch_and_cut import search
from ringstar_cli.exact.grains import LEAST_RESOLUTION
from ringstar_cli.exact.problem import Marks, Problem, Stops
from ringstar_cli.exact.target import Deadline
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.metrics import Floats

_MOST_VALUE = 1e15  # in steps: it is still a whole number in floating point
_WEIGHT_NOISE = 2e-16  # of both weights: what taking one from their sum can add


@dataclass(frozen=True)
class Goal:
    """Minimise a weighted sum of the two costs, or one of them with a bound on the other."""

    weights: tuple[float, float]
    bounds: tuple[float, float] = (math.inf, math.inf)

    def admits(self, points: Floats) -> Marks:
        """Which points lie within the bounds."""
        return np.asarray(np.all(points <= np.array(self.bounds), axis=-1))


@dataclass(frozen=True)
class Optimum:
    """The best ring found for a goal, in the user's units. Without one, the value is infinite."""

    stops: Stops | None
    value: float
    lower_bound: float
    is_proved: bool  # that no ring is better, or that there is none
    resolution: tuple[float, float]  # of the costs that the goal weighs or bounds

    @property
    def gap(self) -> float:
        """How far above the optimum the value can be, as a share of the value."""
        if self.stops is None:
            return math.inf
        return (self.value - self.lower_bound) / self.value if self.value else 0.0


class _Better:
    """The target of a goal: rings that are better than the best so far by a step."""

    def __init__(self, problem: Problem, goal: Goal) -> None:
        self.problem, self._goal = problem, goal
        self.stops: Stops | None = None
        self.sum, self.unit, self.step, self.resolution = _measure(problem, goal.weights)
        bounds = [each.within(cost) for each, cost in zip(problem.grains, goal.bounds, strict=True)]
        if self.sum.all():
            self.weights, self._is_minimised = self.sum[None], np.array([True])
        else:
            self.weights, self._is_minimised = np.eye(2), self.sum > 0
        self.limits = (self.weights @ bounds)[None]

    @property
    def movable(self) -> Floats:
        return np.asarray(np.maximum(self.limits, 0) * self._is_minimised)

    def offer(self, stops: Stops) -> None:
        point = self.problem.point(stops)
        is_wanted = point[0] < np.inf and np.all(self.weights @ point <= self.limits)
        if is_wanted and self.problem.meets(stops, self._goal.bounds):
            self.stops = stops
            self.limits = np.where(self._is_minimised, self.sum @ point - self.step, self.limits)


def _measure(
    problem: Problem, weights: tuple[float, float]
) -> tuple[Floats, float, float, tuple[float, float]]:
    """Weights of the grains, the user's value of 1 in their sum, its step, and the resolution."""
    scales, most = np.array([(one.scale, one.most) for one in problem.grains]).T
    decimals = [Fraction(f"{weight:.14g}") for weight in weights]
    ring, assignment = (
        each / Fraction(scale) for each, scale in zip(decimals, scales, strict=True)
    )
    share = ring / (ring + assignment)
    is_weighed = np.array(weights) > 0
    resolution = np.where(is_weighed, problem.resolution, 0.0)
    are_decimal = np.allclose(np.array(decimals, float), weights, 0, _WEIGHT_NOISE * sum(weights))
    is_short = share.denominator < _MOST_VALUE / most[is_weighed].max()
    if are_decimal and is_short and not resolution.any():
        whole = np.array([share.numerator, share.denominator - share.numerator], float)
        return whole, float((ring + assignment) / share.denominator), 1.0, (0.0, 0.0)
    shares = np.array([float(share), float(1 - share)])
    resolution = np.maximum(resolution, np.where(is_weighed, LEAST_RESOLUTION * most / scales, 0))
    step = float(shares @ (resolution * scales)) / 2
    return shares, float(ring + assignment), step, (resolution[0].item(), resolution[1].item())


def optimise(
    problem: Problem,
    goal: Goal,
    start: Front,
    deadline: Deadline,
    on_bound: Callable[[float], None] = lambda share: None,
) -> Optimum:
    """Solve a goal in the user's units, starting from the best ring of a front, if any."""
    better = _Better(problem, goal)
    if len(admitted := np.flatnonzero(goal.admits(start.points))):
        best = start.ring(admitted[np.argmin(start.points[admitted] @ goal.weights)])
        better.offer(problem.candidates.of_ring(best))
    answer = search(better, deadline, on_bound)
    is_proved, value = np.array_equal(answer.floors, better.limits), math.inf
    if better.stops is not None:
        value = float(f"{problem.user_point(better.stops) @ goal.weights:.15g}")
    is_lowered = answer.floors != better.limits
    floor = float(answer.floors[is_lowered].min(initial=np.inf))
    if better.step == 1:  # values are whole, and none is at the floor
        floor += 1
    bound = min(max(float(f"{floor * better.unit:.15g}"), 0.0), value)
    is_bounded = np.isfinite(goal.bounds)
    ring, assignment = np.maximum(better.resolution, np.where(is_bounded, problem.resolution, 0))
    return Optimum(better.stops, value, bound, is_proved, (float(ring), float(assignment)))
