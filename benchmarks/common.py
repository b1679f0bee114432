"""What the benchmarks share."""

import argparse
import multiprocessing
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import psutil

from ringstar_cli.algorithms.registry import ALGORITHMS
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.algorithms.solve import Outcome, solve
from ringstar_cli.config.settings import Config
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.tasks.machine import cpu_model, usable_cores, versions

COMMAND = (sys.executable, "-m", "ringstar_cli")
T = TypeVar("T")


def search(
    instance: Instance,
    name: str,
    seconds: float,
    seed: int = 1,
    workers: int = 1,
    time_scale: float | None = None,
) -> Outcome:
    """One timed run with the default parameters."""
    parameters = Config().parameters(ALGORITHMS[name], instance.name, instance.size)
    budget = Budget(seconds=seconds, time_scale=time_scale)
    return solve(instance, ALGORITHMS[name], parameters, budget, seed, Controls(workers))


def front_of(instance: Instance, name: str, seconds: float, seed: int) -> Front:
    """The front of such a run."""
    return search(instance, name, seconds, seed).front


def seeds_of(arguments: argparse.Namespace) -> range:
    """As many as `--seeds` says."""
    return range(1, arguments.seeds + 1)


def on_all_cores(function: Callable[..., T], jobs: Iterable[Sequence[Any]]) -> list[T]:
    """Call a function with each job's arguments, one job per core at a time."""
    with ProcessPoolExecutor(usable_cores(), multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(function, *zip(*jobs, strict=True)))


@dataclass(frozen=True)
class Usage:
    """What a whole command took."""

    seconds: float
    megabytes: float  # the most that its main process held


def command(*words: object, environment: Mapping[str, str] | None = None) -> Usage:
    """Run `ringstar` with its output hidden."""
    start, peak = time.perf_counter(), 0
    quiet = subprocess.DEVNULL
    process = psutil.Popen(
        [*COMMAND, *map(str, words)], stdout=quiet, stderr=quiet, env=environment
    )
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, process.memory_info().rss)
        time.sleep(0.005 if time.perf_counter() < start + 1 else 0.05)
    if process.returncode:
        raise RuntimeError(f"ringstar {' '.join(map(str, words))} ended with {process.returncode}")
    return Usage(time.perf_counter() - start, peak / 1e6)


def report(what: str, measured: str, target: str = "", met: bool | None = None) -> None:
    """Print one measurement beside its target."""
    verdict = "" if met is None else "met" if met else "MISSED"
    print(f"  {what:<44}{measured:<46}{target:<22}{verdict}".rstrip(), flush=True)


def outside(arguments: argparse.Namespace, pattern: str) -> list[Path]:
    """The files of some name anywhere under `--outside`."""
    return sorted(arguments.outside.rglob(pattern)) if arguments.outside else []


def town_files(folder: Path) -> dict[str, Any]:
    """The files that a town's folder has beside `stops.csv`, by the option that reads them."""
    options = {
        "homes.csv": "demand",
        "buildings.csv": "demand",
        "drives.csv": "ring_matrix",
        "walks.csv": "assignment_matrix",
    }
    return {option: folder / name for name, option in options.items() if (folder / name).exists()}


def flags(options: Mapping[str, object]) -> list[object]:
    """Python's options as a command's words."""
    return [
        word for name, value in options.items() for word in (f"--{name.replace('_', '-')}", value)
    ]


def run_parts(parts: Mapping[str, Callable[[Any], None]], parser: argparse.ArgumentParser) -> None:
    """Run all parts of a benchmark, or those that `--only` names."""
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    parser.add_argument(
        "--outside", type=Path, metavar="DIR", help="instances that are not in this repository"
    )
    arguments = parser.parse_args()
    print(f"{cpu_model()}, {usable_cores()} cores; {versions()}")
    for name in arguments.only:
        print(f"\n{name}: {parts[name].__doc__}", flush=True)
        parts[name](arguments)
