"""How to run a batch. The commands' help imports this, so it loads nothing heavy."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING

from ringstar_cli.algorithms.running.budget import WALL, Budget
from ringstar_cli.errors import InputError, at_most_one, option
from ringstar_cli.study.rung import Amounts, Rung, rungs_of

if TYPE_CHECKING:
    from ringstar_cli.problem.instance import Instance

MAX_RUNS, MAX_WORKERS = 10_000, 4096


@dataclass(frozen=True)
class BatchOptions:
    """Each field is the flag, and the argument, of the same name."""

    runs: int = 20
    time_scale: Amounts = None
    time: Amounts = None
    evaluations: Amounts = None
    workers: int | None = None
    scheduler: str | None = None
    config: Sequence[Path] | None = None
    out: Path | None = None
    dry_run: bool = False
    no_preview: bool = False
    clock: str = WALL

    def __post_init__(self) -> None:
        (self.rungs[0].budget or Budget(seconds=1)).on(self.clock)  # which checks them all
        at_most_one(workers=self.workers, scheduler=self.scheduler)
        _check_count("runs", self.runs, MAX_RUNS)
        if self.workers is not None:
            _check_count("workers", self.workers, MAX_WORKERS)

    @property
    def rungs(self) -> list[Rung]:
        """The budgets, rising."""
        return rungs_of(self.time_scale, self.time, self.evaluations)

    def distances(self, given: str | None, default: str | None = None) -> str | None:
        """The distances given, or else those with which the folder `out` was begun."""
        if given is not None or self.out is None or not self.out.exists():
            return default if given is None else given
        from ringstar_cli.storage.store import stored_distances
        from ringstar_cli.study.ladder import rung_folders

        homes = self.out, *rung_folders(self.out).values()
        return next(filter(None, map(stored_distances, homes)), default)

    def folder(self, *words: str, instances: Sequence["Instance"] = ()) -> Path:
        """`out`, or a name that is the same for the same command, so that it resumes."""
        from ringstar_cli.storage.files import safe_name

        if self.out is not None:
            return self.out
        first, *others = self.rungs
        # A ladder's name leaves out its budgets, so that one can be added.
        suffix = f"ladder-{first.kind.replace('_', '-')}" if others else first.name
        if self.clock != WALL:
            suffix += f"-{self.clock}"
        if any(instance.distances == "unrounded" for instance in instances):
            suffix += "-unrounded"
        if general := "".join(each.checksum for each in instances if each.beyond_textbook()):
            suffix += f"-{hashlib.sha256(general.encode()).hexdigest()[:6]}"
        if self.config:
            contents = b"".join(path.read_bytes() for path in self.config)
            suffix += f"-{hashlib.sha256(contents).hexdigest()[:6]}"
        return Path("runs") / f"{safe_name('-'.join(words))}-{suffix}"


def _check_count(name: str, count: object, most: int) -> None:
    if not isinstance(count, Integral) or not 1 <= int(count) <= most:
        raise InputError(f"{option(name)} takes a whole number from 1 to {most:,}, not {count!r}.")
