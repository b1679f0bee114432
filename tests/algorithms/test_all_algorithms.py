"""What holds for every algorithm."""

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.algorithms import solve
from ringstar_cli.algorithms.registry import ALGORITHMS
from ringstar_cli.algorithms.running import driver
from tests.support import KINDS, brute_force_front, evaluate, matrices, random_instance

pytestmark = pytest.mark.parametrize("algorithm", ALGORITHMS)


def points_of(result):
    return result.to_frame().to_numpy()[:, :2]


def rings_of(result):
    return [result.ring(row).nodes.tolist() for row in range(len(result.to_frame()))]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [1, 2, 3, 8])
def test_it_reaches_the_brute_force_front(algorithm, size, kind):
    instance = random_instance(size, 5, kind)
    result = rs.solve(instance, algorithm, evaluations=300_000 if size == 8 else 2000)
    np.testing.assert_allclose(points_of(result), brute_force_front(instance), rtol=1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_every_ring_costs_what_its_row_says(algorithm, kind):
    instance = random_instance(35, 1, kind)
    result, costs = rs.solve(instance, algorithm, evaluations=40_000), matrices(instance)
    rings, points = rings_of(result), points_of(result)
    np.testing.assert_allclose(points, [evaluate(costs, ring) for ring in rings], rtol=1e-11)
    assert np.all(np.diff(points, axis=0) * [1, -1] > 0)
    assert all(ring[0] == instance.depot and ring[1:2] <= ring[-1:] for ring in rings)


@pytest.mark.parametrize("evaluations", [1, 2, 7, 101, 12_345])
def test_it_spends_exactly_its_evaluations(algorithm, evaluations):
    result = rs.solve(rs.load("eil51"), algorithm, evaluations=evaluations)
    assert result.record["evaluations"] == evaluations
    assert len(result.to_frame()) >= 1


def test_the_seed_decides_the_front_and_the_slices_do_not(algorithm, monkeypatch):
    def run(seed):
        return rings_of(rs.solve(rs.load("st70"), algorithm, evaluations=30_000, seed=seed))

    first = run(1)
    monkeypatch.setattr(driver, "SLICE_EFFORT", 700)
    assert run(1) == first
    assert run(2) != first


def test_a_front_too_large_for_memory_is_thinned_and_says_so(algorithm, monkeypatch):
    monkeypatch.setattr(solve, "KEYED_ARCHIVE_BYTES", 1)
    monkeypatch.setattr(solve, "PLAIN_ARCHIVE_BYTES", 1)
    instance, names = rs.load("kroA100"), ALGORITHMS[algorithm].module.Parameters.model_fields
    small = {"population": 4} if "population" in names else {}
    result = rs.solve(instance, algorithm, evaluations=400_000, parameters=small)
    assert "hypervolume" in result.record["thinned"]
    costs = matrices(instance)
    for row in (0, 5, -1):
        assert tuple(points_of(result)[row]) == evaluate(costs, result.ring(row).nodes)


def test_the_trace_rises_to_the_end(algorithm):
    trace = rs.solve(rs.load("eil51"), algorithm, evaluations=200_000).record["trace"]
    assert len(trace["hypervolume"]) == 17
    assert len(set(trace["evaluations"])) >= 14
    assert np.all(np.diff(trace["hypervolume"]) >= -1e-12)
    assert 0.5 < trace["hypervolume"][-1] < 1
    assert trace["evaluations"][-1] == 200_000
