"""Cosearch against PCS, at equal processor time and at equal wall time. It needs two idle cores."""

import argparse

import numpy as np

from benchmarks.common import report, run_parts, search, seeds_of
from ringstar_cli.algorithms.solve import Outcome
from ringstar_cli.assessment.assess import assess
from ringstar_cli.assessment.samples import Sample
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.config.settings import Config
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.problem.instance import Instance
from ringstar_cli.workflows.load import load

INSTANCES = "eil51", "st70", "kroA100", "bier127", "kroA150"
# Each contender's algorithm and cores, and its wall time as a share of the budget
CONTENDERS = {
    "pcs": ("pcs", 1, 1.0),
    "one core, equal processor time": ("cosearch", 1, 1.0),
    "two cores, equal processor time": ("cosearch", 2, 0.5),
    "two cores, equal wall time": ("cosearch", 2, 1.0),
}


def against_pcs(arguments: argparse.Namespace) -> None:
    """Cosearch's median over that of PCS (below 1 is better), with the paper's test"""
    for name in arguments.instances:
        instance = load(name, ReadOptions(distances="unrounded"))
        runs = _runs(instance, arguments.scale, seeds_of(arguments))
        samples = [
            Sample(name, label, seed, outcome.front.points.view)
            for (label, seed), outcome in runs.items()
        ]
        assessment = assess(samples, with_curves=False)
        medians = assessment.medians(name)
        print(f" {name}")
        for label in list(CONTENDERS)[1:]:
            verdicts = []
            for indicator in INDICATORS:
                ratio = medians[indicator][label] / medians[indicator]["pcs"]
                test = assessment.tests[name, indicator, label, "pcs"]
                verdicts.append(f"{indicator} {ratio:.2f} {test.outcome}")
            used = _processor_seconds(runs, label) / _processor_seconds(runs, "pcs")
            report(label, ", ".join(verdicts), f"  {used:.2f} x the CPU")


def _runs(instance: Instance, scale: float, seeds: range) -> dict[tuple[str, int], Outcome]:
    """One at a time and in turns, so that no run takes a core from another."""
    seconds = scale * Config().seconds(instance.name, instance.size)
    return {
        (label, seed): search(instance, algorithm, share * seconds, seed, workers, share * scale)
        for seed in seeds
        for label, (algorithm, workers, share) in CONTENDERS.items()
    }


def _processor_seconds(runs: dict[tuple[str, int], Outcome], label: str) -> float:
    return float(np.mean([run.cpu_seconds for (own, _), run in runs.items() if own == label]))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", nargs="+", default=INSTANCES)
    parser.add_argument("--scale", type=float, default=0.002, help="of the paper's running times")
    parser.add_argument("--seeds", type=int, default=20)
    run_parts({"pcs": against_pcs}, parser)
