"""Solvers and an experiment runner for the bi-objective Ring Star Problem.

The names in `__all__` are the public API; every submodule is internal. They are imported on first
use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ringstar_cli.errors import InputError
from ringstar_cli.version import __version__

if TYPE_CHECKING:
    from ringstar_cli.api import (
        Instance,
        Result,
        Ring,
        from_arrays,
        from_frame,
        load,
        load_run,
        plot_front,
        plot_ring,
        sites_frame,
        solve,
    )

__all__ = [
    "InputError",
    "Instance",
    "Result",
    "Ring",
    "__version__",
    "from_arrays",
    "from_frame",
    "load",
    "load_run",
    "plot_front",
    "plot_ring",
    "sites_frame",
    "solve",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("ringstar_cli.api"), name)


def __dir__() -> list[str]:
    return __all__
