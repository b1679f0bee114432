"""How long a user waits for a whole `solve`, in units of importing the libraries."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.common import COMMAND, outside, report
from ringstar_cli.inputs.generated import textbook

UNIT = (sys.executable, "-c", "import numba, pandas, matplotlib.pyplot")
OUTPUTS = ("front.csv", "rings.npz", "run.json", "front.png", "front.pdf", "explore.html")
LARGE_SIZE = 7397


def waiting(arguments: argparse.Namespace) -> None:
    """a whole solve with --time 10ms, in units; medians of three, but one first solve"""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        [large] = outside(arguments, "pla7397.tsp") or [_write_large(folder / "random7397.tsp")]
        cache = os.environ | {"RINGSTAR_CACHE": str(folder / "cache")}

        def solve(instance: object) -> float:
            out = Path(tempfile.mkdtemp(dir=folder))
            seconds = _seconds((*COMMAND, "solve", instance, "--time", "10ms", "--out", out), cache)
            if lacking := [file for file in OUTPUTS if not (out / file).exists()]:
                raise RuntimeError(f"solve {instance} did not write {', '.join(lacking)}")
            return seconds

        first = solve("eil51")
        rounds = [(_seconds(UNIT, cache), solve("eil51"), solve(large)) for _ in range(3)]
    unit, small, big = map(median, zip(*rounds, strict=True))
    report("The unit", f"{unit:.2f} s")
    for what, seconds, target in (
        ("solve eil51", small, 1.8),
        (f"solve {large.stem}", big, 4.5),
        ("The very first solve, which compiles", first, 16),
    ):
        units = seconds / unit
        report(what, f"{units:.2f} units ({seconds:.2f} s)", f"{target} units", units <= target)


def _seconds(words: tuple[object, ...], environment: dict[str, str]) -> float:
    start = time.perf_counter()
    subprocess.run(list(map(str, words)), env=environment, check=True, capture_output=True)
    return time.perf_counter() - start


def _write_large(path: Path) -> Path:
    sites = textbook(LARGE_SIZE, 0, 1).coordinates
    assert sites is not None
    header = [f"NAME: {path.stem}", "TYPE: TSP", f"DIMENSION: {LARGE_SIZE}"]
    header += ["EDGE_WEIGHT_TYPE: CEIL_2D", "NODE_COORD_SECTION"]
    rows = [f"{number} {x:.0f} {y:.0f}" for number, (x, y) in enumerate(sites, 1)]
    path.write_text("\n".join([*header, *rows, "EOF", ""]))
    return path
