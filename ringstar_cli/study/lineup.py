"""Who takes part in a comparison: our algorithms, the user's, and variants of either."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ringstar_cli.algorithms.outside.solver import OutsideSolver
from ringstar_cli.algorithms.registry import PAPER_ALGORITHMS
from ringstar_cli.config.contender import Contender, Settings, check_name
from ringstar_cli.config.layer import checked_settings
from ringstar_cli.config.settings import Config
from ringstar_cli.errors import InputError, option, quoted

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Lineup:
    """What a user said of the contenders, outside any config."""

    names: Sequence[str] | None = None  # by default the paper's six and all that was declared
    variants: Mapping[str, tuple[str, Settings]] = field(default_factory=dict)
    parameters: Mapping[str, Settings] = field(default_factory=dict)  # by contender
    solvers: Sequence[OutsideSolver] = ()

    def contenders(self, config: Config) -> list[Contender]:
        """Each of them once, in the user's order."""
        config = self._with_variants(config)
        names = [*PAPER_ALGORITHMS, *config.own_names] if self.names is None else self.names
        chosen = {each.name: each for each in map(config.contender, names)}
        if not chosen:
            raise InputError(f"{option('algorithms')} is empty.")
        for name, settings in self.parameters.items():
            if (known := config.contender(name)).name not in chosen:
                raise InputError(
                    f"{quoted(name)} has parameters, but is not in {option('algorithms')}."
                )
            own = checked_settings(known.algorithm, settings, f"Parameters of {name}")
            chosen[known.name] = replace(known, settings=known.settings | own)
        used = {*chosen, *(each.algorithm.name for each in chosen.values())}
        for name in sorted({*self.variants, *(solver.name for solver in self.solvers)} - used):
            log.warning("%s is not in %s, and does not run.", quoted(name), option("algorithms"))
        return list(chosen.values())

    def _with_variants(self, config: Config) -> Config:
        layer = replace(config.user, variants=dict(config.user.variants))
        for name, (base, settings) in self.variants.items():
            where = f"Variant {quoted(name)}"
            check_name(name, where, layer.names_but(name))
            algorithm = config.algorithm(base, where)
            checked = checked_settings(algorithm, settings, where)
            layer.variants[name] = Contender(name, algorithm, checked)
        return Config(layer)
