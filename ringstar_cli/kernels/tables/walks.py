"""Assignment costs as lists, for instances whose places are not the sites or lack some walks.

A stop keeps only the places that it can matter to: those that reach it, and no fixed stop sooner.
Places are renumbered so that neighbours lie together, which makes a stop's places fill few blocks.
"""

from typing import NamedTuple

import numpy as np

from ringstar_cli.errors import InputError, option
from ringstar_cli.kernels.runtime.machine import LANES
from ringstar_cli.kernels.runtime.state import (
    Float64s,
    Int16s,
    Int16Table,
    Int32s,
    Int32Table,
    State,
)
from ringstar_cli.kernels.tables.precision import warn_if_coarse
from ringstar_cli.kernels.tables.ticks import MAX_TICKS, Scale, aligned_table, scale_of
from ringstar_cli.problem.boarding import rides
from ringstar_cli.problem.feasibility import usable_stops
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.links import Links
from ringstar_cli.problem.reach import preference, relevant_choices

STRANDED = 2**44  # what a place with no stop costs: more than all the others together
_MAX_CELLS = 250_000_000
_LIGHT_SHARE = 0.25  # of the places
_CHUNK = 500_000  # pairs at a time


class Walks(State):
    """Blocks of `LANES` places by stop, and choices of a stop by place, the cheapest first."""

    first_block: Int32s  # per stop, and one more
    block_start: Int32s  # per block: its first place
    first_choice: Int32s  # per place, and one more
    choice: Int16s
    choice_cost: Int32s
    true_cost: Float64s  # per choice, in the user's units
    true_load: Float64s  # per choice, for a fleet: the weight that then rides
    favourites: Int16Table  # per place: its first choices, enough for most stops to be someone's
    own_place: Int32s  # per stop: the place nearest to it
    may_strand: bool  # whether the fixed stops leave some place without a stop


class Listed(NamedTuple):
    """The lists, the blocks' costs, and their scale."""

    walks: Walks
    blocks: Int32Table
    scale: Scale


def no_walks() -> Walks:
    """The lists of an instance that has a square table instead."""
    none = np.zeros(0, np.int32)
    return Walks(
        first_block=none,
        block_start=none,
        first_choice=none,
        choice=np.zeros(0, np.int16),
        choice_cost=none,
        true_cost=np.zeros(0),
        true_load=np.zeros(0),
        favourites=np.zeros((0, 0), np.int16),
        own_place=none,
        may_strand=False,
    )


def listed_walks(instance: Instance, tour: Int16s) -> Listed:
    """The lists. Places are numbered by their nearest stops, in the order of some tour."""
    links, weights = relevant_choices(instance, usable_stops(instance)), instance.weights
    if instance.rules.cover is not None and not instance.rules.is_fleet:
        links, weights = _with_equals_merged(instance, links)
    count, by_walk = links.shape[0], _sorted_within_rows(instance, links)
    position = np.zeros(instance.size, np.intp)
    position[tour] = np.arange(len(tour))
    first, last = links.offsets[:-1], links.offsets[1:] - 1
    nearest = [position[links.columns[by_walk[np.minimum(first + at, last)]]] for at in (2, 1, 0)]
    old = np.lexsort(nearest)
    pairs, counts = by_walk[links.pairs_of(old)], np.diff(links.offsets)[old]
    del by_walk
    places = np.repeat(np.arange(count, dtype=np.int32), counts)
    stops, costs = links.columns[pairs], links.costs[pairs]
    del links, pairs
    own_place = _own_places(instance.size, places, stops, costs)
    loads = np.zeros(0)
    if instance.rules.is_fleet:
        loads = instance.weighted(old[places], rides(instance, stops, costs).astype(float))
    costs = instance.walk_costs(costs)
    if weights is not None:
        costs *= weights[old][places]
    chunks = [slice(start, start + _CHUNK) for start in range(0, len(costs), _CHUNK)]
    scale = scale_of((costs[chunk] for chunk in chunks), min(MAX_TICKS, STRANDED // count - 1))
    ticks = np.concatenate([scale.ticks(costs[chunk]).astype(np.int32) for chunk in chunks])
    first_block, block_start, blocks = _blocks(instance, count, places, stops, ticks)
    first_choice = np.append(0, counts.cumsum()).astype(np.int32)
    if not scale.exact:
        warn_if_coarse(scale, *_small_differences(costs, first_choice))
    ranks = np.minimum(np.arange(1 + 2 * instance.size // count), counts[:, None] - 1)
    walks = Walks(
        first_block=first_block,
        block_start=block_start,
        first_choice=first_choice,
        choice=stops,
        choice_cost=ticks,
        true_cost=costs,
        true_load=loads,
        favourites=stops[first_choice[:-1, None] + ranks],
        own_place=own_place,
        may_strand=len(np.unique(places[np.isin(stops, instance.fixed_stops)])) < count,
    )
    return Listed(walks, blocks, scale)


def _with_equals_merged(instance: Instance, links: Links) -> tuple[Links, Float64s]:
    """Under coverage, one place stands for all that cost the same at every stop."""
    marks = np.random.default_rng(0).integers(2**63, size=(2, instance.size))
    is_covered = instance.walk_costs(links.costs) == 0
    keys = np.bitwise_xor.reduceat(marks[is_covered.astype(int), links.columns], links.offsets[:-1])
    _, first, groups = np.unique(keys, return_index=True, return_inverse=True)
    pairs = links.pairs_of(first)
    rows = groups[links.rows[pairs]].astype(np.int32)
    merged = Links((len(first), instance.size), rows, links.columns[pairs], links.costs[pairs])
    return merged, np.bincount(groups, instance.weights).astype(float)


def _small_differences(costs: Float64s, first_choice: Int32s) -> tuple[Float64s, Float64s]:
    """All costs, and for the places with least at stake, how far a middling choice is behind."""
    cheapest = first_choice[:-1]
    stakes = costs[(cheapest + first_choice[1:]) // 2] - costs[cheapest]
    stakes = np.sort(stakes[stakes > 0])
    return costs[:: 1 + len(costs) // _CHUNK], stakes[: 1 + int(_LIGHT_SHARE * len(stakes))]


def _sorted_within_rows(instance: Instance, links: Links) -> Int32s:
    """The pairs' indexes, by row and then by cost. Equals have one order on any processor."""
    order, is_fleet = np.empty(len(links.costs), np.int32), instance.rules.is_fleet
    keys = preference(instance, links) if is_fleet else links.costs
    cuts = np.unique(links.offsets[links.rows[::_CHUNK]])
    for start, end in zip(cuts, [*cuts[1:], len(order)], strict=True):
        order[start:end] = start + np.lexsort((keys[start:end], links.rows[start:end]))
    return order


def _own_places(size: int, places: Int32s, stops: Int16s, walks: Float64s) -> Int32s:
    shortest, own = np.full(size, np.inf), np.zeros(size, np.int32)
    np.minimum.at(shortest, stops, walks)
    is_own = walks == shortest[stops]
    own[stops[is_own]] = places[is_own]
    return own


def _blocks(
    instance: Instance, place_count: int, places: Int32s, stops: Int16s, ticks: Int32s
) -> tuple[Int32s, Int32s, Int32Table]:
    is_used = np.zeros((instance.size, -(-place_count // LANES)), bool)
    is_used[stops, places // LANES] = True
    if (count := int(is_used.sum())) * LANES > _MAX_CELLS:
        raise InputError(
            f"{instance.name}: the walks are too many and too scattered to fit in memory. Set a "
            f"shorter {option('max_walk')}, or merge places."
        )
    number = (is_used.cumsum(dtype=np.int32) - 1).reshape(is_used.shape)
    blocks = aligned_table(count, LANES)
    blocks[number[stops, places // LANES], places % LANES] = ticks
    first_block = np.append(0, is_used.sum(axis=1).cumsum()).astype(np.int32)
    return first_block, (np.nonzero(is_used)[1] * LANES).astype(np.int32), blocks
