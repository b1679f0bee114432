"""Telling a user how to get an optional part.

ringstar is not on PyPI, and its source may be long gone. So the command names the extra's own
packages, and the environment that is running.
"""

import os
import re
import shlex
import subprocess
import sys
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from ringstar_cli.errors import InputError

# As in pyproject.toml. An installation's own record of them is missing or stale in a checkout.
REQUIREMENTS = {
    "cluster": ("distributed>=2025.1",),
    "exact": ("pyscipopt>=6.3,<7",),
    "gis": ("pyogrio>=0.11,<1", "pyproj>=3.7,<4"),
    "streets": ("osmium>=4,<5", "osrm-bindings>=26.10,<27"),
}


def require_extra(extra: str, what: str) -> None:
    """Refuse `what` unless the extra's packages are there, and new enough. None is imported."""
    for requirement in REQUIREMENTS[extra]:
        package, _, bounds = requirement.partition(">=")
        lowest = bounds.partition(",")[0]
        try:
            found = metadata.version(package)
        except metadata.PackageNotFoundError:
            raise missing_extra(extra, what) from None
        if _release(found) < _release(lowest):
            raise InputError(
                f"{what} needs {package} {lowest} or later, and this is {found}. "
                f"Upgrade it with: {install_command(extra)}"
            )


def missing_extra(extra: str, what: str) -> InputError:
    """The error that says how to get an extra."""
    return InputError(
        f"{what} needs the extra '{extra}'. Install it with: {install_command(extra)}"
    )


def install_command(extra: str) -> str:
    """The command that adds an extra to this environment, whichever tool made that."""
    environment = Path(sys.prefix)
    if (environment / "pipx_metadata.json").exists():
        words = ["pipx", "runpip", environment.name, "install"]
    elif find_spec("pip") is None and _was_made_by_uv(environment):
        words = ["uv", "pip", "install", "--python", sys.executable]
    else:
        words = [sys.executable, "-m", "pip", "install"]
    if os.name == "nt":
        quoted = [f'"{requirement}"' for requirement in REQUIREMENTS[extra]]
        return " ".join([subprocess.list2cmdline(words), *quoted])
    return shlex.join([*words, *REQUIREMENTS[extra]])


def _was_made_by_uv(environment: Path) -> bool:
    settings = environment / "pyvenv.cfg"
    return settings.exists() and b"\nuv = " in settings.read_bytes()


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]
