"""The draft with merged places."""

from dataclasses import replace
from threading import Event

import numpy as np
import pytest

import ringstar_cli as rs
from benchmarks.subsets import exact_front
from ringstar_cli.algorithms.pils import strategy
from ringstar_cli.algorithms.pils.drafting import grouped_places, merged
from ringstar_cli.algorithms.registry import ALGORITHMS
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.algorithms.solve import solve
from ringstar_cli.config.settings import Config
from ringstar_cli.inputs.generated import town
from ringstar_cli.problem.evaluation import evaluate
from ringstar_cli.problem.reach import reach

TOWN = town(12, 2000, 0, in_reach=5)
TOWN = replace(TOWN, weights=TOWN.weights - 1)  # some weigh nothing
EVALUATIONS = 1_100_000


@pytest.fixture
def drafts(monkeypatch):
    made, adopt = [], strategy.adopt
    monkeypatch.setattr(strategy, "adopt", lambda *both: made.append(both[1]) or adopt(*both))
    return made


def test_merging_allows_the_same_rings_and_is_exact_where_the_nearest_stops_are_open():
    groups = grouped_places(reach(TOWN))
    draft, rng, kinds = merged(TOWN, groups), np.random.default_rng(0), set()
    assert draft.place_count == groups.max() + 1 < 400
    for _ in range(200):
        ring = np.append(0, 1 + rng.permutation(11)[: rng.integers(12)])
        (length, true), (same, rough) = evaluate(TOWN, ring), evaluate(draft, ring)
        kinds.add(true < np.inf)
        assert length == same and (true < np.inf) == (rough < np.inf)
        assert true <= rough * (1 + 1e-12)
        assert len(ring) < 10 or rough == pytest.approx(true, rel=1e-12)
    assert kinds == {True, False}


def test_a_drafted_run_finds_the_exact_front_within_its_budget_on_any_number_of_cores(drafts):
    one, two = (rs.solve(TOWN, evaluations=EVALUATIONS, workers=count) for count in (1, 2))
    assert len(drafts) == 2 and drafts[0].search.costs.places < 400
    assert one.record["evaluations"] == EVALUATIONS
    assert one.to_frame().equals(two.to_frame())
    np.testing.assert_allclose(one.to_frame().iloc[:, :2], exact_front(TOWN), 1e-11)


def test_an_interrupted_draft_is_kept(drafts):
    stop, pils = Event(), ALGORITHMS["pils"]
    controls = Controls(stop=stop, on_progress=lambda share: share > 1e-7 and stop.set())
    parameters = Config().parameters(pils, TOWN.name, TOWN.size)
    outcome = solve(TOWN, pils, parameters, Budget(evaluations=10**12), 1, controls)
    assert outcome.interrupted and len(drafts) == 1
    assert outcome.evaluations > drafts[0].search.meter.evaluations
    assert len(outcome.front) > 2
