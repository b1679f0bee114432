"""The wall time and the CPU time of a run, with all its threads and processes."""

import math
from time import perf_counter, process_time, time

from ringstar_cli.algorithms.outside.process_tree import descendants_cpu_seconds


class Stopwatch:
    """Its results are there once it has stopped."""

    def __init__(self) -> None:
        self._prepared, self.origin = 0.0, math.inf
        self.started = 0.0  # seconds since the epoch
        self.setup_seconds = self.seconds = 0.0
        self.own_cpu_seconds = self.descendants_cpu_seconds = 0.0

    def prepare(self) -> None:
        """The solver's set-up begins."""
        self._prepared = perf_counter()

    def start(self) -> None:
        """Its search begins."""
        self.setup_seconds = perf_counter() - self._prepared
        self.descendants_cpu_seconds = -descendants_cpu_seconds()
        self.own_cpu_seconds, self.started, self.origin = -process_time(), time(), perf_counter()

    def stop(self) -> None:
        """Read the clocks, unless that has been done."""
        if self.seconds:
            return
        self.seconds = perf_counter() - self.origin
        self.own_cpu_seconds += process_time()
        self.descendants_cpu_seconds += descendants_cpu_seconds()
