"""An outside solver's runs, in a process of their own, so that nothing it does can hurt others."""

import faulthandler
import math
import re
import signal
import threading
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from subprocess import PIPE
from time import monotonic
from typing import Any

from ringstar_cli.algorithms.outside.process_tree import adopt_orphans, descendants, how_it_ended
from ringstar_cli.algorithms.outside.program import Program
from ringstar_cli.algorithms.outside.python import is_users
from ringstar_cli.algorithms.outside.run import solve_outside
from ringstar_cli.algorithms.outside.solver import (
    GRACE_SECONDS,
    PATIENCE_SECONDS,
    OutsideSolver,
    SolverError,
)
from ringstar_cli.algorithms.running.budget import Budget, format_duration
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.algorithms.solve import Outcome
from ringstar_cli.problem.instance import Instance
from ringstar_cli.tasks.workers.output import FLOOD_BYTES, Output, end_output
from ringstar_cli.tasks.workers.process import Message, WorkerProcess
from ringstar_cli.tasks.workers.serving import tell
from ringstar_cli.tasks.workers.work import Failure, Shared, attempt

_FRAME = re.compile(r'^  File "(.*)", line (\d+) in (.*)$', re.M)  # as faulthandler prints it
_SHOW_STACK = getattr(signal, "SIGUSR1", None)
_POLL_SECONDS = 0.05

_idle: dict[str, "_Host"] = {}  # by the solver's name; its next run need not wait for imports


def solve_hosted(
    instance: Instance,
    solver: OutsideSolver,
    parameters: dict[str, Any],
    budget: Budget,
    seed: int,
    controls: Controls,
    more_follow: bool,
) -> Outcome:
    """One run. A crash, a hang or a flood of output becomes a `SolverError`."""
    host = _idle.pop(solver.name, None)
    if host and not host.serves(solver):
        host.worker.kill()
        host = None
    host = host or _Host(solver)
    is_clean = False
    try:
        result, is_clean = host.run(instance, parameters, budget, seed, controls)
    finally:
        # Another thread may have left a host there meanwhile.
        is_kept = is_clean and more_follow and _idle.setdefault(solver.name, host) is host
        if not is_kept:
            host.worker.kill()
    if isinstance(result, Failure):
        raise SolverError(result.cause + host.output.postscript())
    result.statistics["output"] = host.output.tail()
    return result


def dismiss_hosts() -> None:
    """End the idle processes."""
    while _idle:
        _idle.popitem()[1].worker.kill()


class _Host:
    """The process of one solver, seen from outside."""

    def __init__(self, solver: OutsideSolver) -> None:
        self._solver, self._inbox = solver, SimpleQueue[Message]()
        self.worker = WorkerProcess(self._inbox, stderr=PIPE)
        assert self.worker.process.stderr
        self.output = Output(self.worker.process.stderr)
        self._code, self._instance = Shared("code", solver.code), Shared("instance", None)

    def serves(self, solver: OutsideSolver) -> bool:
        """Whether it is alive, and has this very solver."""
        return self._solver is solver and self.worker.process.poll() is None

    def run(
        self,
        instance: Instance,
        parameters: dict[str, Any],
        budget: Budget,
        seed: int,
        controls: Controls,
    ) -> tuple[Outcome | Failure, bool]:
        """The result, and whether the process is fit for another run."""
        if self._instance.value is not instance:
            self._instance = Shared("instance", instance)
        self.output.begin()
        self.worker.start(partial(_host, parameters, budget, seed), self._instance, self._code)
        deadline, complaint = math.inf, ""
        interrupted = False
        while True:
            if controls.stop.is_set() and not interrupted:
                self.worker.interrupt()
                interrupted = True
                complaint = "did not stop when it was interrupted"
                deadline = monotonic() + GRACE_SECONDS
            with suppress(Empty):
                _, kind, content = self._inbox.get(timeout=_POLL_SECONDS)
                if kind == "result":
                    self.output.await_end()
                    return content if isinstance(content, tuple) else (content, False)
                if kind == "progress" and controls.on_progress:
                    controls.on_progress(content)
                if kind == "stage" and (not interrupted or content == "stopped"):
                    allowance = self._allowance(content, budget)
                    if allowance is not None:
                        seconds, complaint = allowance
                        deadline = monotonic() + seconds
            if self.worker.process.poll() is not None:
                return self._failure(how_it_ended(self.worker.process.returncode))
            if self.output.size > FLOOD_BYTES:
                return self._failure(f"printed a flood, of over {FLOOD_BYTES // 10**6} MB")
            if monotonic() > deadline and self._inbox.empty():
                if _SHOW_STACK:
                    self.worker.process.send_signal(_SHOW_STACK)
                    self.output.await_end()
                return self._failure(f"hangs: it {complaint}")

    def _allowance(self, stage: str, budget: Budget) -> tuple[float, str] | None:
        """How long a stage may last, and what to say after that. None leaves both as they are."""
        solver, wait = self._solver, self._solver.patience or PATIENCE_SECONDS
        advice = f"({solver.patience_option} allows more)"
        if stage == "setup":
            return wait, f"was still setting up after {format_duration(wait)} {advice}"
        if stage == "stopped" or (budget.seconds and isinstance(solver.code, Program)):
            return math.inf, ""
        if budget.seconds is None:
            return wait, f"offered nothing for {format_duration(wait)} {advice}"
        grace = solver.patience or GRACE_SECONDS
        late = f"had not returned {format_duration(grace)} after its deadline {advice}"
        return (budget.seconds + grace, late) if stage == "started" else None

    def _failure(self, what: str) -> tuple[Failure, bool]:
        self.worker.kill()
        self.output.await_end()
        stack = self.output.cut_stack()
        own = [frame for frame in _FRAME.findall(stack) if is_users(frame[0])]
        place = "{}, line {}, in {}".format(*own[0]) if own else self._solver.code.origin
        return Failure(f"{place}: the solver {what}."), False


def _host(
    parameters: dict[str, Any],
    budget: Budget,
    seed: int,
    instance: Instance,
    code: Any,
    stop: threading.Event,
) -> tuple[Outcome | Failure, bool]:
    """Inside the process. Threads or children that a run leaves would steal the next one's time."""
    adopt_orphans()
    faulthandler.enable(all_threads=False)
    if _SHOW_STACK:
        faulthandler.register(_SHOW_STACK, all_threads=True)
    threads = threading.active_count()

    def work(stop: threading.Event) -> Outcome:
        controls = Controls(stop=stop, on_progress=partial(tell, "progress"))
        on_stage = partial(tell, "stage")
        return solve_outside(instance, code, parameters, budget, seed, controls, on_stage)

    result = attempt(work, (), stop)
    end_output()
    return result, threading.active_count() <= threads and not descendants()
