"""The flags that bring in a user's own solvers. Nothing else makes ringstar run their code."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ringstar_cli.errors import InputError, quoted
from ringstar_cli.flag import Heading

if TYPE_CHECKING:
    from ringstar_cli.algorithms.outside.solver import OutsideSolver


@dataclass(frozen=True)
class SolverFlags:
    """Python functions and programs."""

    solver: Annotated[
        list[str] | None,
        Option(
            metavar="NAME=FILE:FUNCTION",
            help="Your Python solver, in a file or a module; may be repeated.",
            rich_help_panel=Heading.SOLVERS,
        ),
    ] = None
    program: Annotated[
        list[str] | None,
        Option(
            metavar="NAME=COMMAND",
            help="Your program, as in 'x=./x {instance} {seed} {seconds}'; may be repeated.",
            rich_help_panel=Heading.SOLVERS,
        ),
    ] = None
    patience: Annotated[
        str | None,
        Option(
            metavar="DURATION",
            help="How long to wait before your solver counts as hung. [default: 1m of silence, "
            "or 5s past its time]",
            rich_help_panel=Heading.SOLVERS,
        ),
    ] = None

    def solvers(self) -> list["OutsideSolver"]:
        """Read and checked, but not run."""
        if not (self.solver or self.program or self.patience):
            return []
        from ringstar_cli.tasks.solvers import outside_solvers

        functions = [_named(text, "--solver", "FILE:FUNCTION") for text in self.solver or []]
        programs = [_named(text, "--program", "COMMAND") for text in self.program or []]
        return outside_solvers(functions, programs, self.patience)


def _named(text: str, flag: str, what: str) -> tuple[str, str]:
    name, equals, rest = text.partition("=")
    if not equals:
        raise InputError(f"{flag} takes NAME={what}, as in {quoted(f'mine={text}')}.")
    return name.strip(), rest.strip()
