"""Every kind of ring as a plain closed one, which is all that the solvers know."""

import numpy as np

from ringstar_cli.problem.instance import Instance, Nodes
from ringstar_cli.problem.metrics import Floats


def closed_legs(instance: Instance, a: Nodes, b: Nodes) -> Floats:
    """The legs from each a to its b. A free one joins a line's far end to the depot."""
    costs, rules = instance.ring_costs(a, b), instance.rules
    if not rules.is_open:
        return costs
    outer, inner = (a, b) if rules.start is None else (b, a)  # a start mirrors an end
    is_closing = inner == instance.depot
    if rules.terminus is None:
        return np.where(is_closing, 0.0, costs)
    is_free = (is_closing & (outer == rules.terminus)) | (a == b)
    return np.where(is_free, 0.0, np.where(is_closing | (outer == rules.terminus), np.inf, costs))


def leg_costs(instance: Instance, a: Nodes, b: Nodes) -> Floats:
    """Costs whose sum around the closed ring is the ring cost.

    A leg pays half of each end's stop cost, which keeps a symmetric table symmetric.
    """
    costs = closed_legs(instance, a, b)
    if instance.rules.stop_costs is None:
        return costs
    return np.where(a == b, 0.0, costs + (instance.stop_costs[a] + instance.stop_costs[b]) / 2)
