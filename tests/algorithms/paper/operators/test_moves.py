"""Every delta equals a full evaluation, and keys always spell the ring."""

from functools import cache

import numpy as np
import pytest

from ringstar_cli.algorithms.paper.operators.keys import KEY_RANGE, cross, decode, random_solution
from ringstar_cli.algorithms.paper.operators.moves import (
    INSERT,
    REMOVE,
    TWO_OPT,
    build,
    insert,
    remove,
)
from ringstar_cli.algorithms.paper.operators.mutation import Rates, random_move
from ringstar_cli.algorithms.paper.operators.neighbourhood import (
    new_neighbourhood,
    next_neighbour,
    open_neighbourhood,
)
from ringstar_cli.kernels.pool import acquire, hold, release
from tests.support import evaluate, keyed_search, matrices, random_instance, ring_in

FIRST = [0, 0.7, None, 0.3, None, 0.8, 0.2, None, 0.5, None]
SECOND = [0, None, 0.8, 0.7, 0.9, None, None, 0.2, None, None]


def whole_keys(keys):
    return [-1 if key is None else int(key * KEY_RANGE) for key in keys]


def with_keys(search, keys):
    slot = acquire(search.pool)
    search.pool.keys[slot, : len(keys)] = keys
    decode(search, slot)
    return slot


def check_solution(search, costs, slot):
    pool, size = search.pool, search.costs.size
    ring, keys = ring_in(pool, slot), pool.keys[slot, :size]
    assert pool.ring_cost[slot] == costs[0][ring, np.roll(ring, -1)].sum()
    assert pool.assignment_cost[slot] == costs[1][:, ring].min(axis=1).sum()
    assert ring == sorted(np.flatnonzero(keys >= 0), key=lambda node: (keys[node], node))
    assert ring[0] == search.costs.depot
    assert sorted(pool.nodes[slot]) == list(range(size))
    assert np.array_equal(pool.nearest_cost[slot, :size], costs[1][:, ring].min(axis=1))


@cache
def large_instance():
    return random_instance(600, 0)


def test_figure_2():
    search = keyed_search(random_instance(10, 0).with_depot(1))
    assert [node + 1 for node in ring_in(search.pool, with_keys(search, whole_keys(FIRST)))] == [
        1,
        7,
        4,
        9,
        2,
        6,
    ]


def test_figure_3():
    search = keyed_search(random_instance(10, 0).with_depot(1))
    first, second = (with_keys(search, whole_keys(keys)) for keys in (FIRST, SECOND))
    one, other = cross(search, first, second, 6), cross(search, second, first, 6)
    assert [node + 1 for node in ring_in(search.pool, one)] == [1, 8, 4, 2, 6]
    assert [node + 1 for node in ring_in(search.pool, other)] == [1, 7, 9, 4, 3, 5]
    assert search.pool.keys[one, :10].tolist() == whole_keys(
        [0, 0.7, None, 0.3, None, 0.8, None, 0.2, None, None]
    )
    assert search.pool.keys[other, :10].tolist() == whole_keys(
        [0, None, 0.8, 0.7, 0.9, None, 0.2, None, 0.5, None]
    )


@pytest.mark.parametrize("kind", ["whole", "ties", "asymmetric"])
@pytest.mark.parametrize("size", [2, 3, 5, 33, 130])
def test_mutation_and_crossover_keep_solutions_right(size, kind):
    instance = random_instance(size, 1, kind)
    search, costs = keyed_search(instance), matrices(instance)
    slot, mate = random_solution(search), random_solution(search)
    for step in range(240):
        shrinking = step // 80 == 1
        rates = Rates(
            remove=0.9 if shrinking else 0.1, insert=0.05 if shrinking else 0.6, two_opt=0.2
        )
        slot = build(search, slot, random_move(search, rates, slot))
        child = cross(search, slot, mate, 1 + step % (size - 1))
        check_solution(search, costs, slot)
        check_solution(search, costs, child)
        release(search.pool, child)


@pytest.mark.parametrize("stops", [1, 15, 16, 40, 150, 330, 599, 600])
@pytest.mark.parametrize("is_spread", [True, False])
def test_rings_of_any_density_on_more_nodes_than_a_rank_counts(stops, is_spread):
    instance = large_instance()
    search, costs, rng = keyed_search(instance), matrices(instance), np.random.default_rng(stops)
    others = np.argsort(costs[0][instance.depot] - np.eye(600)[instance.depot])[1:]
    keys = np.full(600, -1)
    keys[(rng.permutation(others) if is_spread else others)[: stops - 1]] = rng.integers(
        1, 99, stops - 1
    )
    keys[instance.depot] = 0
    slot = with_keys(search, keys)
    check_solution(search, costs, slot)
    check_solution(search, costs, cross(search, slot, slot, 300))
    if stops > 1:
        check_solution(search, costs, build(search, slot, remove(search, slot, 1)))


@pytest.mark.parametrize("crowded", [1, KEY_RANGE - 1])
def test_keys_with_no_room_between_them(crowded):
    instance = random_instance(12, 2).with_depot(5)
    search, costs = keyed_search(instance), matrices(instance)
    slot = with_keys(
        search, [0 if node == 4 else crowded if node % 2 else -1 for node in range(12)]
    )
    for _ in range(60):
        slot = build(
            search, slot, random_move(search, Rates(remove=0.1, insert=0.5, two_opt=0.4), slot)
        )
        check_solution(search, costs, slot)


def test_insert_takes_the_cheapest_place():
    instance = random_instance(25, 3, "asymmetric")
    search, costs = keyed_search(instance), matrices(instance)
    slot = random_solution(search)
    ring = ring_in(search.pool, slot)
    for position in range(len(ring), 25):
        node, move = search.pool.nodes[slot, position], insert(search, slot, position)
        places = [evaluate(costs, [*ring[:at], node, *ring[at:]]) for at in range(1, len(ring) + 1)]
        assert (move.ring, move.assignment) == min(places)


@pytest.mark.parametrize("seed", range(8))
def test_a_neighbourhood_has_every_move_once(seed):
    instance = random_instance(3 + 3 * seed, seed)
    search, costs, walk = keyed_search(instance, seed), matrices(instance), new_neighbourhood()
    slot = random_solution(search)
    parent, drawn = ring_in(search.pool, slot), []
    open_neighbourhood(search, walk, slot)
    while walk.left:
        move = next_neighbour(search, walk)
        drawn.append((move.kind, move.first, move.second if move.kind == TWO_OPT else 0))
        check_solution(search, costs, build(search, hold(search.pool, slot), move))
    size = len(parent)
    expected = [(REMOVE if at < size else INSERT, at, 0) for at in range(1, instance.size)]
    expected += [(TWO_OPT, a, b) for a in range(1, size) for b in range(a + 1, size)]
    assert sorted(drawn) == sorted(expected)
    assert ring_in(search.pool, slot) == parent


def test_every_neighbour_comes_first_about_equally_often():
    search, walk = keyed_search(random_instance(12, 0)), new_neighbourhood()
    slot, firsts = random_solution(search), []
    for _ in range(6000):
        open_neighbourhood(search, walk, slot)
        firsts.append(next_neighbour(search, walk)[:3])
    counts = np.unique(firsts, axis=0, return_counts=True)[1]
    assert len(counts) == walk.total
    assert counts.max() < 1.6 * counts.min()


def test_moves_are_drawn_at_their_rates():
    search, rates = (
        keyed_search(random_instance(40, 0)),
        Rates(remove=0.25, insert=0.25, two_opt=0.5),
    )
    slot = random_solution(search)
    shares = np.bincount([random_move(search, rates, slot).kind for _ in range(8000)]) / 8000
    assert shares[[REMOVE, INSERT, TWO_OPT]] == pytest.approx([0.25, 0.25, 0.5], abs=0.02)
