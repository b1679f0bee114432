"""Making one run again, from its record."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from threading import Event
from typing import Any

from ringstar_cli.algorithms.outside.solver import OutsideSolver
from ringstar_cli.algorithms.registry import ALGORITHMS, title_of
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.clock import Recording
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.errors import option, quoted
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.run_folder import RunFiles, front_digest, run_files
from ringstar_cli.tasks.machine import solver_digest
from ringstar_cli.tasks.task import Task

# The clock only ever tells these to end, so their evaluation count says all that it decided.
_NEVER_STEERED = ("ibmols", "ibea", "nsga2", "seea")
_FACTS_OF_A_REPLAY = ("started", "elapsed_seconds", "cpu_model", "cpu", "versions")


@dataclass(frozen=True)
class Remade:
    """What a replay found."""

    evaluations: int
    front_size: int
    front_digest: str
    files: RunFiles  # of its folder, if they were wanted


def has_other_code(record: Mapping[str, Any], solvers: Mapping[str, OutsideSolver]) -> bool:
    """Whether the search that would replay a run is not the one that made it."""
    if record.get("solver"):
        return bool(record["solver"] != solvers[record["algorithm"]].code.digest)
    return bool(record.get("versions", {}).get("solver") != solver_digest())


def obstacle(record: Mapping[str, Any], solvers: Mapping[str, OutsideSolver]) -> str | None:
    """Why a run cannot be replayed, if it cannot."""
    name = record["algorithm"]
    if record.get("solver"):
        if name in solvers:
            return None
        given = f"{option('solver')} or {option('program')}"
        return f"{name} is an outside solver, and runs only if {given} gives it again"
    if name not in ALGORITHMS:
        return f"{quoted(name)} is not one of our searches"
    if _was_decided_by_clock(record) and "clock_notes" not in record and name not in _NEVER_STEERED:
        return (
            f"{title_of(name)} ran before the clock's notes were kept, and its evaluation count "
            "does not say where its steps ended"
        )
    return None


def _was_decided_by_clock(record: Mapping[str, Any]) -> bool:
    return bool(record["budget"]["seconds"] or record["interrupted"])


def task_of(record: Mapping[str, Any], instance: Instance, solver: OutsideSolver | None) -> Task:
    """The search that makes a run again: under its own budget, or under its evaluation count."""
    budget = Budget(**record["budget"])
    if _was_decided_by_clock(record) and _recording(record) is None:
        budget = Budget(evaluations=record["evaluations"])
    return Task(instance, record["algorithm"], record["parameters"], budget, record["seed"], solver)


def _recording(record: Mapping[str, Any]) -> Recording | None:
    """Notes count slices, which other code may cut otherwise. Evaluations outlast such a change."""
    if "clock_notes" not in record:
        return None
    if record["algorithm"] in _NEVER_STEERED and has_other_code(record, {}):
        return None
    return Recording(record["clock_notes"], record["evaluations"])


def remake(
    record: dict[str, Any],
    with_files: bool,
    instance: Instance,
    solver: OutsideSolver | None,
    stop: Event,
    on_progress: Callable[[float], None] | None = None,
) -> Remade:
    """Search again. The new files hold the old record, with the replay's own facts added."""
    controls = Controls(record.get("workers", 1), stop, on_progress, _recording(record))
    front, again = task_of(record, instance, solver).run(controls, more_follow=True)
    facts = {key: again[key] for key in _FACTS_OF_A_REPLAY}
    files = run_files(front, record | {"replay": facts}) if with_files else {}
    return Remade(again["evaluations"], len(front), front_digest(front), files)
