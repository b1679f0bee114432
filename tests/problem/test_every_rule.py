"""A rule is declared once. Whatever evaluates, solves, stores or digests must then heed it."""

from dataclasses import dataclass, field, replace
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


@dataclass
class Example:
    """A ring that is allowed, or costs, otherwise once a rule with this value joins the others."""

    value: object
    others: dict = field(default_factory=dict)
    ring: tuple = (0, 1, 2, 3)


EXAMPLES = {
    "max_walk": Example(45),
    "cover": Example(45),
    "required": Example(5),
    "forbidden": Example(3),
    "stop_costs": Example(7),
    "max_stops": Example(3),
    "end": Example("any"),
    "start": Example("any"),
    "vehicles": Example(2, {"capacity": 2}, (0, 1, 0, 2, 0, 3, 4)),
    "capacity": Example(2),
    "max_route": Example(130),
    "boarding_cost": Example(2),
    "share_stops": Example(True, {"capacity": 2}, (0, 2, 0, 2, 3)),
}


@pytest.fixture(params=RULES)
def rule(request):
    return request.param


@pytest.fixture
def ring(rule):
    return np.array(EXAMPLES[rule].ring)


@pytest.fixture
def plain(rule):
    return rs.from_arrays(xy=XY, **EXAMPLES[rule].others)


@pytest.fixture
def ruled(rule):
    example = EXAMPLES[rule]
    return rs.from_arrays(xy=XY, **example.others, **{RULES[rule].option: example.value})


def by_the_definition(instance, ring):
    return (np.inf, np.inf) if breaches(instance, ring) else evaluate(instance, ring)


def by_the_compiled_evaluator(instance, ring):
    costs = []

    def search(task):
        costs.append(task.offer(ring, strict=False))
        raise SystemExit(0)

    with pytest.raises(rs.SolverError):
        rs.solve(instance, search, evaluations=5)
    return costs[0]


def test_the_plain_evaluation_heeds_it(plain, ruled, ring):
    assert by_the_definition(ruled, ring) != by_the_definition(plain, ring)


def test_the_compiled_evaluation_heeds_it(ruled, ring):
    assert by_the_compiled_evaluator(ruled, ring) == pytest.approx(by_the_definition(ruled, ring))


def test_verify_heeds_it(plain, ruled, ring):
    row = np.array([*evaluate(plain, ring), len(set(ring))])
    assert bool(Checker(ruled).faults(ring, row)) != bool(Checker(plain).faults(ring, row))


def test_the_exact_solver_heeds_it_or_refuses(ruled, ring):
    if ruled.rules.is_fleet:
        with pytest.raises(rs.InputError, match="has a fleet"):
            Problem(ruled)
    else:
        problem = Problem(ruled)
        scales = [each.scale for each in problem.grains]
        assert problem.point(ring) / scales == pytest.approx(by_the_definition(ruled, ring))


def test_pils_heeds_it(plain, ruled):
    result = rs.solve(ruled, evaluations=20_000)
    front = result.to_frame()
    for at, row in enumerate(front.to_numpy()):
        assert not Checker(ruled).faults(result.ring(at).nodes, row)
    assert not front.equals(rs.solve(plain, evaluations=20_000).to_frame())


def test_the_papers_algorithms_refuse_it(rule, ruled):
    with pytest.raises(rs.InputError, match=RULES[rule].words):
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
