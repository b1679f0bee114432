"""From what a user gave, in flags or arguments, to outside solvers."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ringstar_cli.algorithms.outside.program import Program
from ringstar_cli.algorithms.outside.solver import Code, OutsideSolver
from ringstar_cli.algorithms.outside.source_files import SourceFiles
from ringstar_cli.algorithms.running.budget import parse_duration
from ringstar_cli.config.contender import check_name
from ringstar_cli.errors import InputError, option, quoted

SearchFunction = Callable[[Any], object]


def outside_solvers(
    functions: Iterable[tuple[str, SearchFunction | str]],
    programs: Iterable[tuple[str, str | Sequence[str]]] = (),
    patience: str | float | None = None,
) -> list[OutsideSolver]:
    """Named functions (or where to find them) and named commands. None of them runs here."""
    codes = [(name, _python_code(given, in_place=False)) for name, given in functions]
    codes += [(name, Program(command)) for name, command in programs]
    if patience is not None and not codes:
        raise InputError(f"{option('patience')} applies only to solvers of your own.")
    seconds = None if patience is None else parse_duration(patience)
    solvers: list[OutsideSolver] = []
    for name, code in codes:
        check_name(name, f"Solver {quoted(name)}", [solver.name for solver in solvers])
        solvers.append(
            OutsideSolver(
                title=name, code=code, patience=seconds, patience_option=option("patience")
            )
        )
    return solvers


def solver_in_place(function: SearchFunction) -> OutsideSolver:
    """A function for one run in this process, where a debugger reaches it."""
    name = name_of(function)
    check_name(name, f"Solver {quoted(name)}")
    return OutsideSolver(title=name, code=_python_code(function, in_place=True), in_place=True)


def name_of(function: SearchFunction) -> str:
    """What to call a function that was given no name."""
    function = getattr(function, "func", function)  # of a partial
    return str(getattr(function, "__name__", type(function).__name__))


def _python_code(given: SearchFunction | str, in_place: bool) -> Code:
    if isinstance(given, str):
        return SourceFiles(given)
    if not callable(given):
        raise InputError(f"A solver is a function or 'FILE:FUNCTION', not {quoted(given)}.")
    from ringstar_cli.algorithms.outside.function import Function

    return Function(given, in_place)
