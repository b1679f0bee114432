"""Checking every run at or below a folder."""

import logging
from dataclasses import dataclass
from pathlib import Path

from ringstar_cli.errors import InputError, plural
from ringstar_cli.planning.verification import Checker, run_faults
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.run_folder import open_run
from ringstar_cli.storage.store import existing_run_folders
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched

log = logging.getLogger(__name__)

_FAULTS_SHOWN = 50  # per run


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `verify` found. It is true if nothing is wrong."""

    runs: int
    rings: int
    faults: dict[str, list[str]]  # by the run's folder

    @property
    def ok(self) -> bool:
        """Whether every ring is as stated."""
        return not self.faults

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        lines = []
        for folder, found in self.faults.items():
            rest = (
                [f"and {len(found) - _FAULTS_SHOWN:,} more"] if len(found) > _FAULTS_SHOWN else []
            )
            lines += [f"{folder}: {fault}" for fault in (*found[:_FAULTS_SHOWN], *rest)]
        verdict = "all correct" if self.ok else f"faults in {plural(len(self.faults), 'run')}"
        checked = f"{plural(self.rings, 'ring')} in {plural(self.runs, 'run')}"
        return "\n".join([*lines, f"Checked {checked}: {verdict}."])


def verify_runs(
    folder: Path, instance: Instance | None = None, on_progress: OnProgress = unwatched
) -> Verdict:
    """Check against `instance`, or else against the copy stored with each run."""
    folders = existing_run_folders(folder)
    checker, faults = Checker(instance) if instance else None, dict[str, list[str]]()
    rings = strangers = 0
    for done, path in enumerate(folders):

        def on_share(share: float, done: int = done) -> None:
            detail = f"run {done + 1:,} of {len(folders):,}" if len(folders) > 1 else ""
            on_progress(Progress("Checking", (done + share) / len(folders), detail))

        on_share(0)
        try:
            run = open_run(path)
            if not checker or checker.instance.checksum != run.record.get("instance_checksum"):
                if checker and instance:
                    strangers += 1
                else:
                    checker = Checker(run.instance())
            rows, found = run_faults(run, checker, on_share)
        except InputError as error:
            rows, found = 0, [str(error)]
        rings += rows
        faults |= {str(path): found} if found else {}
    if instance and strangers:
        log.warning(
            "%s had another depot, other costs or other rules than %s as read here. Is an option "
            "for reading it missing?",
            plural(strangers, "run"),
            instance.name,
        )
    return Verdict(len(folders), rings, faults)
