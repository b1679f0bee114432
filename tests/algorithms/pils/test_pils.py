import numpy as np
import pytest

import ringstar_cli as rs
from benchmarks.subsets import exact_front
from ringstar_cli.algorithms.pils.assembly import new_assembly
from ringstar_cli.algorithms.pils.chains import DEEP, new_chain, shorten
from ringstar_cli.algorithms.pils.grafting import graft_from
from ringstar_cli.algorithms.pils.kicks import kick, unlock
from ringstar_cli.algorithms.pils.moves import apply, dropping, is_allowed, joinings
from ringstar_cli.algorithms.pils.service import load
from ringstar_cli.algorithms.pils.tour import copy_tour
from ringstar_cli.algorithms.pils.walker import SLOTS_PER_STEP, new_walker
from ringstar_cli.algorithms.running.memory import make_room
from ringstar_cli.inputs.generated import textbook
from tests.support import brute_force_front, evaluate, keyed_search, matrices, random_instance

KINDS = ["whole", "ties", "asymmetric"]


def random_ring(instance, size, rng):
    others = rng.permutation(np.delete(np.arange(instance.size), instance.depot))
    return np.append(instance.depot, others[: size - 1]).astype(np.int16)


def walker_on(instance, size, rng):
    search = keyed_search(instance)
    walker = new_walker(search.costs, search.archive, search.rng)
    make_room([walker.finds], 10, 10**8)
    load(walker, random_ring(instance, size, rng), size)
    return walker


def checked_ring(walker, costs):
    tour, size = walker.tour, walker.costs.size
    ring = tour.order[: tour.size]
    assert walker.costs.depot in ring
    assert (tour.ring, tour.assignment) == evaluate(costs, ring)
    assert tour.position[ring].tolist() == list(range(tour.size))
    assert np.count_nonzero(tour.position[:size] >= 0) == tour.size
    if tour.size > 1:
        assert np.array_equal(tour.second_cost[:size], np.sort(costs[1][:, ring], axis=1)[:, 1])
    return ring.tolist()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("stops", [1, 2, 3, 9, 30, 55])
def test_every_exchange_costs_what_was_predicted(stops, kind):
    instance = random_instance(70, 0, kind)
    walker, costs = walker_on(instance, stops, np.random.default_rng(0)), matrices(instance)
    copy_tour(walker.accepted, walker.tour)
    for node in range(70):
        options = (
            joinings(walker, node) if walker.tour.position[node] < 0 else [dropping(walker, node)]
        )
        for exchange in filter(lambda option: is_allowed(walker, option), options):
            apply(walker, exchange)
            assert evaluate(costs, checked_ring(walker, costs)) == (
                exchange.ring,
                exchange.assignment,
            )
            copy_tour(walker.tour, walker.accepted)


@pytest.mark.parametrize("kind", KINDS)
def test_kicks_chains_and_grafts_keep_the_tour_right(kind):
    instance, rng = random_instance(40, 1, kind), np.random.default_rng(1)
    walker, costs = walker_on(instance, 25, rng), matrices(instance)
    chain, graft = new_chain(DEEP), new_assembly(walker.costs)
    for _ in range(300):
        unlock(walker)
        make_room([walker.finds], SLOTS_PER_STEP, 10**8)
        kick(walker)
        checked_ring(walker, costs)
        donor = random_ring(instance, rng.integers(1, 41), rng)
        graft_from(walker, graft, donor, len(donor))
        stop, before = rng.choice(checked_ring(walker, costs)), walker.tour.ring
        assert shorten(walker, chain, stop) == (walker.tour.ring < before)
        checked_ring(walker, costs)


def test_the_dynamic_program_of_the_benchmark_equals_brute_force():
    instance = textbook(8, 3, 0)
    assert np.array_equal(exact_front(instance), brute_force_front(instance))


@pytest.mark.parametrize("towns", [0, 2, 3, 4, 5])
def test_it_finds_the_exact_front_of_16_nodes(towns):
    instance = textbook(16, towns, 1)
    front = rs.solve(instance, evaluations=1_500_000).to_frame().to_numpy()[:, :2]
    assert np.array_equal(front, exact_front(instance))


def test_it_reaches_the_published_values_of_eil51():
    front = rs.solve(rs.load("eil51"), evaluations=3_000_000).to_frame().to_numpy()[:, :2]
    assert [min(front @ [alpha, 10 - alpha]) for alpha in (3, 5, 7, 9)] == [1278, 1995, 2113, 1244]


def test_the_number_of_workers_does_not_change_the_front():
    one, three = (
        rs.solve(rs.load("kroA150"), evaluations=2_000_000, workers=count) for count in (1, 3)
    )
    assert one.to_frame().equals(three.to_frame())
