"""Outside solvers offer routes. The compiled evaluation is held to the plain one."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import ringstar_cli as rs
from benchmarks.generated_fleets import small_fleet
from ringstar_cli.algorithms.outside.instance_file import write_instance
from ringstar_cli.algorithms.outside.referee import Referee
from ringstar_cli.algorithms.outside.task import SolverTask
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.problem.evaluation import breaches, evaluate
from ringstar_cli.problem.feasibility import feasible

ROW = [[0, 0], [10, 0], [20, 0], [30, 0]]


def started_task(instance):
    referee = Referee(instance, Budget(evaluations=10_000), 1, Controls(), lambda _: None)
    referee.start()
    return SolverTask(referee, {})


def random_plan(instance, rng):
    rules, plan = instance.rules, []
    ends = [] if rules.terminus is None else [rules.terminus]
    stops = np.setdiff1d(range(instance.size), [instance.depot, *ends, *rules.forbidden])
    stops = rng.permutation(stops)[rng.integers(2) :]
    for part in np.array_split(stops, rng.integers(1, 4)):
        shared = rng.choice(stops, 2) if len(stops) and rng.random() < 0.5 else []
        route = list(dict.fromkeys([*part, *shared]))
        route = [*route, *ends] if rules.start is None else [*ends, *route]
        plan += [instance.depot, *route] if route else []
    return np.array(plan or [instance.depot])


def test_random_plans_cost_what_the_definition_says():
    rng, valid, invalid = np.random.default_rng(1), 0, 0
    for seed in range(40):
        try:
            instance = feasible(small_fleet(6, seed))
        except rs.InputError:
            continue
        task = started_task(instance)
        for plan in (random_plan(instance, rng) for _ in range(25) if instance.rules.is_fleet):
            is_valid = not breaches(instance, plan)
            truth = evaluate(instance, plan) if is_valid else (np.inf, np.inf)
            assert task.offer(plan, strict=False) == pytest.approx(truth)
            valid, invalid = valid + is_valid, invalid + (not is_valid)
    assert min(valid, invalid) > 50


def test_riders_are_passed_on_through_a_full_route():
    rules = {"capacity": 2, "share_stops": True}
    task = started_task(rs.from_arrays(xy=ROW, weights=[0, 3, 3, 0], **rules))
    assert task.offer_routes([[2], [1, 2], [], [1]]) == (100, 0)
    assert task.offer_routes([[3], [1, 2], [1]], strict=False) == (np.inf, np.inf)


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        ([0, 1, 0], "a route has no stop"),
        ([0, 1, 0, 2, 3, 2], "on route 2, node 2 is there 2 times"),
        ([0, 1, 0, 1, 2], "several routes call at"),
        ([0, 1, 2, 3], "route 1 carries 3, more than 2"),
        ([0, 1] * 50, "it has 100 nodes"),
    ],
)
def test_a_refused_plan_is_told_why(plan, cause):
    with pytest.raises(ValueError, match=cause):
        started_task(rs.from_arrays(xy=ROW, capacity=2)).offer(plan)


def test_a_solver_is_told_who_would_ride_from_where():
    task = started_task(rs.from_arrays(xy=ROW, weights=[1, 2, 0, 4], capacity=5, cover=10))
    assert [stops.tolist() for stops in task.nearest_stops] == [
        [0, 1],
        [1, 0, 2],
        [2, 1, 3],
        [3, 2],
    ]
    assert (task.weights.tolist(), task.capacity, task.max_route) == ([1, 2, 0, 4], 5, None)


def test_of_the_fewest_vehicles_only_the_leanest_plans_are_kept():
    def search(task):
        for routes in ([[1], [2], [3]], [[1], [2]], [[1], [2], [3]], [[3], [1]]):
            task.offer_routes(routes)

    instance = rs.from_arrays(xy=ROW, capacity=2, vehicles="fewest")
    result = rs.solve(instance, search, evaluations=10)
    assert result.record["vehicles"] == 2
    assert result.to_frame().to_numpy().tolist() == [[60, 10, 3]]


def test_a_programs_file_grows_only_for_the_rules_that_need_it():
    plain = rs.from_arrays(xy=ROW)
    write_instance(plain, Path("plain.txt"))
    write_instance(replace(plain, rules=replace(plain.rules, start=3, capacity=2)), Path("bus.txt"))
    before, after = (Path(name).read_text().splitlines() for name in ("plain.txt", "bus.txt"))
    assert (before[0], after[0]) == ("format_version 1", "format_version 2")
    assert after[1 : len(before)] == before[1:]
    assert after[len(before) :] == [
        *("start 3", "vehicles 1000", "wants_fewest 0", "capacity 2", "max_route inf"),
        *("boarding_cost 0", "share_stops 0", "weights 1 1 1 1", "nearest_stops"),
        *("4 0 1 2 3", "4 1 0 2 3", "4 2 1 3 0", "4 3 2 1 0"),
    ]
