"""PILS beyond the textbook: one-way costs, places, missing links and rules."""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

import ringstar_cli as rs
from benchmarks.generated import with_mixed_rules
from benchmarks.subsets import exact_front
from ringstar_cli.algorithms.pils.assembly import new_assembly
from ringstar_cli.algorithms.pils.chains import DEEP, new_chain, shorten
from ringstar_cli.algorithms.pils.grafting import graft_from
from ringstar_cli.algorithms.pils.kicks import kick, shed, unlock
from ringstar_cli.algorithms.pils.moves import apply, dropping, is_allowed, joinings
from ringstar_cli.algorithms.pils.service import load
from ringstar_cli.algorithms.pils.tour import copy_tour
from ringstar_cli.algorithms.pils.walker import SLOTS_PER_STEP, new_walker
from ringstar_cli.algorithms.running.memory import make_room
from ringstar_cli.errors import NoRingFoundError
from ringstar_cli.inputs.generated import town
from ringstar_cli.kernels.costs import costs_of, traits_of
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.search import new_search
from ringstar_cli.kernels.tables.walks import STRANDED
from ringstar_cli.problem.evaluation import breaches, evaluate
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.rules import Rules
from tests.general import enumerated_front, general_instance, plain_costs


def points_of(result):
    return result.to_frame()[["ring_cost", "assignment_cost"]].to_numpy()


def rings_of(result):
    return [result.ring(row).nodes for row in range(len(result.to_frame()))]


def test_the_dynamic_program_equals_enumeration():
    for seed in range(40):
        instance = general_instance(5, seed)
        assert np.array_equal(exact_front(instance), enumerated_front(instance))


@pytest.mark.parametrize("seed", range(24))
def test_it_finds_the_exact_front_under_any_mix_of_rules(seed):
    instance = with_mixed_rules(12, seed % 2 * 3, seed)
    result = rs.solve(instance, evaluations=400_000)
    assert np.array_equal(points_of(result), exact_front(instance))
    assert np.array_equal(points_of(result), [plain_costs(instance, r) for r in rings_of(result)])


@pytest.mark.parametrize("size", [1, 2, 3])
def test_tiny_instances(size):
    for seed in range(30):
        instance = general_instance(size, seed)
        if len(front := enumerated_front(instance)):
            assert np.array_equal(points_of(rs.solve(instance, evaluations=3000)), front)


def checked_ring(walker, instance):
    """The walker's totals are a full evaluation's, and pass their limits where that is `inf`."""
    tour, costs = walker.tour, walker.costs
    ring = np.roll(tour.order[: tour.size], -tour.position[costs.depot]).astype(np.intp)
    length, assignment = evaluate(instance, ring)
    if length == np.inf or instance.rules.end not in (None, "any", ring[-1]):
        assert tour.ring >= costs.ring_limit
    else:
        assert costs.ring_limit > tour.ring == round(length * costs.ring_scale)
    if assignment == np.inf:
        assert tour.assignment >= STRANDED
    else:
        assert tour.assignment == round(assignment * costs.assignment_scale)
    assert set(instance.fixed_stops) <= set(ring) <= set(costs.usable)
    return ring


@cache
def mixed_instances():
    return [with_mixed_rules(40, 0, seed) for seed in range(80)]


def every_combination_of_traits():
    """Each needs kernels of its own, so only the most general one is in the quick suite."""
    count = len(traits_of(with_mixed_rules(5, 0, 0)))
    for traits in product([False, True], repeat=count):
        yield pytest.param(traits, id=str(traits), marks=[] if all(traits) else pytest.mark.slow)


@pytest.mark.parametrize("traits", list(every_combination_of_traits()))
def test_every_change_costs_what_a_full_evaluation_gives(traits):
    rng = np.random.default_rng(0)
    instances = [each for each in mixed_instances() if traits_of(each) == traits]
    assert len(instances) >= 3
    for instance in instances[:12]:
        search = new_search(costs_of(instance), seeded(1), keyed=False)
        walker, costs = new_walker(search.costs, search.archive, search.rng), search.costs
        chain, graft = new_chain(DEEP), new_assembly(costs)
        load(walker, costs.fixed, len(costs.fixed))
        for _ in range(40):
            make_room([walker.finds], SLOTS_PER_STEP, 10**6)
            kick(walker)
            checked_ring(walker, instance)
            unlock(walker)
            stops = np.union1d(costs.fixed, rng.choice(costs.usable, 20))
            graft_from(walker, graft, rng.permutation(stops), len(stops))
            shed(walker)
            stop, before = rng.choice(checked_ring(walker, instance)), walker.tour.ring
            assert shorten(walker, chain, stop) == (walker.tour.ring < before)
            assert len(checked_ring(walker, instance)) <= costs.max_stops
            copy_tour(walker.accepted, walker.tour)
            node = rng.integers(40)
            is_off = walker.tour.position[node] < 0
            for option in joinings(walker, node) if is_off else [dropping(walker, node)]:
                if is_allowed(walker, option):
                    apply(walker, option)
                    checked_ring(walker, instance)
                    assert (walker.tour.ring, walker.tour.assignment) == option[-2:]
                    copy_tour(walker.tour, walker.accepted)


def test_a_town_with_fractional_walks_reports_true_costs_in_travel_order():
    instance = town(60, 900, 0)
    instance = replace(instance, rules=replace(instance.rules, stop_costs=np.full(60, 0.1 / 3)))
    result = rs.solve(instance, evaluations=200_000)
    rings = rings_of(result)
    assert len(rings) > 50
    assert not any(breaches(instance, ring) for ring in rings)
    np.testing.assert_allclose(points_of(result), [evaluate(instance, r) for r in rings], 1e-11)


def grid_of_streets(side, **rules):
    """Only neighbouring corners are linked."""
    corners = np.indices((side, side)).reshape(2, -1).T.astype(float)
    blocks = np.abs(corners[:, None] - corners).sum(axis=2)
    drives = np.where(blocks <= 1, blocks, np.inf)
    return Instance(
        "grid",
        numbered(side**2),
        coordinates=corners,
        ring_matrix=drives,
        assignment_matrix=blocks,
        rules=Rules(**rules),
    )


def test_it_reaches_a_far_required_stop_along_sparse_links():
    instance = grid_of_streets(8, required=(63,))
    result = rs.solve(instance, evaluations=1_000_000)
    assert points_of(result)[0, 0] == 28
    assert points_of(result)[-1].tolist() == [64, 0]
    assert not any(breaches(instance, ring) for ring in rings_of(result))


def test_finding_no_ring_is_not_called_a_proof():
    with pytest.raises(NoRingFoundError, match=r"found no ring .* may still exist"):
        rs.solve(grid_of_streets(4, required=(15,), max_stops=11), evaluations=20_000)
