"""A rule is declared once. Whatever evaluates, solves, stores or digests must then heed it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.algorithms.outside.instance_file import write_instance
from ringstar_cli.exact.problem import Problem
from ringstar_cli.planning.verification import Checker
from ringstar_cli.problem.evaluation import breaches, evaluate
from ringstar_cli.problem.rules import RULES
from ringstar_cli.storage.arrays import instance_to_npz, read_instance_npz

XY = [[0, 0], [0, 30], [40, 30], [40, 0], [80, 0], [80, 60]]
RING = np.array([0, 1, 2, 3])

# For each rule, a value under which RING is refused or costs something else.
EXAMPLES = {
    "max_walk": 45,
    "cover": 45,
    "required": 5,
    "forbidden": 3,
    "stop_costs": 7,
    "max_stops": 3,
    "end": "any",
}


@pytest.fixture
def plain():
    return rs.from_arrays(xy=XY)


@pytest.fixture(params=RULES)
def ruled(request):
    return rs.from_arrays(xy=XY, **{RULES[request.param].option: EXAMPLES[request.param]})


def by_the_definition(instance):
    return (np.inf, np.inf) if breaches(instance, RING) else evaluate(instance, RING)


def by_the_compiled_evaluator(instance):
    costs = []

    def search(task):
        costs.append(task.offer(RING, strict=False))
        raise SystemExit(0)

    with pytest.raises(rs.SolverError):
        rs.solve(instance, search, evaluations=5)
    return costs[0]


def test_the_plain_evaluation_heeds_it(plain, ruled):
    assert by_the_definition(ruled) != by_the_definition(plain)


def test_the_compiled_evaluation_heeds_it(ruled):
    assert by_the_compiled_evaluator(ruled) == pytest.approx(by_the_definition(ruled))


def test_verify_heeds_it(plain, ruled):
    row = np.array([*evaluate(plain, RING), len(RING)])
    assert not Checker(plain).faults(RING, row)
    assert Checker(ruled).faults(RING, row)


def test_the_exact_solver_heeds_it(ruled):
    problem = Problem(ruled)
    scales = [each.scale for each in problem.grains]
    assert problem.point(RING) / scales == pytest.approx(by_the_definition(ruled))


def test_pils_heeds_it(plain, ruled):
    result = rs.solve(ruled, evaluations=20_000)
    assert rs.verify(result.save("run")).ok
    assert not result.to_frame().equals(rs.solve(plain, evaluations=20_000).to_frame())


def test_the_papers_algorithms_refuse_it(ruled):
    with pytest.raises(rs.InputError, match=ruled.rules.in_words()[0]):
        rs.solve(ruled, "seea", evaluations=10)


def test_an_outside_program_is_told_of_it(plain, ruled):
    write_instance(plain, Path("plain.txt"))
    write_instance(ruled, Path("ruled.txt"))
    assert Path("plain.txt").read_text() != Path("ruled.txt").read_text()


def test_it_is_stored_and_digested(plain, ruled):
    Path("instance.npz").write_bytes(instance_to_npz(ruled))
    stored = read_instance_npz(Path("instance.npz"))
    assert stored.rules.given() == ruled.rules.given()
    assert stored.checksum == ruled.checksum != plain.checksum
    assert replace(stored, rules=plain.rules).checksum == plain.checksum
