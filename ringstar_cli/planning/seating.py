"""Which vehicle each place's people take. A place is a family here, and its weight their number."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ringstar_cli.problem.boarding import rides
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.ring import Ring

_ROUNDING = 1e-9
_MOST_BRANCHES = 2000


class Seats(NamedTuple):
    """Some of a place's weight, on one vehicle."""

    place: int
    vehicle: int  # from 1
    weight: float


def seats_of(ring: Ring) -> list[Seats]:
    """For all places that ride, in their order. The routes' `boarding` is kept as it is.

    Where vehicles share a stop, as few places are divided as those numbers allow.
    """
    instance = ring.instance
    weights = np.ones(instance.place_count) if instance.weights is None else instance.weights
    quotas, waiting = defaultdict[int, dict[int, float]](dict), defaultdict[int, list[int]](list)
    for vehicle, route in enumerate(ring.routes, 1):
        for stop, boarding in zip(route.nodes, route.boarding, strict=True):
            quotas[stop][vehicle] = boarding
    for place in np.flatnonzero(rides(instance, ring.served_by, ring.walks)).tolist():
        waiting[int(ring.served_by[place])].append(place)
    seats = list[Seats]()
    for stop, places in waiting.items():
        vehicles = [it for it, quota in quotas[stop].items() if quota] or [min(quotas[stop])]
        room = np.array([quotas[stop][vehicle] for vehicle in vehicles])
        for family, at, weight in divided(weights[places], room):
            seats.append(Seats(places[family], vehicles[at], weight))
    return sorted(seats)


def divided(sizes: Floats, quotas: Floats) -> list[tuple[int, int, float]]:
    """(family, vehicle, weight), so that each vehicle gets its quota; the sums must be equal."""
    if len(quotas) == 1:
        return [(family, 0, size) for family, size in enumerate(sizes.tolist())]
    kinds, kind_of, counts = np.unique(sizes, return_inverse=True, return_counts=True)
    whole, room = _whole_families(kinds, counts, quotas), quotas.copy()
    parts, parted = [], []
    for family, kind in enumerate(kind_of):
        if whole[kind].any():
            vehicle = int(whole[kind].argmax())
            whole[kind, vehicle] -= 1
            room[vehicle] -= sizes[family]
            parts.append((family, vehicle, float(sizes[family])))
        else:
            parted.append(family)
    for family in parted:
        rest = float(sizes[family])
        while rest > 0:
            vehicle = int(room.argmax())
            is_last = rest <= room[vehicle] + _ROUNDING or room[vehicle] <= _ROUNDING
            taken = rest if is_last else float(room[vehicle])
            parts.append((family, vehicle, taken))
            rest, room[vehicle] = rest - taken, room[vehicle] - taken
    return parts


def _whole_families(sizes: Floats, counts: np.ndarray, quotas: Floats) -> np.ndarray:
    """Sizes x vehicles: how many families ride undivided. An integer program finds the most."""
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import eye, kron

    by_size = LinearConstraint(kron(eye(len(sizes)), np.ones((1, len(quotas)))), ub=counts)
    by_vehicle = LinearConstraint(kron(sizes[None], eye(len(quotas))), ub=quotas + _ROUNDING)
    ones = np.ones(len(sizes) * len(quotas))
    found = milp(
        -ones,
        constraints=[by_size, by_vehicle],
        integrality=ones,
        options={"node_limit": _MOST_BRANCHES, "mip_rel_gap": 0},
    )
    return np.rint(0 * ones if found.x is None else found.x).astype(int).reshape(len(sizes), -1)
