"""A draft of the front, searched with neighbouring places merged and then costed in full.

A change of stops costs time in proportion to the places. Merging errs only where the members of a
group would choose different stops, and it allows the very same rings.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.algorithms.pils import effort
from ringstar_cli.algorithms.pils.rounds import affordable_effort, offer_rings
from ringstar_cli.algorithms.running.driver import Driver
from ringstar_cli.kernels.archive import member_slots
from ringstar_cli.kernels.costs import Costs, costs_of
from ringstar_cli.kernels.runtime.state import Int16s
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.links import Links
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.reach import reach

_SHARE = 0.6  # of the budget
_SHARED_STOPS = 3  # the members of a group have the same nearest stops, in the same order
_FEWEST_PLACES = 2000
_LEAST_GROUP = 4  # places, on average; a draft gains too little from smaller ones
_LEAST_BUDGET = 2000  # in full evaluations, as each ring of the draft takes one
_ALWAYS_ADOPTED = 50  # rings, even if the search was interrupted


@lru_cache(maxsize=2)
def draft_costs(instance: Instance) -> Costs | None:
    """The tables of the instance with its places merged, if that leaves few enough."""
    if instance.places is None or instance.place_count < _FEWEST_PLACES:
        return None
    if instance.rules.cover is not None:  # its tables have merged the places already
        return None
    groups = grouped_places(reach(instance))
    if _LEAST_GROUP * (groups.max() + 1) > instance.place_count:
        return None
    return costs_of.__wrapped__(merged(instance, groups))


def grouped_places(links: Links) -> NDArray[np.intp]:
    """A number for each place, shared by those with the same stops in reach and nearest."""
    starts, walks = links.offsets[:-1], links.costs.copy()
    marks = np.random.default_rng(0).integers(2**63, size=links.shape[1])
    keys = [np.bitwise_xor.reduceat(marks[links.columns], starts)]
    for _ in range(_SHARED_STOPS):
        nearest = np.flatnonzero(walks == np.minimum.reduceat(walks, starts)[links.rows])
        nearest = nearest[np.searchsorted(nearest, starts)]
        keys.insert(-1, links.columns[nearest])
        walks[nearest] = np.inf
    return np.unique(np.column_stack(keys), axis=0, return_inverse=True)[1].ravel()


def merged(instance: Instance, groups: NDArray[np.intp]) -> Instance:
    """One place for each group, with its weight and its mean walks."""
    links = reach(instance)
    weights = np.ones(len(groups)) if instance.weights is None else instance.weights
    totals, first = np.bincount(groups, weights), np.unique(groups, return_index=True)[1]
    pairs, counts = links.pairs_of(first), np.diff(links.offsets)[first]
    shifts = (counts.cumsum() - counts)[groups] - links.offsets[:-1]
    shares = weights / np.where(totals > 0, totals, 1)[groups]
    walks = np.bincount(
        np.arange(len(links.rows)) + shifts[links.rows], links.costs * shares[links.rows]
    )
    rows = groups[links.rows[pairs]].astype(np.int32)
    return replace(
        instance,
        places=Places(numbered(len(totals))),
        weights=totals,
        assignment_matrix=Links((len(totals), instance.size), rows, links.columns[pairs], walks),
        rules=replace(instance.rules, max_walk=None),
    )


def drafter(driver: Driver) -> Driver | None:
    """The driver of a draft, if the instance and the budget call for one."""
    costs = draft_costs(driver.instance)
    is_affordable = affordable_effort(driver) >= _LEAST_BUDGET * effort.loading(driver.search.costs)
    return driver.aside(costs, _SHARE) if costs is not None and is_affordable else None


def adopt(driver: Driver, draft: Driver) -> bool:
    """Take over a draft's evaluations and rings. True if the front then has any."""
    driver.search.meter.evaluations += draft.search.meter.evaluations
    offer_rings(driver, _rings_in_time(driver, draft))
    return driver.search.archive.size > 0


def _rings_in_time(driver: Driver, draft: Driver) -> Iterator[Int16s]:
    """In random order, so that those which fit the budget span the front."""
    pool, slots = draft.search.pool, member_slots(draft.search.archive)
    for taken, slot in enumerate(np.random.default_rng(driver.seed).permutation(slots)):
        if taken >= _ALWAYS_ADOPTED and driver.finished():
            return
        yield pool.nodes[slot, : pool.size[slot]]
        driver.observe()
