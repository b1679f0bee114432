"""What tells apart two processors that give the same name, as those of cloud machines do."""

import math
import zlib
from array import array
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from llvmlite.binding import get_host_cpu_name

from ringstar_cli.kernels.probe import probe_nanoseconds
from ringstar_cli.tasks.machine import usable_cores

_SIGNATURE = ("cpu family", "model", "stepping", "CPU implementer", "CPU part")  # x86, then ARM
_ROUNDED_NUMBERS = 20_000  # two good libraries disagree on about one in a thousand
_CACHES = Path("/sys/devices/system/cpu/cpu0/cache")


@cache
def processor_facts() -> dict[str, Any]:
    """Its design as the compiler knows it, what Linux says of it, and its measured speed."""
    return {
        "design": get_host_cpu_name(),
        "signature": _signature(),
        "caches": _caches(),
        "cores": usable_cores(),
        "probe_ns": probe_nanoseconds(),
        "rounding": rounding_digest(),
    }


@cache
def rounding_digest() -> str:
    """A digest of how the C library rounds `exp` and `log`, which searches call."""
    numbers = [at / 1000 for at in range(1, _ROUNDED_NUMBERS)]
    results = array("d", [*map(math.exp, numbers), *map(math.log, numbers)])
    return f"{zlib.crc32(results):08x}"


def _signature() -> str | None:
    with suppress(OSError):
        first_core = Path("/proc/cpuinfo").read_text().partition("\n\n")[0]
        lines = (line.partition(":") for line in first_core.splitlines())
        facts = {key.strip(): value.strip() for key, _, value in lines}
        return "-".join(facts[key] for key in _SIGNATURE if key in facts) or None
    return None


def _caches() -> str | None:
    with suppress(OSError):
        sizes = [path.read_text().strip() for path in sorted(_CACHES.glob("index*/size"))]
        return " ".join(sizes) or None
    return None
