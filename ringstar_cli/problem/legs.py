"""Every kind of ring as a plain closed one, which is all that the solvers know."""

import numpy as np

from ringstar_cli.problem.instance import Instance, Nodes
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.rules import ANY


def closed_legs(instance: Instance, a: Nodes, b: Nodes) -> Floats:
    """The legs from each a to its b. A free one closes a line, from wherever it may end."""
    costs, end = instance.ring_costs(a, b), instance.rules.end
    if end is None:
        return costs
    if end == ANY:
        return np.where(b == instance.depot, 0.0, costs)
    is_free = ((a == end) & (b == instance.depot)) | (a == b)
    is_barred = (a == end) | (b == instance.depot)
    return np.where(is_free, 0.0, np.where(is_barred, np.inf, costs))


def leg_costs(instance: Instance, a: Nodes, b: Nodes) -> Floats:
    """Costs whose sum around the closed ring is the ring cost.

    A leg pays half of each end's stop cost, which keeps a symmetric table symmetric.
    """
    costs = closed_legs(instance, a, b)
    if instance.rules.stop_costs is None:
        return costs
    return np.where(a == b, 0.0, costs + (instance.stop_costs[a] + instance.stop_costs[b]) / 2)
