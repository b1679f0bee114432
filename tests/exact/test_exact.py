"""The exact solver against brute force, from a poor start so that it has to find the rings."""

import json
from time import monotonic

import numpy as np
import pytest

from benchmarks.generated import exact_front, generate
from ringstar_cli.commands import exact as exact_command
from ringstar_cli.exact.boxes import Proof, prove
from ringstar_cli.exact.branch_and_cut import Deadline
from ringstar_cli.exact.problem import Goal, Problem
from ringstar_cli.exact.single import optimise
from ringstar_cli.problem.front import front_of, nondominated_rows
from tests.support import KINDS, brute_force_front, evaluate, matrices, random_instance


def both_ends(instance):
    rings = [np.array([instance.depot]), np.roll(np.arange(instance.size), -instance.depot)]
    points = np.array([evaluate(matrices(instance), ring) for ring in rings], float)
    rows = nondominated_rows(points)
    return front_of(points[rows], [rings[row] for row in rows])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("size", "seed"), [(1, 0), (2, 0), (3, 0), (4, 0), (7, 0), (7, 1), (8, 2)])
def test_the_proved_front_is_the_brute_force_front(size, seed, kind):
    instance = random_instance(size, seed, kind)
    proof = Proof(both_ends(instance))
    prove(Problem(instance), proof, Deadline(), lambda: None)
    np.testing.assert_allclose(proof.front.points, brute_force_front(instance), rtol=1e-9)
    assert proof.proved().all()
    assert proof.unproved_stretches() == []


def test_a_clustered_front_equals_dynamic_programming():
    instance = generate(13, 3, 0)
    proof = Proof(both_ends(instance))
    prove(Problem(instance), proof, Deadline(), lambda: None)
    assert np.array_equal(proof.front.points, exact_front(instance))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [1, 2, 3, 8])
def test_weighted_and_bounded_optima(size, kind):
    instance = random_instance(size, 3, kind)
    truth, problem = brute_force_front(instance), Problem(instance)
    ring, assignment = truth[len(truth) // 2] + 1e-10
    goals = [Goal((alpha, 10 - alpha)) for alpha in (0, 3, 5, 6.5, 9, 10)]
    goals += [Goal((0, 1), (bound, np.inf)) for bound in (0, ring, 0.999 * ring)]
    goals += [Goal((1, 0), (np.inf, bound)) for bound in (0, assignment, 0.999 * assignment)]
    for goal in goals:
        optimum = optimise(problem, goal, both_ends(instance), Deadline())
        allowed = truth[np.all(truth <= goal.bounds, axis=1)]
        assert optimum.is_proved
        assert optimum.value == optimum.lower_bound == pytest.approx(min(allowed @ goal.weights))
        assert np.dot(evaluate(matrices(instance), optimum.stops), goal.weights) == pytest.approx(
            optimum.value
        )


def test_without_time_nothing_is_called_optimal():
    instance = random_instance(30, 0)
    optimum = optimise(Problem(instance), Goal((7, 3)), both_ends(instance), Deadline(monotonic()))
    assert not optimum.is_proved
    assert 0 <= optimum.lower_bound < optimum.value


def test_a_published_value_is_proved(ringstar):
    result = json.loads(ringstar("exact", "eil51", "--alpha", 7, "--out", "out", "--json").stdout)
    assert (result["status"], result["value"], result["lower_bound"]) == ("optimal", 2113, 2113)
    ringstar("verify", "out")


def test_a_proof_resumes_and_names_what_is_open(ringstar, tmp_path, monkeypatch):
    places = generate(11, 0, 0).coordinates
    (tmp_path / "s.csv").write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in places))
    proof_file = tmp_path / "out" / "exact.json"

    def three_boxes_done(_):
        return len(json.loads(proof_file.read_text())["empty_boxes"]) >= 3

    with monkeypatch.context() as patch:
        patch.setattr(Deadline, "passed", three_boxes_done)
        assert (
            "Unproved ring costs: 0 to"
            in ringstar("exact", "s.csv", "--front", "--out", "out").stdout
        )
    first = json.loads(proof_file.read_text())
    assert "front is complete" in ringstar("exact", "s.csv", "--front", "--out", "out").stdout
    second = json.loads(proof_file.read_text())
    assert (first["status"], second["status"]) == ("partial", "complete")
    assert second["empty_boxes"][:3] == first["empty_boxes"]
    ringstar("verify", "out")
    assert (
        "another problem"
        in ringstar("exact", "s.csv", "--front", "--depot", 2, "--out", "out", status=2).stderr
    )


def test_without_scip_it_says_what_to_install(ringstar, monkeypatch):
    monkeypatch.setattr(exact_command, "find_spec", lambda name: None)
    assert "pip install" in ringstar("exact", "eil51", "--alpha", 5, status=2).stderr


def test_costs_too_far_apart_for_a_proof_are_refused(ringstar, tmp_path):
    (tmp_path / "m.csv").write_text("0,1,2,9999999999\n1,0,3,4\n2,3,0,5\n9999999999,4,5,0\n")
    assert "too wide a range" in ringstar("exact", "m.csv", "--front", status=2).stderr
