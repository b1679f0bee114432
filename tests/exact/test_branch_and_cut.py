"""The exact solver against enumeration, from a poor start so that it has to find the rings."""

from dataclasses import replace
from time import monotonic

import numpy as np
import pyscipopt
import pytest

from benchmarks.enumeration import faults
from benchmarks.subsets import exact_front
from ringstar_cli import load
from ringstar_cli.exact import branch_and_cut, lp
from ringstar_cli.exact.boxes import NO_RINGS, FrontProof
from ringstar_cli.exact.problem import Problem
from ringstar_cli.exact.single import Goal, optimise
from ringstar_cli.exact.target import Deadline
from ringstar_cli.exact.whole_front import Prover
from ringstar_cli.inputs.generated import textbook
from tests.general import enumerated_front, general_instance
from tests.support import brute_force_front, random_instance


def proved_front(instance):
    proof = FrontProof(Problem(instance))
    Prover(proof, Deadline()).work_here()
    return proof


@pytest.mark.parametrize("first", range(0, 60, 10))
def test_hard_costs_and_all_rules_equal_enumeration(first):
    assert [fault for seed in range(first, first + 10) for fault in faults(seed)] == []


@pytest.mark.parametrize("seed", range(5))
def test_listed_walks_and_rules_equal_enumeration(seed):
    instance = general_instance(6, seed)
    proof = proved_front(instance)
    assert proof.proved().all()
    assert np.array_equal(proof.front.points, enumerated_front(instance))


def test_a_clustered_front_equals_dynamic_programming():
    instance = textbook(11, 3, 0)
    assert np.array_equal(proved_front(instance).front.points, exact_front(instance))


@pytest.mark.parametrize(("name", "tour"), [("eil51", 426), ("st70", 675)])
def test_the_shortest_tour_is_found_without_a_start(name, tour):
    optimum = optimise(Problem(load(name)), Goal((1, 0), (np.inf, 0)), NO_RINGS, Deadline())
    assert (optimum.value, optimum.lower_bound) == (tour, tour)


def test_a_search_that_must_save_memory_finds_the_same(monkeypatch):
    monkeypatch.setattr(branch_and_cut, "_MOST_ENTRIES", -1)
    instance = random_instance(7, 1)
    assert np.array_equal(proved_front(instance).front.points, brute_force_front(instance))


def test_without_time_nothing_is_called_optimal():
    problem = Problem(random_instance(30, 0))
    optimum = optimise(problem, Goal((7, 3)), NO_RINGS, Deadline(monotonic()))
    assert not optimum.is_proved
    assert 0 <= optimum.lower_bound < optimum.value


def test_wrong_answers_of_the_lp_solver_prove_nothing_false(monkeypatch):
    solve, rng = lp.solve, np.random.default_rng(0)

    def lying(*arguments):
        solved = solve(*arguments)
        noise = rng.normal(1, rng.choice([1e-6, 0.01, 2]), len(solved.multipliers))
        return replace(solved, multipliers=solved.multipliers * noise)

    monkeypatch.setattr(lp, "solve", lying)
    instance = random_instance(6, 4, "asymmetric")
    proof = proved_front(instance)
    assert proof.proved().all()
    assert np.array_equal(proof.front.points, brute_force_front(instance))


def test_a_failed_program_is_tried_with_other_settings(monkeypatch):
    class Unscaled(pyscipopt.LP):
        def solve(self):
            if self.getIntParam(pyscipopt.SCIP_LPPARAM.SCALING) == 0:
                raise Exception("SCIP: error in LP solver!")
            return super().solve()

    monkeypatch.setattr(pyscipopt, "LP", Unscaled)
    instance = random_instance(7, 0)
    proof = proved_front(instance)
    assert proof.proved().all()
    assert np.array_equal(proof.front.points, brute_force_front(instance))
