"""What each anchor of a fleet's crew aims at, and how warm it is, as its budget is spent."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ringstar_cli.algorithms.pils.fleet.annealing import MANY_ROUTES
from ringstar_cli.algorithms.pils.fleet.limits import Limits
from ringstar_cli.algorithms.pils.weights import geometric
from ringstar_cli.kernels.costs import Costs, greedy_length

_ANCHORS, _FEWEST_ANCHORS = 8, 3
_STEPS_PER_ANCHOR = 20  # at least, per usable stop
_WEIGHTS, _SHORTEST_WEIGHT = (0.12, 14), 1e4  # times the slope from end to end of the front
_SHORT_END_SHARE = 0.35
_HEAT = (0.3, 0.003)  # in mean legs, at a cycle's start and end
_CYCLE_STEPS = 2500  # per call: a cycle gains less from more steps than a new cycle does
_LONE_CYCLE_STEPS = 30_000  # the same where the front is one point
_SWING, _SWINGING_HEAT, _SWINGING_COOLING = 3, (0.3, 0.02), 0.5

# With many stops and fewer steps than this for each, one good plan that sweeps along the front
# beats many that had no time to get good.
_MANY_STOPS, _AMPLE_STEPS = 300, 20_000
_GROWING_WEIGHTS, _GROWING_HEAT, _GROWING_COOLING = (100, 0.03), (0.06, 0.003), 0.55
_THINNING_WEIGHTS, _THINNING_HEAT, _THINNING_COOLING = (0.4, 30), (0.15, 0.01), 0.3
_THINNING_PARTS, _LONGEST_WEIGHT = 13, 0.02  # a visit to the long end first takes two parts more


@dataclass(frozen=True)
class Course:
    """In each cycle an anchor cools at its first weight, and then sweeps through any others."""

    weights: tuple[float, ...]
    share: float  # of the anchors' effort
    nearness: float  # the share of the places that start at their nearest stop
    cycle_steps: float = _CYCLE_STEPS
    heat: tuple[float, float] = _HEAT
    cooling: float = 1.0  # the share of a cycle that it takes
    is_regional: bool = False  # whether it then anneals region by region, or stays cold

    def temperature(self, phase: float) -> float:
        """At some share of a cycle."""
        return _on_the_way(self.heat, min(phase / self.cooling, 1))

    def weight(self, phase: float) -> float:
        """Likewise."""
        if phase <= self.cooling:
            return self.weights[0]
        return _on_the_way(self.weights, (phase - self.cooling) / (1 - self.cooling))


def _on_the_way(values: tuple[float, ...], share: float) -> float:
    """A quantity that passes geometrically through these values, at some share of its way."""
    at = min(int(share * (len(values) - 1)), len(values) - 2)
    return float(values[at] * (values[at + 1] / values[at]) ** (share * (len(values) - 1) - at))


def shortest_weight(costs: Costs) -> float:
    """The weight that asks for the short end of the front."""
    return _slope(costs) * _SHORTEST_WEIGHT if has_trade_off(costs) else 1


def _slope(costs: Costs) -> float:
    return (costs.most_assignment - costs.least_assignment) / max(greedy_length(costs), 1)


def has_trade_off(costs: Costs) -> bool:
    """Whether the front can have more than one point."""
    return costs.least_assignment < costs.most_assignment


def is_widespread(costs: Costs, limits: Limits) -> bool:
    """Whether every plan has so many routes that its regions can be improved one by one."""
    return len(costs.usable) > _MANY_STOPS and limits.least_routes >= MANY_ROUTES


def courses(costs: Costs, limits: Limits, steps: float, cores: int) -> list[Course]:
    """The anchors for a budget of so many steps."""
    if not has_trade_off(costs):
        return [Course((1,), 1 / cores, 0, _LONE_CYCLE_STEPS)] * cores
    slope, steps_per_stop = _slope(costs), steps / len(costs.usable)
    if len(costs.usable) > _MANY_STOPS and steps_per_stop < _AMPLE_STEPS:
        return _thinning(slope, cores) if is_widespread(costs, limits) else _growing(slope, cores)
    count = int(np.clip(steps_per_stop / _STEPS_PER_ANCHOR, _FEWEST_ANCHORS, _ANCHORS)) - 1
    weights, share = (slope * geometric(*_WEIGHTS, count)).tolist(), (1 - _SHORT_END_SHARE) / count
    others = zip(weights, np.linspace(1, 0, count).tolist(), strict=True)
    shortest = Course((shortest_weight(costs),), _SHORT_END_SHARE, 0)
    return [shortest, *(_swinging(weight, share, nearness) for weight, nearness in others)]


def _swinging(weight: float, share: float, nearness: float) -> Course:
    """A plan that is second best at its own weight may be the best at one near it."""
    way = weight, weight * _SWING, weight, weight / _SWING
    return Course(way, share, nearness, _CYCLE_STEPS, _SWINGING_HEAT, _SWINGING_COOLING)


def _growing(slope: float, cores: int) -> list[Course]:
    """From short routes to long ones. Such a plan changes as a whole, and often by leaps."""
    turns = (slope * geometric(*_GROWING_WEIGHTS, cores + 1)).tolist()
    return [
        Course(way, 1 / cores, at / cores, np.inf, _GROWING_HEAT, _GROWING_COOLING)
        for at, way in enumerate(pairwise(turns))
    ]


def _thinning(slope: float, cores: int) -> list[Course]:
    """From long routes to short ones, region by region, which suits a widespread plan better."""
    turns = slope * geometric(*_THINNING_WEIGHTS, cores + 1)
    ways = [geometric(first, last, _THINNING_PARTS).tolist() for first, last in pairwise(turns)]
    ways[0] = [ways[0][0], slope * _LONGEST_WEIGHT, *ways[0]]
    course = Course((), 1 / cores, 0, np.inf, _THINNING_HEAT, _THINNING_COOLING, is_regional=True)
    return [replace(course, weights=tuple(way)) for way in ways]
