"""Stops with two directions, against trying every direction of every ring."""

from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.api.proofs import prove
from ringstar_cli.errors import InputError
from ringstar_cli.planning.verification import Checker
from ringstar_cli.problem.directions import Directions
from ringstar_cli.problem.evaluation import breaches, evaluate
from ringstar_cli.problem.feasibility import feasible
from ringstar_cli.problem.routes import driving_cost
from ringstar_cli.problem.rules import Rules
from ringstar_cli.workflows.prove import start
from tests.general import general_instance
from tests.support import naive_front

SIZE = 5


def directed(seed, is_metric=True):
    """A random mix of all rules, in which most stops have two directions."""
    instance, rng = general_instance(SIZE, seed), np.random.default_rng(seed)
    two_way = np.flatnonzero(rng.random(SIZE) < 0.8)
    costs = rng.integers(1, 60, (SIZE + len(two_way),) * 2).astype(float)
    np.fill_diagonal(costs, 0)
    for via in range(len(costs) if is_metric else 0):
        costs = np.minimum(costs, costs[:, via, None] + costs[via])
    directions = Directions(two_way, costs)
    return replace(instance, ring_matrix=directions.least_costs(), directions=directions)


def every_ring(instance):
    others = [stop for stop in range(instance.size) if stop != instance.depot]
    for count in range(instance.size):
        for rest in permutations(others, count):
            yield np.array([instance.depot, *rest])


def cheapest_directions(instance, ring):
    costs, two_way = instance.directions.costs, instance.directions.two_way.tolist()
    choices = [[stop, SIZE + two_way.index(stop)] if stop in two_way else [stop] for stop in ring]
    legs = len(ring) - instance.rules.is_open
    return instance.stop_costs[ring].sum() + min(
        sum(costs[chosen[at], chosen[(at + 1) % len(ring)]] for at in range(legs))
        for chosen in product(*choices)
    )


def true_front(instance):
    points = [
        (cheapest_directions(instance, ring), evaluate(instance, ring)[1])
        for ring in every_ring(instance)
        if not breaches(instance, ring)
    ]
    return naive_front(points) if points else []


def solvable(seeds, **how):
    for seed in seeds:
        try:
            instance = feasible(directed(seed, **how))
        except InputError:
            continue
        if len(truth := true_front(instance)):
            yield instance, truth


@pytest.mark.parametrize("seed", range(6))
def test_a_ring_costs_what_its_best_directions_do(seed):
    instance = directed(seed, is_metric=False)
    checker = Checker(instance)
    for ring in every_ring(instance):
        cost = cheapest_directions(instance, ring)
        assert driving_cost(instance, ring) == cost
        faults = checker.faults(ring, np.array([cost + 1, 0, len(ring)]))
        assert f"ring_cost is {cost + 1:g}, but the ring gives {cost:g}" in faults


def test_the_search_finds_the_whole_front_under_all_rules():
    for instance, truth in solvable(range(14)):
        found = rs.solve(instance, evaluations=10_000).to_frame().to_numpy()[:, :2]
        assert np.array_equal(found, truth), instance


def test_a_proof_is_right_where_calling_at_a_stop_twice_would_pay(monkeypatch):
    monkeypatch.setattr(start, "default_seconds", lambda size: 1e-9)
    for instance, truth in solvable(range(7), is_metric=False):
        proof = prove(instance, front=True)
        assert proof.status == "complete"
        assert np.array_equal([[it.ring_cost, it.assignment_cost] for it in proof.rings], truth)
        assert prove(instance, max_assignment=truth[-1][1]).value == truth[-1][0]


@pytest.mark.parametrize("far_end", [{}, {"start": "any"}, {"end": "any"}])
def test_a_fleet_keeps_its_limits_in_the_directions_that_it_drives(far_end):
    instance = directed(0)
    rules = Rules(max_route=70, required=((instance.depot + 1) % SIZE,), **far_end)
    instance = replace(instance, rules=rules)
    result, checker = rs.solve(instance, evaluations=5000), Checker(instance)
    for row, figures in enumerate(result.to_frame().to_numpy()):
        nodes = result.ring(row).nodes
        assert not checker.faults(nodes, figures)
        assert not breaches(instance, nodes)
