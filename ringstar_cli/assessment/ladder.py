"""One comparison at several budgets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from ringstar_cli.assessment.assess import Assessment, assess
from ringstar_cli.assessment.fairness import processor_name
from ringstar_cli.assessment.samples import Sample
from ringstar_cli.assessment.slowdown import Race, races_of
from ringstar_cli.study.rung import EVALUATIONS, Rung


@dataclass(frozen=True)
class Ladder:
    """Each budget assessed on its own, and all of them on one reference set per instance."""

    rungs: Mapping[Rung, Assessment]  # rising
    on_one_reference: pd.DataFrame  # with the columns of `indicators`

    @cached_property
    def indicators(self) -> pd.DataFrame:
        """The rows of every rung's `indicators.csv`."""
        return stacked({rung: runs.indicators for rung, runs in self.rungs.items()})

    @cached_property
    def pairs(self) -> pd.DataFrame:
        """The rows of every rung's `pairwise.csv`."""
        return stacked({rung: runs.pairs for rung, runs in self.rungs.items()})

    @cached_property
    def races(self) -> list[Race]:
        """The plain algorithms against each other, at equal speed and with one of them slowed."""
        return races_of(self.on_one_reference, self.rungs)

    @property
    def instances(self) -> list[str]:
        """Those on any rung."""
        return list(dict.fromkeys(name for runs in self.rungs.values() for name in runs.groups))

    @property
    def labels(self) -> list[str]:
        """The algorithms on any rung."""
        return list(dict.fromkeys(label for runs in self.rungs.values() for label in runs.labels))

    @property
    def warnings(self) -> list[str]:
        """Those of every rung, and any about machines that differ from one rung to the next."""
        own = [f"At {rung}, {text}" for rung, runs in self.rungs.items() for text in runs.warnings]
        return own + self._warnings_across_rungs()

    def rungs_with(self, instance: str) -> list[Rung]:
        """The budgets at which an instance has runs."""
        return [rung for rung, runs in self.rungs.items() if instance in runs.groups]

    def _warnings_across_rungs(self) -> list[str]:
        warnings = []
        for instance in self.instances:
            makers = set()
            for rung in self.rungs_with(instance):
                groups = self.rungs[rung].groups[instance].values()
                makers.add(frozenset(_maker(run.record, rung) for each in groups for run in each))
            if len(makers) > 1:
                warnings.append(
                    f"{instance}: the budgets were run on different CPU models or by different "
                    "versions of the solver, so a step between them is more than one of budget."
                )
        return warnings


def _maker(record: dict[str, Any], rung: Rung) -> str:
    """The machine matters only to a timed run."""
    solver = str((record.get("versions") or {}).get("solver"))
    return solver if rung.kind == EVALUATIONS else f"{solver} on {processor_name(record)}"


def ladder_of(rungs: Mapping[Rung, Assessment]) -> Ladder:
    """The ladder of some rungs whose runs still have their fronts."""
    if all(runs.reference_origin for runs in rungs.values()):
        return Ladder(rungs, stacked({rung: runs.indicators for rung, runs in rungs.items()}))
    return Ladder(rungs, on_one_reference({rung: runs.samples for rung, runs in rungs.items()}))


def on_one_reference(samples: Mapping[Rung, Sequence[Sample]]) -> pd.DataFrame:
    """The indicators of the runs of all budgets, against their common union."""
    relabelled = [
        replace(run, label=f"{rung.name} {run.label}")
        for rung, runs in samples.items()
        for run in runs
    ]
    rows = assess(relabelled, with_curves=False).indicators
    parts = rows["algorithm"].str.partition(" ")
    rung_names, rows = parts[0], rows.assign(algorithm=parts[2])
    return stacked({rung: rows[rung_names == rung.name] for rung in samples})


def stacked(frames: Mapping[Rung, pd.DataFrame]) -> pd.DataFrame:
    """The frames of some rungs as one, whose first column is `budget`."""
    parts = [frame.assign(budget=rung.value)[["budget", *frame]] for rung, frame in frames.items()]
    return pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
