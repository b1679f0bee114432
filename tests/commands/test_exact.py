"""`ringstar exact` as a user runs it."""

import json
from pathlib import Path

import numpy as np
import pytest

import ringstar_cli as rs
from benchmarks.subsets import exact_front
from ringstar_cli.exact import lp
from ringstar_cli.exact.target import Deadline
from ringstar_cli.inputs.generated import textbook
from ringstar_cli.workflows.prove import front, start

FRONT = ("exact", "m.csv", "--front", "--out", "out")
PROOF = Path("out/exact.json")


@pytest.fixture(autouse=True)
def bands(monkeypatch):
    """The band of each picture, which is not drawn; the warm start is short too."""
    monkeypatch.setattr(start, "default_seconds", lambda size: 0.05)
    monkeypatch.setattr(front, "write_pages", lambda folder, run: drawn.append(run.bound))
    drawn = []
    return drawn


def write_matrix(size, factor=1):
    instance, sites = textbook(size, 0, 0), np.arange(size)
    np.savetxt("m.csv", instance.ring_costs(sites[:, None], sites) * factor, "%d", ",")
    return exact_front(instance) * factor


def stored_points():
    return rs.load_run("out").to_frame().to_numpy()[:, :2]


def test_a_published_value_is_proved(ringstar):
    result = json.loads(ringstar("exact", "eil51", "--alpha", 7, "--out", "out", "--json").stdout)
    assert (result["status"], result["value"], result["lower_bound"]) == ("optimal", 2113, 2113)
    ringstar("verify", "out")


def test_a_proof_names_what_is_open_and_resumes_on_workers(ringstar, monkeypatch, bands):
    truth = write_matrix(10)
    with monkeypatch.context() as patch:
        patch.setattr(Deadline, "passed", lambda _: json.loads(PROOF.read_text())["proved_boxes"])
        assert "Unproved ring costs: " in ringstar(*FRONT).stdout
    first = json.loads(PROOF.read_text())
    assert "front is complete" in ringstar(*FRONT, "--workers", 2).stdout
    second = json.loads(PROOF.read_text())
    assert (first["status"], second["status"], second["gap"]) == ("partial", "complete", 0)
    assert np.array_equal(stored_points(), truth)
    assert [bound is not None for bound in bands] == [True, False]
    ringstar("verify", "out")
    assert "another problem" in ringstar(*FRONT, "--depot", 2, status=2).stderr


def test_a_failing_lp_solver_leaves_boxes_open_for_the_next_time(ringstar, monkeypatch):
    truth = write_matrix(8)
    with monkeypatch.context() as patch:
        patch.setattr(lp, "solve", lambda *_: None)
        result = ringstar(*FRONT)
        assert "the LP solver failed" in result.stderr
        assert "complete" not in result.stdout
        assert "not proved (solver failure)" in ringstar("exact", "m.csv", "--alpha", 5).stdout
    assert "front is complete" in ringstar(*FRONT).stdout
    assert np.array_equal(stored_points(), truth)


@pytest.mark.parametrize(("factor", "is_doubted"), [(1, False), (1000, True)])
def test_an_unchecked_proof_is_open_again_beyond_its_safe_resolution(ringstar, factor, is_doubted):
    truth = write_matrix(7, factor)
    ringstar(*FRONT)
    PROOF.write_text(json.dumps(json.loads(PROOF.read_text()) | {"format_version": 1}))
    result = ringstar(*FRONT, "--time", "1e-9", "--json")
    findings = json.loads(result.stdout)
    assert ("open again" in result.stderr) == (findings["status"] == "partial") == is_doubted
    assert findings["gap"] < 1e-3
    assert np.array_equal(stored_points(), truth)


def test_an_old_scip_is_named_as_the_cause(ringstar, monkeypatch):
    monkeypatch.setattr("ringstar_cli.extras.metadata.version", lambda _: "5.7.1")
    message = ringstar("exact", "eil51", "--alpha", 5, status=2).stderr
    assert "needs pyscipopt 6.3 or later, and this is 5.7.1. Upgrade it with" in message
