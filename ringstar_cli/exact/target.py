"""What a search looks for, and until when."""

import math
from dataclasses import dataclass, field
from threading import Event
from time import monotonic
from typing import Protocol

from ringstar_cli.exact.problem import Problem, Stops
from ringstar_cli.problem.metrics import Floats


class Target(Protocol):
    """Rings whose weighted costs are within some row of limits, in grains."""

    problem: Problem
    weights: Floats  # a row per limited cost: its weights of the ring and the assignment cost
    limits: Floats

    @property
    def movable(self) -> Floats:
        """The part of the limits that a lower bound scales down; the rest is a hard bound."""

    def offer(self, stops: Stops) -> None:
        """Take in any stops. If they are a wanted ring, lower the limits so that it is not."""


@dataclass(frozen=True)
class Deadline:
    """When to give up."""

    at: float = math.inf  # on the clock of `time.monotonic`
    stop: Event = field(default_factory=Event)

    def left(self) -> float:
        """The seconds that remain."""
        return self.at - monotonic()

    def passed(self) -> bool:
        """Whether time is up or the user has interrupted."""
        return self.left() <= 0 or self.stop.is_set()
