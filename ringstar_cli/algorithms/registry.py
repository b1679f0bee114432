"""The algorithms by name. Each module has a `Parameters` class and `run(driver, parameters)`."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from ringstar_cli.algorithms.running.budget import CPU
from ringstar_cli.errors import InputError, option, unknown

if TYPE_CHECKING:
    from ringstar_cli.problem.instance import Instance


@dataclass(frozen=True)
class Algorithm:
    """An algorithm, and the module below `algorithms` that holds its code."""

    path: str
    title: str
    keyed: bool = True  # whether its front holds random keys, as the paper's moves need
    parallel: bool = False  # whether it can spend several cores on one front
    most_workers: float = math.inf  # if so
    general: bool = False  # whether it takes what `Instance.beyond_textbook` lists

    @property
    def name(self) -> str:
        """What flags and configs call it."""
        return self.path.rpartition(".")[2]

    @property
    def module(self) -> ModuleType:
        """Its code, imported on first use."""
        return import_module(f"ringstar_cli.algorithms.{self.path}")

    def check_instance(self, instance: "Instance", advice: str = "Use pils.") -> None:
        """Refuse an instance that this algorithm would misread."""
        if not self.general and (beyond := instance.beyond_textbook()):
            raise InputError(
                f"{self.title} solves only the textbook problem, and {instance.name} has "
                f"{', '.join(beyond)}. {advice}"
            )

    def check_clock(self, clock: str) -> None:
        """Refuse to budget the processor time of code that our driver does not run."""
        if clock == CPU and self.name not in ALGORITHMS:
            raise InputError(
                f"{option('clock', CPU)} applies only to ringstar's own algorithms, not to "
                f"{self.title}."
            )

    def check_workers(self, workers: int) -> None:
        """Refuse cores that this algorithm would leave idle."""
        if workers < 1 or (workers > 1 and not self.parallel):
            raise InputError(
                f"{self.title} cannot use {workers} workers; only pils and cosearch run on several."
            )
        if workers > self.most_workers:
            raise InputError(f"{self.title} can use {self.most_workers} workers, not {workers}.")


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm("paper.ibmols", "I-IBMOLS"),
        Algorithm("paper.ibea", "IBEA"),
        Algorithm("paper.nsga2", "NSGA-II"),
        Algorithm("paper.seea", "SEEA"),
        Algorithm("paper.pcs", "PCS"),
        Algorithm("paper.acs", "ACS"),
        Algorithm("cosearch", "Cosearch", keyed=False, parallel=True, most_workers=2),
        Algorithm("pils", "PILS", keyed=False, parallel=True, general=True),
    )
}
DEFAULT_ALGORITHM = "pils"
PAPER_ALGORITHMS = ("ibmols", "ibea", "nsga2", "seea", "pcs", "acs")


def find_algorithm(name: str, where: str = "", others: Iterable[Algorithm] = ()) -> Algorithm:
    """An algorithm by its name or title, in any letter case."""
    known = ALGORITHMS | {algorithm.name: algorithm for algorithm in others}
    for algorithm in known.values():
        if name.strip().casefold() in (algorithm.name, algorithm.title.casefold()):
            return algorithm
    raise unknown("algorithm", name, known, where)


def parameter_name(text: str) -> str:
    """A parameter's name as the algorithms spell it."""
    return text.strip().casefold().replace("-", "_")


def title_of(label: str) -> str:
    """An algorithm's name as the paper prints it; any other label as it is."""
    return ALGORITHMS[label].title if label in ALGORITHMS else label
