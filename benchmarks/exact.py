"""`make bench-exact`: what the exact solver proves in ten minutes each, as a user runs it."""

import argparse
import json
import subprocess
import tempfile
from itertools import product
from typing import Any

from benchmarks.common import COMMAND, on_all_cores, report, run_parts
from ringstar_cli.assessment.published import best_known


def _exact(*words: object) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        line = [*COMMAND, "exact", *map(str, words), "--json", "--out", folder]
        return dict(json.loads(subprocess.run(line, capture_output=True, check=True).stdout))


def weighted(arguments: argparse.Namespace) -> None:
    """the weighted values of Table 15"""
    cases = list(product(arguments.instances, arguments.alphas))
    jobs = [(name, "--alpha", alpha, "--time", arguments.time) for name, alpha in cases]
    for (name, alpha), result in zip(cases, on_all_cores(_exact, jobs), strict=True):
        known = best_known()[name][f"alpha_{alpha}"]
        measured = (
            f"{result['value']:,.0f} {result['status']}, gap {result['gap']:.2%}, "
            f"{result['seconds']:.0f} s"
        )
        met = result["status"] == "optimal" and result["value"] == known
        report(f"{name}, alpha {alpha}", measured, f"{known:,}", None if name == "kroA200" else met)


def fronts(arguments: argparse.Namespace) -> None:
    """whole fronts"""
    names = [name for name in arguments.instances if name in ("eil51", "st70")]
    jobs = [(name, "--front", "--time", arguments.time) for name in names]
    for name, result in zip(names, on_all_cores(_exact, jobs), strict=True):
        measured = (
            f"{result['proved_boxes']} of {result['boxes']} boxes in {result['seconds']:.0f} s"
        )
        if name == "eil51":
            report(
                name,
                measured,
                "all in 300 s",
                result["status"] == "complete" and result["seconds"] < 300,
            )
        else:
            report(name, f"{measured}; open ring costs {result['unproved_ring_costs']}")


if __name__ == "__main__":
    names = [name for name, values in best_known().items() if "alpha_3" in values]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", nargs="+", choices=names, default=names)
    parser.add_argument("--alphas", nargs="+", type=int, choices=(3, 5, 7, 9), default=(3, 5, 7, 9))
    parser.add_argument("--time", default="10m")
    run_parts({part.__name__: part for part in (weighted, fronts)}, parser)
