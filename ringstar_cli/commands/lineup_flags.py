"""The flags that say who takes part in a comparison."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ringstar_cli.algorithms.registry import ALGORITHMS
from ringstar_cli.commands.options import assignments, listed
from ringstar_cli.commands.solver_flags import SolverFlags
from ringstar_cli.errors import InputError, quoted
from ringstar_cli.flag import Heading

if TYPE_CHECKING:
    from ringstar_cli.study.lineup import Lineup


@dataclass(frozen=True)
class LineupFlags(SolverFlags):
    """Our algorithms, the user's, and variants of either."""

    algorithms: Annotated[
        str | None,
        Option(
            metavar="X,Y",
            help=f"Any of {', '.join(ALGORITHMS)}, and names of your own. "
            "[default: the paper's six and all of your own]",
        ),
    ] = None
    variant: Annotated[
        list[str] | None,
        Option(
            metavar="NAME=ALGORITHM:P=V,Q=W",
            help="Add an algorithm with other parameters under a new name, as in "
            "small=ibea:population=20; may be repeated.",
            rich_help_panel=Heading.PARAMETERS,
        ),
    ] = None
    set: Annotated[
        list[str] | None,
        Option(
            metavar="ALGORITHM.P=V",
            help="Change one parameter of one algorithm, as in ibea.population=50; may be "
            "repeated.",
            rich_help_panel=Heading.PARAMETERS,
        ),
    ] = None

    def lineup(self) -> "Lineup":
        """The same, as the workflow takes it."""
        from ringstar_cli.study.lineup import Lineup

        variants = {}
        for name, text in assignments(self.variant, "--variant").items():
            base, _, rest = text.partition(":")
            pairs = rest.split(",") if rest.strip() else []
            variants[name] = base, assignments(pairs, f"--variant {name}")
        parameters: dict[str, dict[str, str]] = {}
        for key, value in assignments(self.set, "--set").items():
            owner, _, name = key.rpartition(".")
            if not owner:
                raise InputError(f"--set takes ALGORITHM.PARAMETER=VALUE; whose is {quoted(key)}?")
            parameters.setdefault(owner, {})[name] = value
        names = None if self.algorithms is None else listed(self.algorithms, "--algorithms")
        return Lineup(names, variants, parameters, self.solvers())
