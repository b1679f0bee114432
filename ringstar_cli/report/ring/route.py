"""The line that a ring draws: along the streets where they are known, and else straight."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.routes import legs


def legs_used(instance: Instance, rings: Iterable[Indexes]) -> NDArray[np.int32]:
    """Every leg of some rings once, in a row each: from a stop, to the next."""
    is_used = np.zeros((instance.size, instance.size), bool)
    for ring in rings:
        is_used[legs(instance, ring)] = True
    np.fill_diagonal(is_used, False)
    return np.argwhere(is_used).astype(np.int32)


def route_of(instance: Instance, ring: Indexes, positions: Floats) -> Floats:
    """At least two points in travel order, through the position of every stop."""
    is_closed = instance.rules.end is None or len(ring) == 1
    calls = np.append(ring, ring[0]) if is_closed else ring
    if instance.streets is None:
        return positions[calls]
    parts = [positions[calls[:1]]]
    for start, end in pairwise(calls.tolist()):
        path = instance.streets.path(start, end)
        parts += [positions[[end]]] if path is None else [path, positions[[end]]]
    return np.concatenate(parts)


def has_direction(instance: Instance) -> bool:
    """Whether it matters which way a ring is driven."""
    return instance.is_one_way or instance.rules.is_open or instance.streets is not None
