"""What it costs a timed run to keep its clock's notes: in time, and in bytes."""

from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import Any
from unittest.mock import patch

from benchmarks.common import report, search
from ringstar_cli.algorithms.registry import ALGORITHMS
from ringstar_cli.algorithms.running import driver
from ringstar_cli.algorithms.running.clock import Clock
from ringstar_cli.workflows.load import load

CASES = ("eil51", 0.04), ("kroA100", 0.24), ("pr439", 1.0)
_RUNS = 3


def _timed(method: Callable[..., Any]) -> Any:
    def timed(*arguments: Any) -> Any:
        start = perf_counter()
        answer = method(*arguments)
        end = perf_counter()
        _TimedClock.seconds += end - start
        return answer

    return timed


class _TimedClock(Clock):
    """Adds up the time spent in all that it notes. Two whole runs would differ by more."""

    seconds = 0.0
    is_due = _timed(Clock.is_due)
    reading = _timed(Clock.reading)
    begin_turns = _timed(Clock.begin_turns)
    grants_slice = _timed(Clock.grants_slice)
    end_turns = _timed(Clock.end_turns)
    close = _timed(Clock.close)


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
