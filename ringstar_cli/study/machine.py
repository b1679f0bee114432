"""Facts about this machine and this installation."""

import hashlib
import os
import platform
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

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
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


@cache
def solver_digest() -> str:
    """A digest of the code that decides what a run finds."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    for name in ("kernels", "algorithms"):
        for source in sorted((package / name).rglob("*.py"), key=Path.as_posix):
            digest.update(source.read_text(encoding="utf-8").encode())
    return digest.hexdigest()[:12]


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
