"""Who gains and who loses against the present loop."""

import json

import numpy as np
import pytest

import ringstar_cli as rs
from tests.towns import sampled_result, stored, town

LOOP = "Depot,Park,Łódź,Quay"


def test_gains_and_losses_are_those_of_the_matrix():
    instance = town()
    result = sampled_result(instance).with_loop(LOOP)
    ring, weights = result.pick(shorter=True), instance.weights
    old, new = (
        instance.assignment_matrix[:, it].min(axis=1) for it in (result.loop.nodes, ring.nodes)
    )
    change = result.loop.change_to(ring)
    assert change.gaining == weights[new < old].sum() > 0
    assert change.losing == weights[new > old].sum() > 0
    assert change.unchanged == weights.sum() - change.gaining - change.losing
    assert change.mean_loss == pytest.approx(np.maximum(new - old, 0) @ weights / change.losing)
    assert change.mean_gain == pytest.approx(np.maximum(old - new, 0) @ weights / change.gaining)
    assert change.largest_loss == (new - old).max()
    with_the_island = weights.sum() * 61 / 60
    assert change.share_before == pytest.approx(weights[old <= 5].sum() / with_the_island)
    assert change.share_after == pytest.approx(weights[new <= 5].sum() / with_the_island)


@pytest.mark.parametrize("which", ["shorter", "nearer"])
def test_pick_takes_either_better_ring(ringstar, which):
    run = stored(sampled_result(town()).with_loop(LOOP), "run")
    picked = json.loads(ringstar("pick", run, f"--{which}", "--within", 3, "--json").stdout)
    assert picked["row"] == picked["loop"][which]["row"]
    assert picked["change"] == picked["loop"][which]["change"]
    assert picked["change"]["share_after"] == picked["share_within"]


def test_a_mean_is_called_a_mean():
    result = sampled_result(town()).with_loop(LOOP)
    change = result.loop.change_to(result.pick(shorter=True))
    assert "With no more walking on average, a ring can be" in repr(result)
    assert f"and {change.losing:g} farther" in repr(result)


def test_under_coverage_the_comparison_is_of_shares():
    result = sampled_result(town(cover=3)).with_loop(LOOP)
    share = result.pick(nearer=True).share_within(3)
    assert share > result.loop.ring.share_within(3)
    assert f"no longer can have {share:.1%} of people within 3 min" in repr(result)
    assert "no more walking" not in repr(result)


def test_what_cannot_be_picked_is_refused():
    result = sampled_result(town())
    with pytest.raises(rs.InputError, match="this run has none"):
        result.pick(shorter=True)
    with pytest.raises(rs.InputError, match="exclude each other"):
        result.pick(nearer=True, max_ring=0)
    with pytest.raises(rs.InputError, match="No ring on the front is shorter"):
        result.with_loop(result.pick().stops).pick(shorter=True)


def test_a_run_as_an_instance_lets_go_of_a_loop_that_lacks_the_new_depot(caplog):
    run = stored(sampled_result(town(streets=False)).with_loop(LOOP), "run")
    assert rs.load(run, forbid="Hill").present.stops == tuple(LOOP.split(","))
    assert rs.load(run, depot="Hill").present is None
    assert "present loop is not kept" in caplog.text
