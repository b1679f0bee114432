"""The options beyond the paper: each one's own logic, and what must hold with any of them."""

from itertools import combinations

import moocore
import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.algorithms.paper import ibmols, pcs, seea
from ringstar_cli.algorithms.paper.ideas.adaptation import WINDOW, credit, new_adaptation
from ringstar_cli.algorithms.paper.ideas.polish import NO_SLOT, begin_polish, new_polisher, polished
from ringstar_cli.algorithms.paper.operators import contest as contests
from ringstar_cli.algorithms.paper.operators.keys import solution_of_size
from ringstar_cli.algorithms.paper.operators.local_search import launch, new_local_search
from ringstar_cli.algorithms.paper.operators.moves import INSERT, REMOVE, TWO_OPT
from ringstar_cli.algorithms.paper.operators.mutation import Rates
from ringstar_cli.algorithms.registry import ALGORITHMS, PAPER_ALGORITHMS
from ringstar_cli.algorithms.running import driver as drivers
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.config.settings import Config
from tests.support import KINDS, evaluate, keyed_search, matrices, random_instance, ring_in

INSTANCE = random_instance(40, 3)
OFF = {"start": "random", "polish": "none", "rates": "fixed", "indicator": "epsilon"}
ON = {"start": "spread", "polish": "both", "rates": "adaptive", "indicator": "hypervolume"}


def parameters_of(name, **values):
    return Config().parameters(ALGORITHMS[name], "any", 40, values)


def taken_by(name, values):
    fields = ALGORITHMS[name].module.Parameters.model_fields
    return {key: value for key, value in values.items() if key in fields}


def new_driver():
    budget = Budget(evaluations=10**8)
    return drivers.Driver(INSTANCE, keyed_search(INSTANCE), budget, 0, drivers.Controls(), 10**9)


def first_generation(driver, **values):
    state = seea.new_seea(driver.search, parameters_of("seea", **values))
    while state.children.count < state.children.offspring:
        driver.run(seea.advance_seea, state, 1)
    return state


def rings_of(driver, slots):
    return [ring_in(driver.search.pool, slot) for slot in slots]


def is_two_optimal(costs, ring):
    edges = list(zip(ring, ring[1:] + ring[:1], strict=True))
    return all(
        costs[a, c] + costs[b, d] >= costs[a, b] + costs[c, d]
        for (a, b), (c, d) in combinations(edges, 2)
    )


def test_spread_sizes_run_evenly_from_the_depot_to_all_nodes():
    driver, even = new_driver(), [1, 14, 27, 40]
    state = first_generation(driver, start="spread", population=4)
    assert list(map(len, rings_of(driver, state.children.slot))) == even

    driver = new_driver()
    local = new_local_search(driver, parameters_of("ibmols", start="spread"), 4, 0)
    driver.run(pcs.advance_local_search, local, 4)
    assert list(map(len, rings_of(driver, local.slot))) == even


def test_a_ring_of_given_size_takes_every_node_equally_often():
    search = keyed_search(random_instance(6, 0))
    rings = [ring_in(search.pool, solution_of_size(search, 3)) for _ in range(500)]
    shares = np.bincount(np.ravel(rings)) / 500
    assert np.delete(shares, search.costs.depot) == pytest.approx([0.4] * 5, abs=0.07)
    assert shares[search.costs.depot] == 1


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, 17, 30])
def test_polishing_keeps_the_stops_and_leaves_no_better_reversal(size, kind):
    search = keyed_search(random_instance(30, size, kind), size)
    polisher, slot = new_polisher(search), solution_of_size(search, size)
    before, costs = ring_in(search.pool, slot), search.costs.ring.astype(int)
    begin_polish(search, polisher, slot)
    slot = NO_SLOT
    while slot == NO_SLOT:
        search.meter.evaluation_limit = search.meter.evaluations + 1
        slot = polished(search, polisher)
    ring = ring_in(search.pool, slot)
    assert sorted(ring) == sorted(before)
    assert is_two_optimal(costs, ring)
    assert search.pool.ring_cost[slot] == costs[ring, np.roll(ring, 1)].sum()
    assert ring == sorted(ring, key=lambda node: (search.pool.keys[slot, node], node))
    assert size < 17 or search.meter.evaluations > size


@pytest.mark.parametrize(
    ("polish", "starts", "crossed"),
    [("none", 0, 0), ("start", 1, 0), ("crossover", 0, 1), ("both", 1, 1)],
)
def test_polish_reaches_the_solutions_that_it_names(polish, starts, crossed):
    def all_polished():
        rings = rings_of(driver, state.children.slot)
        return all(is_two_optimal(matrices(INSTANCE)[0], ring) for ring in rings)

    driver = new_driver()
    state = first_generation(
        driver, polish=polish, population=20, crossover_rate=1, mutation_rate=0
    )
    assert all_polished() == starts
    assert (driver.spent() > 20) == starts
    while not state.started or state.children.count < 20:
        driver.run(seea.advance_seea, state, 1)
    assert all_polished() == crossed


def test_ibmols_has_no_crossover_to_polish():
    with pytest.raises(rs.InputError, match="'none' or 'start'"):
        parameters_of("ibmols", polish="crossover")


def test_adaptive_rates_follow_success_and_forget():
    rates = Rates(remove=0.25, insert=0.25, two_opt=0.5)
    adaptation = new_adaptation(rates, on=True)

    def after(windows, **successes_in_ten):
        kinds = {"remove": REMOVE, "insert": INSERT, "two_opt": TWO_OPT}
        for trial in range(windows * WINDOW):
            name = ("remove", "insert", "two_opt", "two_opt")[trial % 4]
            credit(adaptation, kinds[name], trial // 4 % 10 < successes_in_ten.get(name, 0))
        return [rates.remove, rates.insert, rates.two_opt]

    assert after(1) == [0.25, 0.25, 0.5]
    assert after(1, remove=5, two_opt=2) == pytest.approx([0.6, 0.1, 0.3])
    assert after(40, insert=5) == pytest.approx([0.1, 0.8, 0.1], abs=0.01)
    rates.remove = 0
    assert after(1, remove=9)[0] == 0


@pytest.mark.parametrize("rates", ["fixed", "adaptive"])
def test_only_adaptive_rates_move_in_a_search(rates):
    driver = new_driver()
    state = first_generation(driver, rates=rates)
    driver.run(seea.advance_seea, state, 5000)
    local = new_local_search(driver, parameters_of("ibmols", rates=rates), 10, 0.1)
    launch(driver, local)
    for moved in (state.children.rates, local.adaptation.rates):
        assert (moved.two_opt != 0.5) == (rates == "adaptive")
        assert moved.remove + moved.insert + moved.two_opt == pytest.approx(1)


def least_by_hypervolume(points):
    """All who may be deleted, by peeling fronts and recomputing the hypervolume without each."""
    rows, reference, first = np.arange(len(points)), points.max(axis=0) + 1, True
    while not (best := moocore.is_nondominated(points[rows], keep_weakly=False)).all():
        rows, first = rows[~best], False
    left = {
        row: moocore.hypervolume(points[rows[rows != row]], ref=reference) if len(rows) > 1 else 0
        for row in rows
        if not (first and row in points.argmin(axis=0))
    }
    return {tuple(points[row]) for row in left if left[row] == max(left.values())}


@pytest.mark.parametrize("blur", [1, 4, 30])
def test_the_hypervolume_contest_deletes_the_least_contributor(blur):
    rng, contest, joined = np.random.default_rng(blur), contests.new_contest(7, 0.05, True), 0
    for _ in range(30):
        ring = rng.integers(40, size=27)
        points = np.column_stack([ring, 40 - ring + rng.integers(blur, size=27)])
        contest.ring[:], contest.assignment[:] = points[:7].T
        contests.open_contest(contest)
        for point in points[7:].tolist():
            everyone = np.vstack([np.column_stack([contest.ring, contest.assignment]), point])
            worst, expected = contests.loser(contest, *point), least_by_hypervolume(everyone)
            assert tuple(everyone[worst]) in expected
            assert (worst == 7) == (tuple(point) in expected)
            if worst < 7:
                contests.replace_member(contest, worst, *point)
                joined += 1
    assert 50 < joined < 550


@pytest.mark.parametrize(("noise", "mutations"), [(0, 0), (0.1, 4)])
def test_launch_noise_mutates_the_members_that_ibmols_starts_from(noise, mutations):
    driver = new_driver()
    only_removes = {"insert_rate": 0, "two_opt_rate": 0, "ibmols_population": 2}
    hybrid = pcs.Cooperation(driver, parameters_of("pcs", launch_noise=noise, **only_removes))
    first_generation(driver, population=2, start="spread")  # the depot alone, and a full tour
    local = hybrid._local
    while local.ready < 2:
        driver.search.meter.evaluation_limit = 10**9
        driver.search.meter.effort_limit = driver.search.meter.effort + 1
        pcs.advance_local_search(driver.search, local)
    assert sorted(map(len, rings_of(driver, local.slot))) == [1, 40 - mutations]


@pytest.mark.parametrize("name", PAPER_ALGORITHMS)
def test_an_idea_is_stored_only_while_it_is_on(name):
    plain = parameters_of(name).model_dump()
    assert not plain.keys() & {*OFF, "launch_noise"}
    assert parameters_of(name, **taken_by(name, OFF | {"launch_noise": 0})).model_dump() == plain
    assert parameters_of(name, start="spread").model_dump() == plain | {"start": "spread"}


@pytest.mark.parametrize("name", PAPER_ALGORITHMS)
def test_all_ideas_together_keep_the_budget_the_costs_and_the_seed(name, monkeypatch):
    ideas = taken_by(name, ON | {"launch_noise": 0.1})
    if ALGORITHMS[name].module is ibmols:
        ideas["polish"] = "start"

    def front(evaluations, instance=INSTANCE):
        result = rs.solve(instance, name, evaluations=evaluations, parameters=ideas)
        assert result.record["evaluations"] == evaluations
        points = result.to_frame().to_numpy()[:, :2].tolist()
        rings, costs = [result.ring(at).nodes for at in range(len(points))], matrices(instance)
        assert points == [list(evaluate(costs, ring)) for ring in rings]
        return points

    assert all(front(evaluations) for evaluations in (1, 2, 3, 77))
    assert all(front(500, random_instance(size, 0)) for size in (1, 2, 3))
    first = front(150_000)
    monkeypatch.setattr(drivers, "SLICE_EFFORT", 700)
    assert front(150_000) == first
