"""Which runs a comparison or a tuning needs."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from ringstar_cli.algorithms.outside.solver import OutsideSolver
from ringstar_cli.algorithms.registry import Algorithm
from ringstar_cli.algorithms.running.budget import WALL, Budget
from ringstar_cli.config.contender import Contender
from ringstar_cli.config.settings import Config
from ringstar_cli.errors import InputError, option
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.arm import Arm
from ringstar_cli.study.rung import Rung

MAX_GRID = 200


@dataclass(frozen=True)
class Planner:
    """Turns instances and algorithms into arms, under the options of one command."""

    config: Config
    runs: int = 20
    rung: Rung = field(default_factory=Rung)
    clock: str = field(default=WALL, kw_only=True)

    def arm(self, instance: Instance, algorithm: Algorithm, setting: dict[str, Any]) -> Arm:
        """One arm; `setting` overrides the configured parameters and shows in the label."""
        algorithm.check_instance(
            instance,
            f"Compare pils, its variants and solvers of your own, as with "
            f"{option('algorithms', 'pils')}.",
        )
        algorithm.check_clock(self.clock)
        name, size, scale = instance.name, instance.size, self.rung.time_scale
        seconds = float(f"{self.config.seconds(name, size) * scale:.12g}")
        return Arm(
            instance=name,
            checksum=instance.checksum,
            label=" ".join([algorithm.name, *(f"{key}={value}" for key, value in setting.items())]),
            algorithm=algorithm.name,
            parameters=self.config.parameters(algorithm, name, size, setting).model_dump(),
            budget=(self.rung.budget or Budget(seconds=seconds, time_scale=scale)).on(self.clock),
            runs=self.runs,
            setting=setting,
            solver=algorithm.code.digest if isinstance(algorithm, OutsideSolver) else None,
        )

    def comparison(
        self, instances: Sequence[Instance], entries: Sequence[Algorithm | Contender]
    ) -> list[Arm]:
        """Every algorithm or variant on every instance."""
        contenders = [
            Contender(each.name, each) if isinstance(each, Algorithm) else each for each in entries
        ]
        return [
            replace(self.arm(instance, each.algorithm, each.settings), label=each.name, setting={})
            for instance in instances
            for each in contenders
        ]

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
                    f"The grid of {algorithm.name} on {instance.name} has {points if grid else 0} "
                    f"settings, and a tuning takes 2 to {MAX_GRID}. "
                    f"Give one with {option('grid', 'NAME=A,B,C')} or in a {option('config')} file."
                )
            for values in product(*grid.values()):
                arms.append(self.arm(instance, algorithm, dict(zip(grid, values, strict=True))))
        return arms


def check_distinct(instances: Sequence[Instance]) -> None:
    """Results are filed by instance name, so names must differ."""
    if not instances:
        raise InputError(f"{option('instances')} is empty.")
    for name, count in Counter(instance.name.casefold() for instance in instances).items():
        if count > 1:
            raise InputError(f"Two instances are named '{name}'. Rename one file, or list it once.")
