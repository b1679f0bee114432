"""Which runs a comparison or a tuning needs."""

import hashlib
import json
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from ringstar_cli.algorithms.budget import Budget
from ringstar_cli.algorithms.registry import Algorithm
from ringstar_cli.errors import InputError
from ringstar_cli.problem.instance import Instance
from ringstar_cli.study.config import Config
from ringstar_cli.study.files import safe_name

MAX_GRID = 200


@dataclass(frozen=True)
class Arm:
    """One algorithm with one setting on one instance, run with the seeds 1 to `runs`."""

    instance: str
    checksum: str
    label: str  # what tables call it
    algorithm: str
    parameters: dict[str, Any]
    budget: Budget
    runs: int
    setting: dict[str, Any] = field(default_factory=dict)  # in a tuning: the values being tried

    @property
    def folder(self) -> str:
        """Where its runs lie in a store. The name digests all that decides a run but the seed."""
        decisive = [self.checksum, self.parameters, self.budget.__dict__]
        digest = hashlib.sha256(json.dumps(decisive, sort_keys=True).encode()).hexdigest()
        return f"{safe_name(self.instance)}/{self.algorithm}-{digest[:10]}"


@dataclass(frozen=True)
class Planner:
    """Turns instances and algorithms into arms, under the options of one command."""

    config: Config
    runs: int = 20
    budget: Budget | None = None  # the same for every instance, or else the configured time
    time_scale: float = 1.0

    def arm(self, instance: Instance, algorithm: Algorithm, setting: dict[str, Any]) -> Arm:
        """One arm; `setting` overrides the configured parameters and shows in the label."""
        name, size = instance.name, instance.size
        seconds = float(f"{self.config.seconds(name, size) * self.time_scale:.12g}")
        return Arm(
            instance=name,
            checksum=instance.checksum,
            label=" ".join([algorithm.name, *(f"{key}={value}" for key, value in setting.items())]),
            algorithm=algorithm.name,
            parameters=self.config.parameters(algorithm, name, size, setting).model_dump(),
            budget=self.budget or Budget(seconds=seconds, time_scale=self.time_scale),
            runs=self.runs,
            setting=setting,
        )

    def comparison(
        self, instances: Sequence[Instance], algorithms: Sequence[Algorithm]
    ) -> list[Arm]:
        """Every algorithm on every instance."""
        return [self.arm(instance, each, {}) for instance in instances for each in algorithms]

    def tuning(
        self,
        instances: Sequence[Instance],
        algorithm: Algorithm,
        own_grid: dict[str, list[Any]] | None = None,
    ) -> list[Arm]:
        """Every point of the given grid, or else the configured one, on every instance."""
        arms = []
        for instance in instances:
            grid = own_grid or self.config.grid(algorithm, instance.name, instance.size)
            points = math.prod(map(len, grid.values()))
            if not 2 <= points <= MAX_GRID:
                raise InputError(
                    f"The grid of {algorithm.name} on {instance.name} has {points * bool(grid)} "
                    f"settings, and a tuning takes 2 to {MAX_GRID}. "
                    "Give one with --grid NAME=A,B,C or in a --config file."
                )
            for values in product(*grid.values()):
                arms.append(self.arm(instance, algorithm, dict(zip(grid, values, strict=True))))
        return arms


def check_distinct(instances: Sequence[Instance]) -> None:
    """Results are filed by instance name, so names must differ."""
    for name, count in Counter(instance.name.casefold() for instance in instances).items():
        if count > 1:
            raise InputError(f"Two instances are named '{name}'. Rename one file, or list it once.")
