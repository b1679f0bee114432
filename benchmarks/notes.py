"""What it costs a timed run to keep its clock's notes: in time, and in bytes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from statistics import median
from time import perf_counter
from typing import Any
from unittest.mock import patch

from benchmarks.common import report, search
from ringstar_cli.algorithms.registry import ALGORITHMS
from ringstar_cli.algorithms.running import driver
from ringstar_cli.algorithms.running.clock import Clock, Permission
from ringstar_cli.workflows.load import load

CASES = ("eil51", 0.04), ("kroA100", 0.24), ("pr439", 1.0)
_RUNS = 3


class _TimedClock(Clock):
    """Adds up the time spent in all that it notes. Two whole runs would differ by more."""

    seconds = 0.0

    def is_due(self, deadline: float) -> bool:
        return bool(_timed(super().is_due, deadline))

    def reading(self) -> float:
        return float(_timed(super().reading))

    def close(self) -> Any:
        return _timed(super().close)

    @contextmanager
    def turns(self, tasks: int) -> Iterator[Permission]:
        real = _timed(super().turns, tasks)
        may_go_on = _timed(real.__enter__)
        yield lambda *question: _timed(may_go_on, *question)
        _timed(real.__exit__, None, None, None)


def _timed(function: Callable[..., Any], *arguments: Any) -> Any:
    start = perf_counter()
    answer = function(*arguments)
    _TimedClock.seconds += perf_counter() - start
    return answer


def clock_notes(_: object) -> None:
    """the share of a run spent asking its clock and noting the answers; the worst median"""
    for name, seconds in CASES:
        instance, shares, sizes = load(name), {}, []
        for algorithm in ALGORITHMS:
            search(instance, algorithm, 0.01)  # so that no warm-up is counted
            spent = []
            for seed in range(1, _RUNS + 1):
                _TimedClock.seconds = 0.0
                with patch.object(driver, "Clock", _TimedClock):
                    sizes.append(len(search(instance, algorithm, seconds, seed).clock_notes or ""))
                spent.append(_TimedClock.seconds)
            shares[algorithm] = median(spent) / seconds
        worst = max(shares, key=shares.__getitem__)
        measured = f"{shares[worst]:.2%} ({worst}), up to {max(sizes):,} bytes"
        report(f"{name}, {seconds} s", measured, "1%", shares[worst] <= 0.01)
