"""`make bench-streets`: what routing on a street map costs, and the page that it gives.

It takes the example town, or a folder under --outside with one `.osm.pbf` file, `stops.csv`, and
`buildings.csv` or `homes.csv`. A `drives.csv` there holds whole seconds to compare with. The
targets are meant for a town of about 160 stops and 23,000 buildings.
"""

import argparse
import os
import shutil
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.common import command, outside, report, run_parts, town_files
from benchmarks.page import report_page
from ringstar_cli import load, load_run
from ringstar_cli.kernels.runtime.cache import cache_folder

EXAMPLE = Path(__file__).parents[1] / "examples" / "town"


def town(arguments: argparse.Namespace) -> None:
    """A first and a later `solve`, without the search and compiling; their costs and their page."""
    extract = _extract(arguments)
    folder = extract.parent
    stops, places = folder / "stops.csv", town_files(folder)["demand"]
    with tempfile.TemporaryDirectory() as scratch:
        run, cache = Path(scratch) / "run", Path(scratch) / "cache"
        solve = "solve", "--out", run, "--overwrite", "--time"
        example = "--demand", EXAMPLE / "homes.csv", "--streets", EXAMPLE / "town.osm.pbf"
        command(*solve, "0.1s", EXAMPLE / "stops.csv", *example)  # compiles the kernels
        shutil.copytree(str(cache_folder()), cache / "kernels")
        environment = os.environ | {"RINGSTAR_CACHE": str(cache)}
        for which, target in (("first", 60), ("later", 10)):
            reading = stops, "--demand", places, "--streets", extract
            usage = command(*solve, arguments.time, *reading, environment=environment)
            seconds = usage.seconds - load_run(run).record["elapsed_seconds"]
            report(f"{which} run", f"{seconds:.1f} s", f"{target} s", seconds <= target)
            report("  its memory", f"{usage.megabytes:.0f} MB", "1,500 MB", usage.megabytes <= 1500)
        if (folder / "drives.csv").exists():
            _drives(run, stops, folder / "drives.csv")
        report_page(run / "explore.html")


def map_alone(arguments: argparse.Namespace) -> None:
    """The very first `solve` of an extract alone, without the search but with compiling."""
    with tempfile.TemporaryDirectory() as scratch:
        run, cache = Path(scratch) / "run", Path(scratch) / "cache"
        environment = os.environ | {"RINGSTAR_CACHE": str(cache)}
        rules = "--cover", 5, "--stop-cost", 0.4
        solve = "solve", _extract(arguments), *rules, "--time", arguments.time, "--out", run
        usage = command(*solve, environment=environment)
        seconds = usage.seconds - load_run(run).record["elapsed_seconds"]
    report("first run", f"{seconds:.1f} s", "60 s", seconds <= 60)
    report("  its memory", f"{usage.megabytes:.0f} MB", "1,500 MB", usage.megabytes <= 1500)


def _extract(arguments: argparse.Namespace) -> Path:
    return (outside(arguments, "*.osm.pbf") or [EXAMPLE / "town.osm.pbf"])[0]


def _drives(run: Path, stops: Path, reference: Path) -> None:
    routed, given = load_run(run).instance, load(stops, ring_matrix=reference)
    nodes = np.arange(given.size)
    pairs = nodes[:, None], nodes
    errors = np.abs(60 * routed.ring_costs(*pairs) - given.ring_costs(*pairs)).round(2)
    over = int((errors > 0.5).sum())
    measured = f"within {errors.max():.1f} s; {over} of {errors.size:,} over 0.5 s"
    report("driving times", measured, "within 0.5 s", over == 0)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time", default="20s", help="of each search")
    run_parts({"town": town, "map": map_alone}, parser)
