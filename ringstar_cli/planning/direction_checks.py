"""What a bus's routes cost in their best directions, for `verify`: a second opinion."""

import numpy as np

from ringstar_cli.planning.route_checks import Stops
from ringstar_cli.problem.directions import Directions
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats

_STAYING = np.array([[0, np.inf], [np.inf, 0]])


def in_best_directions(
    instance: Instance, directions: Directions, starts: Stops, ends: Stops
) -> Floats:
    """Per leg, 0; but the last leg of each route has the cost of them all."""
    rules, costs = instance.rules, np.zeros(len(starts))
    steps = directions.costs[directions.pairs[starts, :, None], directions.pairs[ends, None, :]]
    if rules.is_open:
        steps[(starts if rules.end is None else ends) == instance.depot] = 0
    so_far = _STAYING  # [direction at the depot, direction here]
    for at, step in enumerate(steps):
        so_far = (so_far[:, :, None] + step).min(axis=1)
        if ends[at] == instance.depot:
            costs[at] = so_far.min() if rules.is_open else so_far.diagonal().min()
            so_far = _STAYING
    return costs
