"""The `ringstar` command."""

import atexit
import gc
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from ringstar_cli.commands import (
    assess,
    compare,
    exact,
    export,
    generate,
    matrices,
    pick,
    plot,
    replay,
    solve,
    study,
    tune,
    verify,
)
from ringstar_cli.commands.help import Command, Commands
from ringstar_cli.commands.wiring import wired
from ringstar_cli.version import __version__

_COMMANDS: dict[str, list[Callable[..., None]]] = {
    "Solve one instance": [solve.solve, pick.pick, exact.exact, verify.verify, matrices.matrices],
    "Run experiments": [study.study, compare.compare, tune.tune, replay.replay, generate.generate],
    "Work with their results": [assess.assess, plot.plot, export.export],
}

app = typer.Typer(
    cls=Commands,
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for heading, commands in _COMMANDS.items():
    for command in commands:
        name, text = command.__name__, command.__doc__
        app.command(name, cls=Command, help=text, rich_help_panel=heading)(wired(command))


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"ringstar {__version__}", flush=True)
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Solve the bi-objective Ring Star Problem, and compare algorithms on it.

    Start with: ringstar solve kroA100

    For a command's flags and examples: ringstar COMMAND --help
    """


def _drop_flags_of_unnamed_commands() -> None:
    """Typer would prepare the flags of every command, which takes a fifth of the start-up."""
    for each in app.registered_commands:
        if each.name not in sys.argv:
            each.callback = lambda: None


def main() -> None:
    """Parse the command line, and run its command."""
    gc.set_threshold(200_000)  # collecting during the imports would take a tenth of a short command
    atexit.register(gc.freeze)  # and a last collection frees nothing that matters
    _drop_flags_of_unnamed_commands()
    app(prog_name="ringstar")
