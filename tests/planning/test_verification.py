"""`verify` agrees with the definitions, and notices each broken rule."""

from dataclasses import replace

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.planning.shortest_walks import ShortestWalks
from ringstar_cli.planning.verification import Checker
from ringstar_cli.problem.front import front_of
from ringstar_cli.problem.rules import Rules
from tests.general import general_instance, plain_costs
from tests.towns import sampled_result, stored, town


@pytest.mark.parametrize("seed", range(40))
def test_a_ring_is_faultless_exactly_if_it_keeps_the_rules(seed):
    instance, rng = general_instance(6, seed), np.random.default_rng(seed)
    others = np.delete(np.arange(6), instance.depot)
    rings = [np.append(instance.depot, rng.permutation(others)[: at % 6]) for at in range(60)]
    costs = [plain_costs(instance, ring) for ring in rings]
    rows = [[*(cost or (0, 0)), len(ring)] for cost, ring in zip(costs, rings, strict=True)]
    for cost, faults in zip(costs, Checker(instance).faults_along(rings, rows), strict=True):
        assert not faults if cost else any("the ring gives" not in fault for fault in faults)


@pytest.mark.parametrize(
    ("rules", "fault"),
    [
        ({"max_walk": 2}, "no stop is in reach of '3'"),
        ({"required": (4,)}, "lacks the required 'Quay'"),
        ({"forbidden": (5,)}, "stops at the forbidden 'Park'"),
        ({"max_stops": 2}, "has 3 stops, and the limit is 2"),
        ({"end": 5}, "does not end at 'Park'"),
        ({"end": "any"}, "ring_cost is"),
        ({"stop_costs": np.ones(9)}, "ring_cost is"),
    ],
)
def test_each_rule_is_named(rules, fault):
    ring = np.array([0, 5, 7])
    row = [*plain_costs(town(), ring), 3]
    assert Checker(town()).faults(ring, row) == []
    assert fault in Checker(town(**rules)).faults(ring, row)[0]


@pytest.mark.parametrize(("metric", "limit"), [("euclidean", 0.004), ("great_circle", 0.4)])
def test_skipping_far_places_loses_no_walk(metric, limit):
    instance = replace(town(), metric=metric, assignment_matrix=None, rules=Rules(max_walk=limit))
    rings = [np.random.default_rng(seed).permutation(9)[: 1 + seed % 9] for seed in range(600)]
    walks = instance.walks(np.arange(60)[:, None], np.arange(9))
    assert 0.1 < np.isinf(walks).mean() < 0.9
    expected = [walks[:, ring].min(axis=1) for ring in rings]
    assert np.array_equal([it.walks for it in ShortestWalks(instance).along(rings)], expected)


def test_a_ring_driven_backwards_is_a_fault():
    result = sampled_result(town())
    assert rs.verify(stored(result, "good")).rings == len(result.to_frame())
    front = result._front
    rings = [np.roll(front.ring(row)[::-1], 1) for row in range(len(front))]
    verdict = rs.verify(stored(replace(result, _front=front_of(front.points, rings)), "bad"))
    assert not verdict
    assert "ring_cost is" in verdict.faults["bad"][0]
    assert repr(verdict).endswith("faults in 1 run.")
