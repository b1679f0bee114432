"""Making stored runs again."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from ringstar_cli.errors import InputError
from ringstar_cli.tasks.solvers import SearchFunction, outside_solvers
from ringstar_cli.workflows.replay import run
from ringstar_cli.workflows.replay.outcome import Replay
from ringstar_cli.workflows.replay.selection import Selection, seed_ranges


def replay(
    folder: str | os.PathLike[str],
    *,
    instances: str | Iterable[str] | None = None,
    algorithms: str | Iterable[str] | None = None,
    seeds: str | int | Iterable[int] | None = None,
    sample: int | None = None,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    solvers: Mapping[str, SearchFunction | str] | None = None,
    programs: Mapping[str, str | Sequence[str]] | None = None,
    patience: str | float | None = None,
) -> Replay:
    """Do what `ringstar replay` does. The result is true if some run was replayed and none differs.

    `solvers` and `programs` give outside solvers again, as they were given to `compare`.
    """
    if not isinstance(folder, str | os.PathLike):
        raise InputError("replay takes a folder. Save a result first, or give its `folder`.")
    chosen = None if seeds is None else seed_ranges(seeds)
    selection = Selection(_names(instances), _names(algorithms), chosen, sample)
    outside = outside_solvers((solvers or {}).items(), (programs or {}).items(), patience)
    return run.replay(Path(folder), selection, outside, None if out is None else Path(out), workers)


def _names(given: str | Iterable[str] | None) -> list[str] | None:
    if given is None:
        return None
    return [str(name).strip() for name in (given.split(",") if isinstance(given, str) else given)]
