"""What a user asks the exact solver, checked before anything heavy is loaded."""

import math
from dataclasses import dataclass
from pathlib import Path

from ringstar_cli.algorithms.running.budget import parse_duration
from ringstar_cli.errors import InputError, at_most_one, option
from ringstar_cli.extras import require_extra
from ringstar_cli.planning.criteria import Criteria
from ringstar_cli.workflows.batch_options import BatchOptions


@dataclass(frozen=True, kw_only=True)
class Request:
    """One goal, or the front. With `is_stored` false, nothing is written."""

    alpha: float | None = None
    max_ring: float | str | None = None
    max_assignment: float | None = None
    front: bool = False
    time: str | float | None = None
    seed: int = 1
    workers: int | None = None
    scheduler: str | None = None
    out: Path | None = None
    overwrite: bool = False
    is_stored: bool = True

    def __post_init__(self) -> None:
        goals = {
            "alpha": self.alpha,
            "max_ring": self.max_ring,
            "max_assignment": self.max_assignment,
            "front": self.front or None,
        }
        at_most_one(**goals)
        if all(value is None for value in goals.values()):
            raise InputError(f"Say what to prove: one of {', '.join(map(option, goals))}.")
        BatchOptions(workers=self.workers, scheduler=self.scheduler)  # the same checks
        if not self.front and (self.scheduler is not None or (self.workers or 1) > 1):
            given = option("workers" if self.scheduler is None else "scheduler")
            raise InputError(f"{given} goes with {option('front', True)}; one ring takes one core.")
        if self.seed < 0:
            raise InputError(f"The seed must not be negative, but is {self.seed}.")
        self.criteria(), self.seconds()
        require_extra("exact", "A proof")

    def criteria(self) -> Criteria:
        """The goal for one ring."""
        return Criteria(
            max_ring=self.max_ring, max_assignment=self.max_assignment, alpha=self.alpha
        )

    def seconds(self) -> float:
        """The time for the warm start and the proof."""
        return math.inf if self.time is None else parse_duration(self.time)
