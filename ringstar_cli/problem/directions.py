"""Stops that a bus may serve in either direction of their street, but at which it cannot turn.

An approach is a stop with a direction. A ring is still a sequence of stops, and costs what it does
in the best approaches. So nothing stores or shows a direction: it follows from the ring.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.metrics import Floats

Indexes = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Directions:
    """Stop i has approach i. The second approaches follow, in the order of `two_way`."""

    two_way: Indexes = field(repr=False)  # the stops that have two
    costs: Floats = field(repr=False)  # approaches x approaches

    @cached_property
    def stops(self) -> Indexes:
        """The stop of each approach."""
        return np.append(np.arange(len(self.costs) - len(self.two_way)), self.two_way)

    @cached_property
    def pairs(self) -> Indexes:
        """A row per stop: its two approaches, or its only one twice."""
        size = len(self.costs) - len(self.two_way)
        pairs = np.repeat(np.arange(size)[:, None], 2, axis=1)
        pairs[self.two_way, 1] = np.arange(size, len(self.costs))
        return pairs

    def least_costs(self) -> Floats:
        """Stops x stops: each leg in the directions that suit it alone."""
        leaving = self.costs[self.pairs].min(axis=1)
        return np.asarray(leaving[:, self.pairs].min(axis=2))

    def best(self, path: Indexes, is_closed: bool) -> Indexes:
        """The cheapest approaches to some stops in turn. A closed path ends as it began."""
        choices = self.pairs[path]
        steps = self.costs[choices[:-1, :, None], choices[1:, None, :]].tolist()
        if not is_closed or choices[0, 0] == choices[0, 1]:
            _, bits = min(_cheapest(steps, 0, 0))
        else:
            _, bits = min(_cheapest(steps, 0, np.inf)[0], _cheapest(steps, np.inf, 0)[1])
        chosen = choices[np.arange(len(path)), [bits >> at & 1 for at in range(len(path))]]
        if is_closed:
            chosen[0] = chosen[-1]  # as it is already, unless there is no way at all
        return chosen


def _cheapest(
    steps: list[list[list[float]]], first: float, second: float
) -> list[tuple[float, int]]:
    """For each of the last stop's approaches, the least cost, and the choices as bits."""
    ways = [(first, 0), (second, 1)]
    for at, (from_first, from_second) in enumerate(steps, 1):
        (first, by_first), (second, by_second) = ways
        ways = [
            min(
                (first + from_first[choice], by_first | choice << at),
                (second + from_second[choice], by_second | choice << at),
            )
            for choice in (0, 1)
        ]
    return ways
