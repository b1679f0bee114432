"""The exact solver against enumeration. It starts from the two end rings, or from none."""

from collections.abc import Iterator
from threading import Event

import numpy as np

from benchmarks.hard_costs import Case, hard_case
from ringstar_cli.exact.boxes import NO_RINGS, FrontProof
from ringstar_cli.exact.problem import Problem
from ringstar_cli.exact.single import Goal, optimise
from ringstar_cli.exact.target import Deadline
from ringstar_cli.exact.whole_front import Prover
from ringstar_cli.problem.front import Front, front_of, reported
from ringstar_cli.problem.metrics import Floats

_DIGITS = 1e-12  # a front reports 13


class Countdown(Event):
    """An interruption that comes when it has been asked about so many times."""

    def __init__(self, count: int) -> None:
        super().__init__()
        self._count = count

    def is_set(self) -> bool:
        """Whether the count has run out."""
        self._count -= 1
        return self._count < 0


def faults(seed: int) -> list[str]:
    """What is wrong with the front and one goal of a case. Some are cut short at first."""
    case, rng = hard_case(seed), np.random.default_rng([seed, 1])
    (truth, rings), problem = case.front(), Problem(case.instance)
    truth, start = reported(truth), NO_RINGS
    if len(truth) and rng.random() < 0.7:
        ends = sorted({0, len(truth) - 1})
        start = front_of(truth[ends], [rings[end] for end in ends])
    found = ["whole costs were rounded"] if case.is_whole and any(problem.resolution) else []
    proof, goal = FrontProof(problem, start), _goal(rng, truth, case)
    for must_end in (False, True) if rng.random() < 0.25 else (True,):
        stops = (Event() if must_end else Countdown(int(rng.integers(most))) for most in (40, 10))
        Prover(proof, Deadline(stop=next(stops))).work_here()
        found += _front_faults(case, proof, truth, must_end)
        found += _goal_faults(case, problem, goal, start, truth, next(stops), must_end)
    return [f"{case.instance.name}: {fault}" for fault in found]


def _goal(rng: np.random.Generator, truth: Floats, case: Case) -> Goal:
    """A weighted problem, or a bound that is on a point of the front or one unit under it."""
    if len(truth) == 0 or rng.random() < 1 / 3:
        alpha = float(rng.choice([0, 3, 5, 6.5, 9, 10, 10 / 3]))
        return Goal((alpha, 10 - alpha))
    ring, assignment = np.maximum(rng.choice(truth) - rng.integers(2) / case.divisor, 0)
    return Goal((0, 1), (ring, np.inf)) if rng.integers(2) else Goal((1, 0), (np.inf, assignment))


def _front_faults(case: Case, proof: FrontProof, truth: Floats, must_end: bool) -> Iterator[str]:
    front, resolution = proof.front, np.array(proof.problem.resolution)
    for row, point in enumerate(front.points):
        if not np.allclose(case.costs(front.ring(row)[None]), point, _DIGITS, 0):
            yield f"the ring of {point} costs something else"
    if np.all(truth[:, None] + resolution < proof.empty * (1 - 1e-14), axis=2).any():
        yield "a ring lies in a box that is called empty"
    if (gap := proof.gaps().max(initial=0)) < np.inf:
        reach = (truth[:, None] + resolution) * (1 + gap) * (1 + 1e-14)
        if not np.all(front.points <= reach, axis=2).any(axis=1).all():
            yield f"the front is not within {gap} of every ring"
    if must_end and not proof.proved().all():
        yield "the front was not finished"
    if must_end and case.is_whole and not np.array_equal(front.points, truth):
        yield "the front differs"


def _goal_faults(
    case: Case,
    problem: Problem,
    goal: Goal,
    start: Front,
    truth: Floats,
    stop: Event,
    must_end: bool,
) -> Iterator[str]:
    optimum = optimise(problem, goal, start, Deadline(stop=stop))
    best = (truth[np.all(truth <= goal.bounds, axis=1)] @ goal.weights).min(initial=np.inf)
    most = best * (1 + 1e-14) + np.dot(optimum.resolution, goal.weights)
    if optimum.lower_bound > most or (optimum.is_proved and optimum.value > most):
        yield f"{goal} gives {optimum}, but the best is {best}"
    if optimum.stops is not None:
        [point] = reported(case.costs(optimum.stops[None]))
        is_right = np.isclose(point @ goal.weights, optimum.value, _DIGITS, 0)
        if not is_right or np.any(point > np.array(goal.bounds) * (1 + 1e-14)):
            yield f"{goal} gives a ring of {point} for {optimum.value}"
    if must_end and not optimum.is_proved:
        yield f"{goal} was not finished"
