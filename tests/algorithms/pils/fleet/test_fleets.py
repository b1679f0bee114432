"""The search for fleets, against the enumeration of all plans and against `verify`."""

from dataclasses import replace

import numba
import numpy as np
import pytest

import ringstar_cli as rs
from benchmarks.all_plans import fleet_front
from benchmarks.generated_fleets import district, small_fleet
from ringstar_cli.algorithms import solve
from ringstar_cli.algorithms.pils.fleet import annealing, crew, strategy, sweeping
from ringstar_cli.algorithms.pils.fleet.anchors import Course
from ringstar_cli.algorithms.registry import ALGORITHMS
from ringstar_cli.config.settings import Config
from ringstar_cli.planning.verification import Checker
from ringstar_cli.problem.evaluation import breaches, evaluate


def checked_points(result, every=1):
    """Both evaluations must agree with the search, and find no fault."""
    instance, table = result.instance, result.to_frame().to_numpy()
    for at in range(0, len(table), every):
        nodes = result.ring(at).nodes
        assert not Checker(instance).faults(nodes, table[at])
        assert not breaches(instance, nodes)
        assert evaluate(instance, nodes) == pytest.approx(table[at, :2])
    return table[:, :2]


@pytest.mark.parametrize("seed", range(24))
def test_a_small_fleet_gets_its_exact_front(seed):
    instance = small_fleet(5 + seed % 3, seed)
    truth = fleet_front(instance)
    if len(truth) == 0:
        with pytest.raises(rs.InputError):
            rs.solve(instance, evaluations=2000)
    else:
        assert checked_points(rs.solve(instance, evaluations=120_000)) == pytest.approx(truth)


def widespread():
    instance = district(500, 1500, 1)
    return replace(instance, rules=replace(instance.rules, capacity=20))


def test_a_district_with_more_routes_than_one_word_has_bits_gets_valid_plans():
    result = rs.solve(widespread(), evaluations=20_000)
    checked_points(result, every=len(result.to_frame()) // 4 + 1)
    assert len(result.ring(0).routes) > 64


def test_a_cold_plan_of_many_routes_is_not_wrecked_by_its_prices(monkeypatch):
    costs = []

    def watched(run):
        plan = run.planner.plan
        if run.temperature < 0.03 and plan.overload == plan.overtime == 0:
            weight = run.planner.walker.aim.weight
            costs.append(plan.time + run.planner.riders.assignment / weight)
        return annealing.anneal(run)

    instance = widespread()
    rs.solve(instance, evaluations=5000)  # so that the warm-up is not watched
    monkeypatch.setattr(crew, "anneal", watched)
    monkeypatch.setattr(crew, "courses", lambda *_: [Course((1e9,), 1, 0, np.inf)])
    rs.solve(instance, evaluations=150_000)
    assert len(costs) > 20
    assert max(costs / np.minimum.accumulate(costs)) < 1.01


def test_the_sweep_of_a_district_is_compiled_before_the_clock_starts(monkeypatch):
    signatures = []

    def watched(state):
        signatures.append(numba.typeof(state))
        return sweeping.sweep(state)

    monkeypatch.setattr(strategy, "sweep", watched)
    monkeypatch.setattr(crew, "sweep", watched)
    strategy.prepare_fleet(widespread())
    assert len(signatures) == 1
    rs.solve(widespread(), evaluations=5000)
    assert len(signatures) > 2
    assert len(set(signatures)) == 1


def test_fractional_costs_and_weights_keep_the_limits():
    rng = np.random.default_rng(3)
    sites, homes = rng.random((15, 2)), rng.random((40, 2))
    rules = {"capacity": 4.3, "max_route": 1.9, "boarding_cost": 0.03, "share_stops": True}
    town = rs.from_arrays(xy=sites, demand=homes, weights=rng.random(40), start=3, **rules)
    assert len(checked_points(rs.solve(town, evaluations=20_000), every=5)) > 20


def test_the_workers_do_not_change_the_front():
    instance = district(40, 200, 2)
    one, two = (rs.solve(instance, evaluations=20_000, workers=count) for count in (1, 2))
    assert one.to_frame().equals(two.to_frame())


def test_the_fewest_vehicles_are_found_and_kept_to():
    instance = district(60, 300, 3)
    rules = replace(instance.rules, vehicles="fewest", max_route=None)
    result = rs.solve(replace(instance, rules=rules), evaluations=40_000)
    counts = {len(result.ring(at).routes) for at in range(0, len(result.to_frame()), 7)}
    assert counts == {result.record["vehicles"]} == {6}  # 300 pupils in 53 seats


def test_the_warm_up_reaches_every_phase_so_that_none_compiles_on_the_clock(monkeypatch):
    phases, called = ("anneal", "roam", "fill", "clear"), set()

    def watched(name, function):
        return lambda *arguments: called.add(name) or function(*arguments)

    for name in phases:
        monkeypatch.setattr(crew, name, watched(name, getattr(crew, name)))
    solve._warm_up.cache_clear()
    pils = ALGORITHMS["pils"]
    solve.compile_kernels(pils, Config().parameters(pils, "district", 20), district(20, 50, 1))
    assert called == set(phases)


def test_a_start_mirrors_an_end():
    rng = np.random.default_rng(5)
    drives, walks = rng.integers(1, 99, (2, 7, 7)) * (1 - np.eye(7))
    fronts = [
        rs.solve(
            rs.from_arrays(ring_costs=costs, assignment_costs=walks, **{name: site}),
            evaluations=30_000,
        ).to_frame()
        for site in ("any", 4)
        for name, costs in (("start", drives), ("end", drives.T))
    ]
    assert fronts[0].equals(fronts[1])
    assert fronts[2].equals(fronts[3])
