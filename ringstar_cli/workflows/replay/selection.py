"""Which of a folder's runs to replay."""

import random
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.errors import InputError, option, quoted, unknown
from ringstar_cli.workflows.replay.originals import Original


@dataclass(frozen=True)
class Selection:
    """A run must pass every filter that is given."""

    instances: Sequence[str] | None = None
    algorithms: Sequence[str] | None = None
    seeds: Sequence[range] | None = None
    sample: int | None = None

    def __post_init__(self) -> None:
        if self.sample is not None and self.sample < 1:
            raise InputError(f"{option('sample')} must be at least 1, not {self.sample}.")

    def filtered(self, runs: dict[Path, Original]) -> dict[Path, Original]:
        """The runs that pass the filters."""
        names = {run.record["instance"] for run in runs.values()}
        labels = {label for run in runs.values() for label in _labels(run)}
        instances = _known("instance", self.instances, names)
        algorithms = _known("algorithm", self.algorithms, labels)
        kept = {
            place: run
            for place, run in runs.items()
            if run.record["instance"] in instances
            and _labels(run) & algorithms
            and (self.seeds is None or any(run.record["seed"] in each for each in self.seeds))
        }
        if runs and not kept:
            raise InputError("No run there is of these instances, algorithms and seeds.")
        return kept

    def sampled(self, places: Sequence[Path]) -> list[Path]:
        """`sample` of some runs, in their order. Each call draws the same."""
        if self.sample is None or self.sample >= len(places):
            return list(places)
        drawn = random.Random(0).sample(range(len(places)), self.sample)
        return [places[at] for at in sorted(drawn)]


def _labels(run: Original) -> set[str]:
    return {run.record["algorithm"], *run.labels}


def _known(kind: str, wanted: Sequence[str] | None, present: set[str]) -> set[str]:
    """The names that are meant, in any letter case; all if none is given."""
    if wanted is None:
        return present
    meant = set()
    for name in wanted:
        folded = name.casefold()
        matches = {
            each for each in present if folded in (each.casefold(), title_of(each).casefold())
        }
        if not matches:
            raise unknown(kind, name, sorted(present), "Among these runs")
        meant |= matches
    return meant


def seed_ranges(seeds: str | int | Iterable[int]) -> list[range]:
    """Seeds given as text such as `1-3,7`, or as numbers."""
    if isinstance(seeds, range):
        return [seeds]
    if isinstance(seeds, str):
        parts = seeds.split(",")
    else:
        parts = list(map(str, seeds)) if isinstance(seeds, Iterable) else [str(seeds)]
    ranges = []
    for part in parts:
        match = re.fullmatch(r"\s*(\d{1,19})\s*(?:-\s*(\d{1,19})\s*)?", part)
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else None
        if not span:
            raise InputError(f"{option('seeds')} takes seeds such as 1-3,7, not {quoted(part)}.")
        ranges.append(span)
    return ranges
