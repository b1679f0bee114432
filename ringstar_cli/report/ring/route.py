"""The line that a ring draws: along the streets where they are known, and else straight."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.journey import leg_paths, map_legs
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.routes import legs

_KEY_BASE = 2**31  # above the number of any end of a leg


def legs_used(instance: Instance, rings: Iterable[Indexes]) -> NDArray[np.int32]:
    """Every leg of some rings once, in a row each, as the street map numbers its two ends."""
    keys = distinct([np.zeros(0, np.int64), *(leg_keys(instance, ring) for ring in rings)])
    return legs_of_keys(keys)


def leg_keys(instance: Instance, ring: Indexes) -> NDArray[np.int64]:
    """A number for each leg that goes anywhere, in travel order."""
    starts, ends = map_legs(instance, ring)
    return np.asarray((starts.astype(np.int64) * _KEY_BASE + ends)[starts != ends])


def legs_of_keys(keys: NDArray[np.int64]) -> NDArray[np.int32]:
    """A row for each key, with the two ends of its leg."""
    return np.column_stack(np.divmod(keys, _KEY_BASE)).astype(np.int32)


def distinct(parts: list[NDArray[Any]]) -> NDArray[Any]:
    """Like `np.unique` for numbers from 0 up. That hashes, and is several times slower."""
    values = np.sort(np.concatenate(parts))
    return values[np.diff(values, prepend=-1) > 0]


def route_of(instance: Instance, ring: Indexes, positions: Floats) -> Floats:
    """At least two points in travel order. On streets, it passes each stop on its street."""
    if len(ring) == 1:
        return positions[[ring[0], ring[0]]]
    starts, ends = legs(instance, ring)
    if instance.streets is None:
        return positions[np.append(starts[0], ends)]
    line = np.concatenate(leg_lines(instance, ring, positions))
    line = line[np.any(np.diff(line, axis=0, prepend=np.inf) != 0, axis=1)]
    return line if len(line) > 1 else line[[0, 0]]


def leg_lines(instance: Instance, ring: Indexes, positions: Floats) -> list[Floats]:
    """The points of each leg."""
    ways = zip(leg_paths(instance, ring), *legs(instance, ring), strict=True)
    return [positions[[start, end]] if path is None else path for path, start, end in ways]


def has_direction(instance: Instance) -> bool:
    """Whether it matters which way a ring is driven."""
    return instance.is_one_way or instance.rules.is_open or instance.streets is not None
