"""A batch: the arms that are compared with each other, recorded in `batch.json`."""

import os
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from ringstar_cli.algorithms.running.budget import WALL, Budget
from ringstar_cli.errors import InputError, option
from ringstar_cli.storage.arm import Arm
from ringstar_cli.storage.files import read_versioned, refuse_other_results, to_json, write_whole

# Version 2 added outside solvers, and 3 budgets of processor time. A batch is written in the
# lowest version that holds it.
FORMAT_VERSION = 3
MANIFEST = "batch.json"
_ANOTHER_BUDGET = "another budget"


@dataclass(frozen=True)
class Batch:
    """Its tables and figures go to `folder`; its runs lie in `store`, relative to that."""

    folder: Path
    tuned: str | None  # the algorithm, if the batch is a tuning
    arms: list[Arm]
    store: str = "runs"

    def instance_folder(self, arm: Arm) -> Path:
        """Where the runs on an arm's instance lie."""
        return self.arm_folder(arm).parent

    def arm_folder(self, arm: Arm) -> Path:
        """Where an arm's runs lie."""
        return Path(os.path.normpath(self.folder / self.store / arm.folder))

    def run_folders(self, arm: Arm) -> dict[int, Path]:
        """The folder of each seed of an arm."""
        parent = self.arm_folder(arm)
        return {seed: parent / f"seed-{seed:02}" for seed in range(1, arm.runs + 1)}

    def save(self) -> None:
        """Write `batch.json`."""
        arms = [asdict(arm) | {"budget": arm.budget.stored()} for arm in self.arms]
        for arm in arms:
            if not arm["solver"]:
                del arm["solver"]  # version 1 has no such key
        stored = {"format_version": self._version(), "tuned": self.tuned, "store": self.store}
        write_whole(self.folder / MANIFEST, to_json(stored | {"arms": arms}))

    def _version(self) -> int:
        if any(arm.budget.clock != WALL for arm in self.arms):
            return 3
        return 2 if any(arm.solver for arm in self.arms) else 1

    def edited_solvers(self) -> list[str]:
        """The outside solvers whose runs in the folder were made by other code."""
        if not (self.folder / MANIFEST).exists():
            return []
        stored = open_batch(self.folder)
        outdated = [arm for arm in stored.arms if self._outdates(arm)]
        return sorted({arm.algorithm for arm in outdated if stored.arm_folder(arm).exists()})

    def _outdates(self, old: Arm) -> bool:
        return any(arm.algorithm == old.algorithm and arm.solver != old.solver for arm in self.arms)

    def joined_with_stored(self) -> "Batch":
        """This batch and what its folder already holds, unless the two are not comparable.

        An outside solver's arms are left out if it has been edited since, or never gave a run.
        """
        if not (self.folder / MANIFEST).exists():
            refuse_other_results(self.folder)
            return self
        stored = open_batch(self.folder)
        if (stored.tuned, stored.store) != (self.tuned, self.store):
            kind = f"a tuning of {stored.tuned}" if stored.tuned else "a comparison"
            raise InputError(f"{self.folder} already holds {kind}. Choose another {option('out')}.")
        kept = [
            arm
            for arm in stored.arms
            if not arm.solver or (stored.arm_folder(arm).exists() and not self._outdates(arm))
        ]
        arms = {(arm.instance, arm.label): arm for arm in kept}
        by_instance = {arm.instance: arm for arm in kept}
        for arm in self.arms:
            old = arms.get((arm.instance, arm.label))
            peer = old or by_instance.get(arm.instance)
            if peer and (cause := difference(peer, arm)):
                advice = f"choose another {option('out')}"
                if not self.tuned and cause.startswith(_ANOTHER_BUDGET):
                    advice += ", or list both budgets with a comma between them to make a ladder"
                raise InputError(
                    f"{self.folder} holds runs on {arm.instance} made with {cause}. They "
                    f"cannot be compared with the new ones; {advice}."
                )
            arms[arm.instance, arm.label] = replace(arm, runs=max(arm.runs, old.runs if old else 0))
        return replace(self, arms=list(arms.values()))


def instance_difference(old: Arm, new: Arm) -> str | None:
    """How two arms' instances of one name differ, if they do."""
    if old.checksum != new.checksum:
        return "other instance contents (sites, costs or depot)"
    return None


def difference(old: Arm, new: Arm) -> str | None:
    """Why two arms on one instance cannot be in one batch, if they cannot."""
    if cause := instance_difference(old, new):
        return cause
    if old.budget != new.budget:
        return f"{_ANOTHER_BUDGET} ({_described(old.budget)}, not {_described(new.budget)})"
    if old.setting.keys() != new.setting.keys():
        return f"a grid over other parameters ({', '.join(old.setting)})"
    if old.label == new.label and old.algorithm != new.algorithm:
        return f"another algorithm as {new.label} ({old.algorithm}, not {new.algorithm})"
    if old.label == new.label or new.setting:
        for name in sorted({*old.parameters, *new.parameters} - new.setting.keys()):
            was, now = (arm.parameters.get(name, "unset") for arm in (old, new))
            if was != now:
                return f"other parameters ({new.label}: {name} {was}, not {now})"
    return None


def _described(budget: Budget) -> str:
    scale = budget.time_scale
    return f"{budget} by {option('time_scale', scale)}" if scale else str(budget)


def open_batch(folder: Path) -> Batch:
    """The batch stored in a folder."""
    stored = read_versioned(folder / MANIFEST, FORMAT_VERSION)
    try:
        arms = [Arm(**arm | {"budget": Budget(**arm["budget"])}) for arm in stored["arms"]]
        return Batch(folder, stored["tuned"], arms, stored["store"])
    except (KeyError, TypeError) as error:
        raise InputError(f"{folder / MANIFEST} is damaged ({error!r}).") from None
