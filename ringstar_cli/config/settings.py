"""The paper's settings, overlaid with the user's."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ConfigDict, ValidationError

from ringstar_cli.algorithms.outside.solver import OutsideSolver
from ringstar_cli.algorithms.registry import (
    ALGORITHMS,
    DEFAULT_ALGORITHM,
    Algorithm,
    find_algorithm,
)
from ringstar_cli.algorithms.running.parameters import Parameters
from ringstar_cli.config.contender import Contender, Settings
from ringstar_cli.config.layer import EVERY_INSTANCE, Layer, checked_settings, first_cause
from ringstar_cli.errors import InputError, nearest_name, option, unknown
from ringstar_cli.inputs.bundled import INSTANCE_SIZES, bundled_folder, nearest_in_size

log = logging.getLogger(__name__)


class _Undeclared(Parameters):
    model_config = ConfigDict(extra="allow")


@cache
def paper_layer() -> Layer:
    """The files in `configs/`."""
    layer = Layer()
    for path in sorted(bundled_folder("configs").glob("*.yaml")):
        layer.add_file(path)
    return layer


@dataclass(frozen=True)
class Config:
    """Answers for an instance, given its name and size.

    The paper's settings are those of its instance nearest in size. The user's go by name, and win.
    """

    user: Layer = field(default_factory=Layer)

    @property
    def own_names(self) -> list[str]:
        """The user's solvers and variants."""
        return [*(solver.name for solver in self.user.solvers), *self.user.variants]

    def algorithm(self, name: str, where: str = "") -> Algorithm:
        """One of our algorithms, or of the user's solvers, by its name."""
        return find_algorithm(name, where, self.user.solvers)

    def contender(self, name: str) -> Contender:
        """A variant or an algorithm by its name, in any letter case."""
        for variant in self.user.variants.values():
            if variant.name.casefold() == name.strip().casefold():
                return variant
        try:
            algorithm = self.algorithm(name)
        except InputError:
            raise unknown("algorithm", name, [*ALGORITHMS, *self.own_names]) from None
        return Contender(algorithm.name, algorithm)

    def single_contender(self, name: str | None) -> Contender:
        """For one search: the one named, or else the user's only solver, or else our default."""
        names = [solver.name for solver in self.user.solvers] or [DEFAULT_ALGORITHM]
        if name is None and len(names) > 1:
            raise InputError(f"Choose one of {', '.join(names)} with {option('algorithm')}.")
        return self.contender(names[0] if name is None else name)

    def seconds(self, name: str, size: int) -> float:
        """The configured running time."""
        paper = paper_layer().budgets[nearest_in_size(size).casefold()]
        return self.user.budgets.get(name.casefold(), paper)

    def parameters(
        self, algorithm: Algorithm, name: str, size: int, overrides: Settings | None = None
    ) -> Parameters:
        """All of an algorithm's parameters; `overrides` come from flags and win over files."""
        values = _merged(paper_layer().parameters, algorithm, nearest_in_size(size))
        values |= _merged(self.user.parameters, algorithm, name)
        values |= checked_settings(algorithm, overrides or {}, "Parameters")
        if isinstance(algorithm, OutsideSolver):
            algorithm.code.check(values)
            return _Undeclared(**values)
        try:
            parameters: Parameters = algorithm.module.Parameters(**values)
        except ValidationError as error:
            names = "".join(f"{part}: " for part in error.errors()[0]["loc"])
            raise InputError(
                f"Parameters of {algorithm.name}: {names}{first_cause(error)}."
            ) from None
        return parameters

    def grid(self, algorithm: Algorithm, name: str, size: int) -> dict[str, list[Any]]:
        """The values to try per parameter. A user's grid replaces the paper's as a whole."""
        paper = _merged(paper_layer().grids, algorithm, nearest_in_size(size))
        return _merged(self.user.grids, algorithm, name) or paper


def _merged(settings: dict[tuple[str, str], Settings], algorithm: Algorithm, name: str) -> Settings:
    general = settings.get((EVERY_INSTANCE, algorithm.name), {})
    return general | settings.get((name.casefold(), algorithm.name), {})


def load_config(
    paths: Iterable[Path] = (), in_use: Iterable[str] = (), solvers: Sequence[OutsideSolver] = ()
) -> Config:
    """The defaults under the user's files, of which later ones win.

    `in_use` names the instances at hand, so that a misspelt one does not pass unnoticed.
    """
    layer, known = Layer(solvers=solvers), [*INSTANCE_SIZES, *in_use]
    for path in paths:
        layer.add_file(path)
    for name, where in layer.mentions.items():
        if name.casefold() in {*map(str.casefold, known), *layer.tuned_on}:
            continue
        if nearest_name(name, INSTANCE_SIZES) and set(known) <= set(INSTANCE_SIZES):
            raise unknown("instance", name, known, where)
        log.warning(
            "%s: '%s' is not an instance of this command; its settings are unused.", where, name
        )
    return Config(layer)
