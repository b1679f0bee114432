"""A proof states a resolution wherever its last digits are not exact."""

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.exact.boxes import NO_RINGS
from ringstar_cli.exact.problem import Problem
from ringstar_cli.exact.single import Goal, optimise
from ringstar_cli.exact.target import Deadline

TRIANGLE = 1 - np.eye(3)


def optimum_of(goal, leg=1.0, walk=1.0):
    instance = rs.from_arrays(ring_costs=leg * TRIANGLE, assignment_costs=walk * TRIANGLE)
    return optimise(Problem(instance), goal, NO_RINGS, Deadline())


@pytest.mark.parametrize(("leg", "bound"), [(1.00000000000001, 3), (1_000_000_000_000.001, 3e12)])
def test_a_ring_passes_its_bound_by_less_than_the_stated_resolution(leg, bound):
    optimum = optimum_of(Goal((0, 1), (bound, np.inf)), leg=leg)
    assert len(optimum.stops) == 3
    assert 0 < 3 * leg - bound < optimum.resolution[0]
    assert optimum.resolution[1] == 0


def test_a_bound_on_the_assignment_cost_states_its_resolution_too():
    optimum = optimum_of(Goal((1, 0), (np.inf, 2)), walk=1.00000000000001)
    assert len(optimum.stops) == 1
    assert optimum.resolution[0] == 0 < optimum.resolution[1]


@pytest.mark.parametrize("leg", [0.99999999999999, 999_999_999_999.999])
def test_a_ring_within_its_bound_is_found_though_its_reported_cost_is_rounded_up(leg):
    assert len(optimum_of(Goal((0, 1), (3 * leg, np.inf)), leg=leg).stops) == 3


@pytest.mark.parametrize(("bound", "stops"), [(0.3, 3), (0.299999999999999, 2)])
def test_decimal_costs_meet_a_bound_to_the_last_digit(bound, stops):
    optimum = optimum_of(Goal((0, 1), (bound, np.inf)), leg=0.1)
    assert (len(optimum.stops), optimum.resolution) == (stops, (0, 0))


@pytest.mark.parametrize(("alpha", "is_exact"), [(9.9, True), (3.00000000000004, False)])
def test_a_weight_is_exact_only_if_all_its_digits_count(alpha, is_exact):
    assert (optimum_of(Goal((alpha, 10 - alpha))).resolution == (0, 0)) == is_exact
