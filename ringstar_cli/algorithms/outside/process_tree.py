"""A process with all that it started: their CPU time, and their end."""

import ctypes
import os
import signal
import sys
from contextlib import suppress
from subprocess import Popen
from typing import Any

import psutil

_CREATE_NEW_PROCESS_GROUP = 0x200
# For `Popen`: a group of its own can be ended as a whole, and Ctrl-C does not reach it.
OWN_GROUP: dict[str, Any] = (
    {"creationflags": _CREATE_NEW_PROCESS_GROUP}
    if sys.platform == "win32"
    else {"process_group": 0}
)
_PR_SET_CHILD_SUBREAPER = 36
_KILLING_ROUNDS = 10


def adopt_orphans() -> None:
    """On Linux, keep even a daemon among this process's descendants."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def descendants(pid: int | None = None) -> list[psutil.Process]:
    """The processes below one, by default this one."""
    with suppress(psutil.Error):
        return psutil.Process(pid).children(recursive=True)
    return []


def descendants_cpu_seconds() -> float:
    """The CPU time of all that this process started, living or not."""
    seconds = os.times().children_user + os.times().children_system
    for process in descendants():
        with suppress(psutil.Error):
            times = process.cpu_times()
            seconds += times.user + times.system + times.children_user + times.children_system
    return seconds


def end_process(process: Popen[bytes]) -> None:
    """Kill a process that was started with `OWN_GROUP`, and all below it."""
    below = descendants(process.pid) if process.returncode is None else []
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    _kill(below)
    process.wait()


def end_descendants() -> None:
    """Kill all that this process started. Several rounds catch those born meanwhile."""
    for _ in range(_KILLING_ROUNDS):
        if not (below := descendants()):
            return
        _kill(below)
        psutil.wait_procs(below, timeout=1)


def how_it_ended(status: int) -> str:
    """An exit status in words."""
    if status >= 0:
        return f"exited with status {status}"
    return f"crashed ({signal.strsignal(-status)}, signal {-status})"


def _kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()
