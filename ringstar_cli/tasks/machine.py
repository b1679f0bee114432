"""Facts about this machine and this installation."""

import os
import platform
import subprocess
import sys
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from ringstar_cli.digest import folder_digest
from ringstar_cli.version import __version__

_QUOTA_FILES = (
    ("/sys/fs/cgroup/cpu.max",),
    ("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "/sys/fs/cgroup/cpu/cpu.cfs_period_us"),
)


def usable_cores() -> int:
    """The cores that this process may use, given its affinity and its container's quota."""
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    for files in _QUOTA_FILES:
        with suppress(OSError, ValueError):
            quota, period = map(int, " ".join(Path(name).read_text() for name in files).split())
            if quota > 0:
                cores = min(cores, max(1, quota // period))
    return cores


@cache
def cpu_model() -> str:
    """The processor's name."""
    with suppress(OSError, subprocess.SubprocessError):
        if name := _reported_model().strip():
            return name
    from llvmlite.binding import get_host_cpu_name  # Linux on ARM names no model

    return f"{platform.machine()} {get_host_cpu_name()}"


def _reported_model() -> str:
    if platform.system() == "Darwin":
        query = ["/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string"]
        return subprocess.check_output(query, text=True, timeout=5)
    if sys.platform == "win32":
        import winreg

        place = r"HARDWARE\DESCRIPTION\System\CentralProcessor\0"
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, place) as key:
            return str(winreg.QueryValueEx(key, "ProcessorNameString")[0])
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    return next((line.partition(":")[2] for line in lines if line.startswith("model name")), "")


@cache
def solver_digest() -> str:
    """A digest of the code that decides what a run finds: the searches and their base."""
    return folder_digest("problem", "kernels", "algorithms")[:12]


def release() -> str:
    """What two machines must share for their runs to be comparable."""
    return f"{__version__} (solver {solver_digest()})"


@cache
def versions() -> dict[str, str]:
    """The software behind a run."""
    return {
        "ringstar": __version__,
        "solver": solver_digest(),
        "python": platform.python_version(),
        "numba": version("numba"),
        "numpy": version("numpy"),
        "system": f"{platform.system()} {platform.machine()}",
    }
