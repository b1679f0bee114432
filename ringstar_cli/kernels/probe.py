"""A few milliseconds of fixed work, whose duration tells one processor from another."""

from functools import cache
from time import thread_time

import numpy as np

from ringstar_cli.kernels.rng import Rng, below, seeded
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.state import Int32s

_ENTRIES = 65_536
_STEPS = 200_000
_TRIES = 5


@cache
def probe_nanoseconds() -> float:
    """The processor time of one step, at best. It is measured once in a process."""
    table, rng, times = np.arange(_ENTRIES, dtype=np.int32), seeded(0), []
    _wander(table, rng, _ENTRIES)
    for _ in range(_TRIES):
        start = thread_time()
        _wander(table, rng, _STEPS)
        times.append(thread_time() - start)
    return round(1e9 * min(times) / _STEPS, 1)


@kernel
def _wander(table: Int32s, rng: Rng, steps: int) -> None:
    """Like a search, it reads where the last read points, and takes branches at random."""
    at = 0
    for _ in range(steps):
        other = below(rng, len(table))
        if table[other] < table[at]:
            table[at], table[other] = table[other], table[at]
        at = table[at]
