"""What both kinds of proof begin and end with."""

import logging
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from time import monotonic
from typing import Any

from ringstar_cli.algorithms.registry import ALGORITHMS
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.config.settings import Config
from ringstar_cli.errors import NoRingFoundError
from ringstar_cli.exact.boxes import NO_RINGS
from ringstar_cli.exact.problem import Problem
from ringstar_cli.exact.sets import compile_flows
from ringstar_cli.exact.target import Deadline
from ringstar_cli.planning.run import Run, loop_record
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.tasks.task import default_seconds, single_task
from ringstar_cli.workflows.progress import OnProgress, Progress
from ringstar_cli.workflows.prove.request import Request

log = logging.getLogger(__name__)

Record = dict[str, Any]


@dataclass(frozen=True)
class Proved:
    """The rings, which may be none, and what is proved of them."""

    run: Run
    stored: Record  # as in `exact.json`
    folder: Path | None  # None if nothing was stored
    was_interrupted: bool

    @property
    def findings(self) -> Record:
        """What is reported: all but the long list that resuming needs."""
        return {key: value for key, value in self.stored.items() if key != "empty_boxes"}


class Start:
    """An instance made ready for the solver, with the clock and the warm start."""

    def __init__(self, instance: Instance, request: Request, on_progress: OnProgress) -> None:
        on_progress(Progress("Building the model"))
        self.problem = Problem(instance)
        self._instance, self._request, self._on_progress = instance, request, on_progress
        budget = Budget(seconds=min(default_seconds(instance.size), request.seconds() / 4))
        self._task = single_task(instance, ALGORITHMS["pils"], Config(), {}, budget, request.seed)
        self._began = monotonic()

    def compile(self) -> None:
        """Have the kernels ready, and start the clock."""
        self._on_progress(Progress("Preparing the kernels"))
        self._task.compile()
        compile_flows()
        self._began = monotonic()

    def deadline(self, stop: Event) -> Deadline:
        """When the user's time is up."""
        return Deadline(self._began + self._request.seconds(), stop)

    def elapsed(self) -> float:
        """The seconds on the clock."""
        return monotonic() - self._began

    def search(self, stop: Event) -> tuple[Front, Record]:
        """The front of a short search, which may be empty, and the record of the run."""
        instance, budget = self._instance, self._task.budget
        log.info("Searching %s for %s, then proving.", instance.name, budget)

        def on_share(share: float) -> None:
            self._on_progress(Progress("Searching", share, "", budget.seconds))

        front, searched = NO_RINGS, dict[str, Any]()
        with suppress(NoRingFoundError):
            front, searched = self._task.run(Controls(1, stop, on_share))
        record = {
            "instance": instance.name,
            "instance_checksum": instance.checksum,
            "nodes": instance.size,
            "depot": instance.depot,
            "seed": self._request.seed,
            **{key: value for key, value in searched.items() if not key.startswith("trace")},
        }
        return front, record | {"algorithm": "exact"} | loop_record(instance)
