"""What each anchor of a fleet's crew aims at, and how warm it is, as its budget is spent."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ringstar_cli.algorithms.pils.weights import geometric
from ringstar_cli.kernels.costs import Costs, greedy_length

_ANCHORS, _FEWEST_ANCHORS = 10, 3
_STEPS_PER_ANCHOR = 20  # at least, per usable stop
_WEIGHTS, _SHORTEST_WEIGHT = (0.05, 20), 1e4  # times the slope from end to end of the front
_SHORT_END_SHARE = 0.35
_HOT, _COLD = 0.3, 0.003  # in mean legs
_CYCLE_STEPS = 3000  # per call: a cycle gains less from more steps than a new cycle does
_LONE_CYCLE_STEPS = 30_000  # the same where the front is one point

_MANY_STOPS, _AMPLE_STEPS = 300, 20_000  # with more stops and fewer steps for each, anchors sweep
_SWEPT_WEIGHTS = (100, 0.03)
_SWEEPER_HOT, _SWEEPER_COOLING = 0.06, 0.55


@dataclass(frozen=True)
class Course:
    """In each cycle an anchor cools at its first weight, and may then sweep on to its last."""

    first_weight: float
    last_weight: float
    share: float  # of the anchors' effort
    nearness: float  # the share of the places that start at their nearest stop
    cycle_steps: float = _CYCLE_STEPS
    hot: float = _HOT
    cooling: float = 1.0  # the share of a cycle that it takes

    def temperature(self, phase: float) -> float:
        """At some share of a cycle."""
        return float(self.hot * (_COLD / self.hot) ** min(phase / self.cooling, 1))

    def weight(self, phase: float) -> float:
        """Likewise."""
        swept = (phase - self.cooling) / (1 - self.cooling) if phase > self.cooling else 0.0
        return float(self.first_weight * (self.last_weight / self.first_weight) ** swept)


def has_trade_off(costs: Costs) -> bool:
    """Whether the front can have more than one point."""
    return costs.least_assignment < costs.most_assignment


def courses(costs: Costs, steps: float, cores: int) -> list[Course]:
    """The anchors for a budget of so many steps. The first is at the short end of the front."""
    if not has_trade_off(costs):
        return [Course(1, 1, 1 / cores, 0, _LONE_CYCLE_STEPS)] * cores
    slope = (costs.most_assignment - costs.least_assignment) / max(greedy_length(costs), 1)
    steps_per_stop = steps / len(costs.usable)
    if len(costs.usable) > _MANY_STOPS and steps_per_stop < _AMPLE_STEPS:
        return _sweepers(slope, cores)
    count = int(np.clip(steps_per_stop / _STEPS_PER_ANCHOR, _FEWEST_ANCHORS, _ANCHORS)) - 1
    weights, share = slope * geometric(*_WEIGHTS, count), (1 - _SHORT_END_SHARE) / count
    shortest = Course(slope * _SHORTEST_WEIGHT, slope * _SHORTEST_WEIGHT, _SHORT_END_SHARE, 0)
    others = zip(weights.tolist(), np.linspace(1, 0, count).tolist(), strict=True)
    return [shortest, *(Course(weight, weight, share, nearness) for weight, nearness in others)]


def _sweepers(slope: float, cores: int) -> list[Course]:
    """One good plan, carried along the front, beats many plans that had no time to get good."""
    weights = (slope * geometric(*_SWEPT_WEIGHTS, cores + 1)).tolist()
    return [
        Course(first, last, 1 / cores, at / cores, np.inf, _SWEEPER_HOT, _SWEEPER_COOLING)
        for at, (first, last) in enumerate(pairwise(weights))
    ]
