"""The `ringstar` command."""

import atexit
import gc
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
from ringstar_cli.commands.wiring import wired
from ringstar_cli.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    solve.solve,
    pick.pick,
    exact.exact,
    verify.verify,
    matrices.matrices,
    compare.compare,
    tune.tune,
    generate.generate,
    study.study,
    replay.replay,
    assess.assess,
    plot.plot,
    export.export,
):
    app.command(short_help=(command.__doc__ or "").partition("\n")[0])(wired(command))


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
    """


def main() -> None:
    """Parse the command line, and run its command."""
    gc.set_threshold(200_000)  # collecting during the imports would take a tenth of a short command
    atexit.register(gc.freeze)  # and a last collection frees nothing that matters
    app(prog_name="ringstar")
