"""Solvers and an experiment runner for the bi-objective Ring Star Problem.

The names in `__all__` are the public API; every submodule is internal. They are imported on first
use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ringstar_cli.errors import InputError as InputError
from ringstar_cli.version import __version__ as __version__

if TYPE_CHECKING:
    from ringstar_cli.api.batches import *  # noqa: F403
    from ringstar_cli.api.instances import *  # noqa: F403
    from ringstar_cli.api.matrices import *  # noqa: F403
    from ringstar_cli.api.proofs import *  # noqa: F403
    from ringstar_cli.api.replays import *  # noqa: F403
    from ringstar_cli.api.results import *  # noqa: F403
    from ringstar_cli.api.solvers import *  # noqa: F403

_NAMES_BY_MODULE = {
    "batches": ("Comparison", "assess", "compare"),
    "instances": ("Instance", "from_arrays", "from_frame", "generate", "load"),
    "matrices": ("save_matrices",),
    "proofs": ("Proof", "prove"),
    "replays": ("Replay", "replay"),
    "results": (
        *("Change", "LoopComparison", "Result", "Ring", "Route", "Verdict", "load_run"),
        *("plot_front", "plot_ring", "save_ring", "save_timetable", "sites_frame", "solve"),
        "verify",
    ),
    "solvers": ("SolverError", "SolverTask"),
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}

__all__ = ["InputError", "__version__", *_MODULE_OF]


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"ringstar_cli.api.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return __all__
