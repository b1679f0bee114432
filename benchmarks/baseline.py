"""The baseline: pymoo's NSGA-II with one real key per node, each solution evaluated with numpy."""

import time
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

from ringstar_cli.problem.front import nondominated_rows
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats


class _RingStar(ElementwiseProblem):
    """Nodes with a key under one half are on the ring, in the order of their keys."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(n_var=instance.size, n_obj=2, xl=0.0, xu=1.0)
        nodes = np.arange(instance.size)
        self.costs = instance.ring_costs(nodes[:, None], nodes[None, :])

    def _evaluate(self, keys: Floats, out: dict[str, Any], *_: Any, **__: Any) -> None:
        others = np.flatnonzero(keys[1:] < 0.5) + 1
        ring = np.append(0, others[np.argsort(keys[others])])
        out["F"] = [self.costs[ring, np.roll(ring, 1)].sum(), self.costs[ring].min(axis=0).sum()]


def run_baseline(instance: Instance, seconds: float, seed: int) -> tuple[float, Floats]:
    """Its evaluations per second, and its front."""
    problem, start = _RingStar(instance), time.perf_counter()
    result = minimize(problem, NSGA2(pop_size=200), TimeBasedTermination(seconds), seed=seed)
    rate = result.algorithm.evaluator.n_eval / (time.perf_counter() - start)
    return rate, result.F[nondominated_rows(result.F)]
