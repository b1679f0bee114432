"""Functions that run in this process, against plain evaluation."""

import random
from itertools import permutations

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.algorithms.outside import referee
from ringstar_cli.algorithms.outside.instance_file import write_instance
from ringstar_cli.algorithms.outside.solver import SolverError
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.config.settings import Config
from ringstar_cli.problem.evaluation import evaluate
from ringstar_cli.tasks.solvers import solver_in_place
from ringstar_cli.tasks.task import single_task
from tests.general import enumerated_front, general_instance, plain_costs
from tests.support import naive_front

EIL51 = rs.load("eil51")


def run(search, instance=EIL51, parameters=None, **budget):
    solver, budget = solver_in_place(search), Budget(**budget or {"evaluations": 1000})
    return single_task(instance, solver, Config(), parameters or {}, budget, 7).run(Controls())


def random_rings(rng, count, size=51):
    return [[0, *1 + rng.permutation(size - 1)[: rng.integers(size)]] for _ in range(count)]


def all_rings(instance):
    others = [node for node in range(instance.size) if node != instance.depot]
    counts = range(instance.size)
    return [[instance.depot, *order] for count in counts for order in permutations(others, count)]


def padded(rings):
    return np.array([[*ring, *[-1] * (51 - len(ring))] for ring in rings], np.int16)


@pytest.mark.parametrize("instance", [EIL51, EIL51.unrounded()], ids=["whole", "unrounded"])
@pytest.mark.parametrize(
    "offer",
    [
        lambda task, rings: [task.offer(ring) for ring in rings],
        lambda task, rings: [task.offer(np.array(ring, np.uint8)) for ring in rings],
        lambda task, rings: [task.offer(tuple(ring)) for ring in rings],
        lambda task, rings: [task.offer(np.repeat(ring, 2)[::2]) for ring in rings],
        lambda task, rings: task.offer_many(iter(rings)),
        lambda task, rings: task.offer_many(padded(rings)),
    ],
    ids=["lists", "arrays", "tuples", "strided", "many", "table"],
)
def test_all_offers_are_costed_and_those_within_the_budget_are_kept(instance, offer):
    rings, got = random_rings(np.random.default_rng(0), 300), []
    front, record = run(lambda task: got.extend(offer(task, rings)), instance, evaluations=200)
    expected = [evaluate(instance, np.array(ring)) for ring in rings]
    np.testing.assert_allclose(got, expected, rtol=1e-13)
    np.testing.assert_allclose(front.points, naive_front(expected[:200]), rtol=1e-12)
    assert (record["evaluations"], record["late_offers"]) == (200, 100)
    assert all(front.ring(row).tolist() in rings[:200] for row in range(len(front)))


@pytest.mark.parametrize("seed", range(40))
def test_the_general_model_is_stated_and_enforced(seed):
    instance, got, tasks = general_instance(6, seed), [], []
    rings, front = all_rings(instance), enumerated_front(instance)
    if not len(front):
        return

    def search(task):
        tasks.append(task)
        got.extend(task.offer_many(rings, strict=False))

    found, _ = run(search, instance)
    expected = [plain_costs(instance, ring) or (np.inf, np.inf) for ring in rings]
    np.testing.assert_array_equal(got, expected)
    np.testing.assert_array_equal(found.points, front)
    assert [costs_by_the_task(tasks[0], ring) for ring in rings] == expected
    for ring in [ring for ring in rings if not plain_costs(instance, ring)][:: len(rings) // 4]:
        with pytest.raises(SolverError, match=r"is invalid: (it|there) "):
            run(lambda task, ring=ring: task.offer(ring), instance)


def costs_by_the_task(task, ring):
    path = ring + (ring[:1] if task.end is None else [])
    length = task.ring_costs[path[:-1], path[1:]].sum() + task.stop_costs[ring].sum()
    costs = length, task.assignment_costs[:, ring].min(axis=1).sum()
    obeys = set(task.required) <= set(ring) and not set(task.forbidden) & set(ring)
    obeys &= len(ring) <= task.max_stops and task.end in (None, "any", ring[-1])
    return costs if obeys and max(costs) < np.inf else (np.inf, np.inf)


@pytest.mark.parametrize(
    "instance", [EIL51.unrounded(), *(general_instance(6, s) for s in range(9))]
)
def test_a_programs_file_holds_the_very_costs_and_all_rules(instance, tmp_path):
    write_instance(instance, tmp_path / "file")
    parts, rules = {}, instance.rules
    for word in (tmp_path / "file").read_text().split():
        if word[0].isalpha() and word not in ("inf", "ring", "any"):
            values = parts[word] = []
        else:
            values.append(word if word in ("ring", "any") else float(word))
    stops, places = np.arange(instance.size), np.arange(instance.place_count)
    assert parts == {
        "format_version": [1],
        "stops": [len(stops)],
        "places": [len(places)],
        "depot": [instance.depot],
        "end": ["ring" if rules.end is None else rules.end],
        "max_stops": [rules.max_stops or len(stops)],
        "required": [len(rules.required), *rules.required],
        "forbidden": [len(rules.forbidden), *rules.forbidden],
        "stop_costs": instance.stop_costs.tolist(),
        "ring_costs": instance.ring_costs(stops[:, None], stops).ravel().tolist(),
        "assignment_costs": instance.assignment_costs(places[:, None], stops).ravel().tolist(),
    }


@pytest.mark.parametrize("many", [False, True])
@pytest.mark.parametrize(
    ("ring", "cause"),
    [
        ([], "it is empty"),
        ([3, 0], "starts at 3, not at the depot"),
        ([0, 4, 0], "leave out the return"),
        ([0, 51], "there is no node 51"),
        ([0, -1], "there is no node -1"),
        ([0, 2**16 + 1], "there is no node 65537"),
        ([0, 1.0], "not float"),
        (np.array([0, 1.5]), "not float"),
        (np.array([False, True]), "not bool"),
        (np.array([[0, 1]]), "not list"),
        ([*range(51), 5], "node 5 is there 2 times"),
        (None, "a list or an array"),
    ],
)
def test_an_invalid_ring_is_named_with_the_line_that_offered_it(ring, cause, many):
    def search(task):
        task.offer_many([[0], ring]) if many else task.offer(ring)

    line = search.__code__.co_firstlineno + 1
    with pytest.raises(SolverError, match=f"test_referee.py, line {line}, in search: .*{cause}"):
        run(search)


def test_the_clock_leaves_out_the_setup_and_late_offers(monkeypatch):
    now = [100.0]
    for module in ("referee", "stopwatch", "task"):
        monkeypatch.setattr(f"{referee.__package__}.{module}.perf_counter", lambda: now[0])

    def setup(task):
        now[0] += 50
        return "ready"

    def search(task):
        assert (task.prepared, task.progress, task.running()) == ("ready", 0, True)
        now[0] += 6
        task.offer([0, 1])
        assert (task.progress, task.elapsed, task.evaluations) == (0.6, 6, 1)
        now[0] += 4
        assert not task.running()
        while True:
            task.offer(range(51))
            now[0] += 0.4

    search.setup = setup
    front, record = run(search, seconds=10)
    assert (front.nodes.tolist(), record["evaluations"], record["setup_seconds"]) == ([0, 1], 1, 50)
    trace = dict(zip(record["trace"]["seconds"], record["trace"]["hypervolume"], strict=True))
    assert trace[5] == 0 < trace[7.071068] == trace[10]


def test_a_solver_sees_the_front_but_cannot_change_the_costs():
    def search(task):
        assert task.front()[1] == []
        task.offer_many([[0, 1, 2], [0, 2, 1], [0]])
        points, rings = task.front()
        assert [ring.tolist() for ring in rings] == [[0], [0, 1, 2]]
        assert tuple(points[1]) == task.offer(rings[1])
        for table in (task.ring_costs, task.assignment_costs):
            with pytest.raises(ValueError, match="WRITEABLE"):
                table.flags.writeable = True

    run(search)


def test_runs_repeat_even_on_the_global_generators():
    def search(task):
        task.offer([0, *random.sample(range(1, 51), 9)])
        task.offer([0, *1 + np.random.permutation(50)[:20]])  # noqa: NPY002
        task.offer([0, *1 + task.rng.permutation(50)])

    before, first = random.getstate(), run(search)[0].nodes.tolist()
    assert random.getstate() == before
    random.random()
    assert run(search)[0].nodes.tolist() == first


def test_parameters_arrive_typed_and_unread_ones_are_noted():
    def search(task):
        assert [task.parameters[name] for name in ("T0", "n", "on")] == [0.05, 3, True]
        task.offer([0])

    _, record = run(search, parameters={"T0": "5%", "n": np.int64(3), "on": "true", "mode": "a"})
    assert record["unread_parameters"] == ["mode"]
