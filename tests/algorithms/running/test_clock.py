"""A search that is told what its clock said before takes the same steps again."""

import itertools
from dataclasses import replace
from threading import Event

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.algorithms import solve as solving
from ringstar_cli.algorithms.pils import strategy
from ringstar_cli.algorithms.registry import ALGORITHMS
from ringstar_cli.algorithms.running import clock
from ringstar_cli.algorithms.running.budget import CPU, Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.algorithms.running.notes import Notes, ReplayError, read_notes
from ringstar_cli.config.settings import Config
from ringstar_cli.inputs.generated import town

ST70 = rs.load("st70")
PARALLEL = [name for name, algorithm in ALGORITHMS.items() if algorithm.parallel]


@pytest.fixture(autouse=True)
def loaded_machine(monkeypatch):
    """Time passes in fits and starts, as it does for a process that others push aside."""
    pauses = np.random.default_rng(0).choice([1e-5] * 30 + [2e-3], 100_000)
    monkeypatch.setattr(clock, "perf_counter", iter(pauses.cumsum().tolist()).__next__)


class LateStop(Event):
    """Ctrl-C, after so many looks."""

    def __init__(self, looks):
        super().__init__()
        self._looks, self._count = looks, itertools.count()

    def is_set(self):
        return next(self._count) >= self._looks


def search(name, budget, controls, instance=ST70, **settings):
    parameters = Config().parameters(ALGORITHMS[name], instance.name, instance.size, settings)
    return solving.solve(instance, ALGORITHMS[name], parameters, budget, 3, controls)


def replayed(name, budget, controls, instance=ST70, **settings):
    """A run, after checking that its replay finds the same."""
    first = search(name, budget, controls, instance, **settings)
    recording = clock.Recording(first.clock_notes, first.evaluations)
    again = search(
        name, budget, Controls(controls.workers, recording=recording), instance, **settings
    )
    assert (again.evaluations, again.statistics) == (first.evaluations, first.statistics)
    assert again.front.points.tobytes() == first.front.points.tobytes()
    assert np.array_equal(again.front.nodes, first.front.nodes)
    return first


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_timed_run_is_replayed(name):
    run = replayed(name, Budget(seconds=0.05), Controls())
    assert run.evaluations > 1000 and len(run.trace) == 17


@pytest.mark.parametrize(("name", "workers"), [*itertools.product(PARALLEL, [2]), ("pils", 5)])
def test_a_run_on_several_workers_is_replayed(name, workers):
    replayed(name, Budget(seconds=0.05), Controls(workers))


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize("budget", [Budget(seconds=1), Budget(evaluations=10**7)], ids=str)
def test_a_run_ended_by_ctrl_c_is_replayed(name, budget):
    workers = 2 if name in PARALLEL else 1
    assert replayed(name, budget, Controls(workers, LateStop(60))).interrupted


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_run_with_no_time_at_all_is_replayed(name):
    assert len(replayed(name, Budget(seconds=1e-9), Controls()).front) >= 1


@pytest.mark.parametrize("name", ["pcs", "pils"])
def test_a_thinned_run_is_replayed(name, monkeypatch):
    monkeypatch.setattr(solving, "KEYED_ARCHIVE_BYTES", 1)
    monkeypatch.setattr(solving, "PLAIN_ARCHIVE_BYTES", 1)
    small = {"population": 4, "ibmols_population": 4} if name == "pcs" else {}
    assert replayed(name, Budget(seconds=0.1), Controls(), rs.load("kroA100"), **small).thinned


def test_a_drafted_run_is_replayed(monkeypatch):
    drafts, adopt = [], strategy.adopt
    monkeypatch.setattr(strategy, "adopt", lambda *both: drafts.append(both[1]) or adopt(*both))
    run = replayed("pils", Budget(seconds=0.1), Controls(2), town(12, 2000, 0, in_reach=5))
    assert len(drafts) == 2 and len(run.trace) == 17


def test_a_fleet_is_replayed():
    instance = town(12, 40, 0, in_reach=5)
    seats = int(instance.weights.sum() / 2)
    fleet = replace(instance, rules=replace(instance.rules, capacity=seats, share_stops=True))
    assert len(replayed("pils", Budget(seconds=0.03), Controls(2), fleet).front) > 1


def test_processor_time_is_budgeted_whatever_the_wall_clock_says(monkeypatch):
    monkeypatch.setattr(clock, "perf_counter", itertools.count(step=1000).__next__)
    assert replayed("pcs", Budget(seconds=0.03, clock=CPU), Controls()).cpu_seconds >= 0.03


def test_under_an_evaluation_budget_there_is_nothing_to_note():
    assert search("pcs", Budget(evaluations=5000), Controls()).clock_notes is None


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda notes: notes.text()[:-8], "damaged"),
        (lambda notes: replace(notes, numbers=[-1]).text(), "damaged"),
        (lambda notes: replace(notes, waits=notes.waits[:5]).text(), "end before the search"),
        (lambda notes: replace(notes, waits=[*notes.waits, 0]).text(), "ended before the clock"),
        (lambda notes: Notes([10**15, 0]).text(), "lead past"),
    ],
)
def test_notes_that_do_not_fit_are_reported(change, complaint):
    budget = Budget(seconds=0.02)
    first = search("pcs", budget, Controls())
    recording = clock.Recording(change(read_notes(first.clock_notes)), first.evaluations)
    with pytest.raises(ReplayError, match=complaint):
        search("pcs", budget, Controls(recording=recording))
