"""A ladder on disk: `ladder.json`, beside an ordinary comparison or study for each budget."""

import logging
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from ringstar_cli.errors import InputError, option
from ringstar_cli.storage.arm import Arm
from ringstar_cli.storage.batch import MANIFEST, Batch, difference, instance_difference, open_batch
from ringstar_cli.storage.files import read_versioned, refuse_other_results, to_json, write_whole
from ringstar_cli.storage.judging import JUDGING
from ringstar_cli.storage.provenance import PROVENANCE
from ringstar_cli.storage.stamp import STAMP
from ringstar_cli.study.experiments import EXPERIMENTS, STUDY_MARKER
from ringstar_cli.study.rung import KINDS, Rung, rung_of

log = logging.getLogger(__name__)

FORMAT_VERSION = 1
LADDER = "ladder.json"
COMPARISON, STUDY, TUNING = "comparison", "study", "tuning"

_MARKERS = {COMPARISON: MANIFEST, STUDY: STUDY_MARKER}
# All that a comparison or a study writes beside its runs and its marker
_DERIVED = (
    *("tables", "figures", "report.html", "open-questions.html", STAMP),
    *("indicators.csv", "pairwise.csv", "bounds.csv", *PROVENANCE),
    *("effects.csv", "records.csv", "warnings.txt", JUDGING),
)


def is_ladder(folder: Path) -> bool:
    """Whether a folder holds a ladder."""
    return (folder / LADDER).is_file()


def ladder_kind(folder: Path) -> str:
    """Whether a ladder's rungs are comparisons or studies."""
    return _read(folder)[0]


def listed_rungs(folder: Path) -> list[Rung]:
    """The budgets of a ladder, rising; none if the folder holds no ladder."""
    return _read(folder)[1] if is_ladder(folder) else []


def rung_folders(folder: Path) -> dict[Rung, Path]:
    """The rungs that have been begun, rising; none unless the folder holds a ladder."""
    if not is_ladder(folder):
        return {}
    kind, rungs = _read(folder)
    homes = {rung: folder / rung.name for rung in rungs}
    return {rung: home for rung, home in homes.items() if (home / _MARKERS[kind]).is_file()}


def stored_batches(folder: Path) -> list[Batch]:
    """The batch of a comparison, or the batches of a study."""
    homes = [folder / name for name in EXPERIMENTS] if _holds(folder, STUDY) else [folder]
    return [open_batch(home) for home in homes if (home / MANIFEST).is_file()]


def save_ladder(folder: Path, kind: str, rungs: Iterable[Rung]) -> None:
    """Write `ladder.json`, with these rungs added to those that it has."""
    rising = sorted({*rungs, *listed_rungs(folder)})
    stored = {"of": kind, "budget": rising[0].kind, "rungs": [rung.amount for rung in rising]}
    write_whole(folder / LADDER, to_json({"format_version": FORMAT_VERSION} | stored))


@dataclass(frozen=True)
class Layout:
    """Where a command's batches go: into its folder, or with several budgets into one each."""

    folder: Path
    kind: str
    rungs: Sequence[Rung]

    @property
    def is_ladder(self) -> bool:
        """A folder that is a ladder stays one, even for a command with one budget."""
        return len(self.rungs) > 1 or is_ladder(self.folder)

    def homes(self) -> dict[Rung, Path]:
        """The folder of each of the command's budgets, as things stand on disk."""
        if not self.is_ladder:
            return {self.rungs[0]: self.folder}
        stored = self._stored()
        return {rung: stored.get(rung, self.folder / rung.name) for rung in self.rungs}

    def other_batches(self) -> list[Batch]:
        """The batches of the rungs that the command leaves alone."""
        stored = self._stored() if self.is_ladder else {}
        others = [home for rung, home in stored.items() if rung not in self.rungs]
        return [batch for home in others for batch in stored_batches(home)]

    def check(self, batches: Sequence[Batch]) -> None:
        """Refuse arms that differ in more than their budget from their namesakes on other rungs."""
        wanted = {(arm.instance, arm.label): arm for batch in batches for arm in batch.arms}
        on_instance = {arm.instance: arm for arm in wanted.values()}
        for batch in self.other_batches():
            for old in batch.arms:
                new = wanted.get((old.instance, old.label)) or on_instance.get(old.instance)
                if new and (cause := _mismatch(old, new)):
                    raise InputError(
                        f"{batch.folder} holds runs on {old.instance} made with {cause}. The rungs "
                        f"of a ladder differ only in their budget; choose another {option('out')}."
                    )

    def prepare(self) -> None:
        """Note the rungs of a ladder. Runs of one budget that lie at the top become a rung."""
        if not self.is_ladder:
            return
        stored = self._stored()
        save_ladder(self.folder, self.kind, [*stored, *self.rungs])
        for rung, home in stored.items():
            if home == self.folder:
                log.info("The runs at %s move to %s.", rung, self.folder / rung.name)
                _move_down(self.folder, self.folder / rung.name, self.kind)

    def _stored(self) -> dict[Rung, Path]:
        """The budgets that the folder holds, if the command's can join them."""
        folder = self.folder
        known, stored = listed_rungs(folder), rung_folders(folder)
        if known and ladder_kind(folder) != self.kind:
            raise InputError(
                f"{folder} already holds a {ladder_kind(folder)} at several budgets. Choose "
                f"another {option('out')}."
            )
        if _holds(folder, self.kind):
            stored[self._rung_at_the_top()] = folder
        elif not known:
            refuse_other_results(folder)
        for rung in [*known, *stored]:
            if rung.kind != self.rungs[0].kind:
                raise InputError(
                    f"{folder} holds runs budgeted by {option(rung.kind)}, and a ladder has one "
                    f"kind of budget. Give that, or choose another {option('out')}."
                )
        return stored

    def _rung_at_the_top(self) -> Rung:
        batches = stored_batches(self.folder)
        if self.kind == COMPARISON and batches[0].tuned:
            raise InputError(
                f"{self.folder} already holds a tuning. Choose another {option('out')}."
            )
        rungs = sorted({rung_of(arm.budget) for batch in batches for arm in batch.arms})
        if len(rungs) > 1:
            raise InputError(
                f"{self.folder} holds runs of several budgets ({', '.join(map(str, rungs))}), so "
                f"it cannot become a rung of a ladder. Choose another {option('out')}."
            )
        return rungs[0] if rungs else self._rung_without_batches()

    def _rung_without_batches(self) -> Rung:
        """A study has none if it needed no run, or if its move down was cut short at the end."""
        for rung in listed_rungs(self.folder):
            home = self.folder / rung.name
            if home.is_dir() and not _holds(home, STUDY):
                return rung
        return self.rungs[0]


def _holds(folder: Path, kind: str) -> bool:
    return kind in _MARKERS and (folder / _MARKERS[kind]).is_file()


def _read(folder: Path) -> tuple[str, list[Rung]]:
    stored = read_versioned(folder / LADDER, FORMAT_VERSION)
    with suppress(KeyError, TypeError, ValueError):
        if stored["of"] in _MARKERS and stored["budget"] in KINDS and stored["rungs"]:
            return stored["of"], [Rung(stored["budget"], float(each)) for each in stored["rungs"]]
    raise InputError(f"{folder / LADDER} is damaged.")


def _mismatch(old: Arm, new: Arm) -> str | None:
    if old.label == new.label and old.solver != new.solver:
        return f"other code for {old.label}, which only a command with all budgets replaces"
    if old.budget.clock != new.budget.clock:
        return f"another clock ({old.budget.clock}, not {new.budget.clock})"
    if _configured_seconds(old) != _configured_seconds(new):
        return "another configured running time"
    if old.label != new.label:  # a study's experiments share only their instance
        return instance_difference(old, new)
    return difference(old, replace(new, budget=old.budget))


def _configured_seconds(arm: Arm) -> float | None:
    scale = arm.budget.time_scale
    return round(arm.budget.amount / scale, 6) if scale else None


def _move_down(folder: Path, home: Path, kind: str) -> None:
    """Move only what is ours. The marker goes last, so that a move that is cut short resumes."""
    batches = stored_batches(folder)
    stores = {batch.instance_folder(arm).name for batch in batches for arm in batch.arms}
    experiments = [batch.folder.name for batch in batches] if kind == STUDY else []
    for name in (*(f"runs/{each}" for each in stores), *_DERIVED, *experiments, _MARKERS[kind]):
        if (folder / name).exists():
            (home / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).rename(home / name)
    with suppress(OSError):  # it may hold the user's other results
        (folder / "runs").rmdir()
