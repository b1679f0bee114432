"""The best known fronts come from rings, are marked as proved only by proofs, and only improve."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import ringstar_cli as rs
from publishing.best_fronts import best_front, improve_best_fronts, proved_within
from publishing.shipping import ship_fronts
from ringstar_cli.assessment.indicators import shifts
from ringstar_cli.assessment.reference.shipped import shipped_fronts
from ringstar_cli.problem.evaluation import evaluate
from ringstar_cli.storage.files import write_together
from ringstar_cli.storage.proof_folder import PROOF
from ringstar_cli.storage.run_folder import instance_files, run_files

RESULTS = Path(__file__).parents[2] / "results/fronts"
FRONTS, PACKAGE = Path("fronts"), Path("package")


def stored_run(instance, seed, folder):
    result = rs.solve(instance, "seea", evaluations=2000, seed=seed)
    write_together(Path(folder), instance_files(instance) | run_files(result._front, result.record))
    return result.to_frame().to_numpy()[:, :2]


@pytest.mark.parametrize("distances", ["tsplib", "unrounded"])
def test_a_best_front_is_the_union_of_all_runs_so_far(distances):
    instance = rs.load("eil51", distances=distances)
    found = np.concatenate([stored_run(instance, seed, f"run{seed}") for seed in (1, 2)])
    for source in ("run1", "run2", "run1"):
        improve_best_fronts(Path(source), FRONTS)
    ship_fronts(FRONTS, PACKAGE)
    undominated = {
        tuple(point)
        for point in found
        if not np.any((found <= point).all(axis=1) & (found < point).any(axis=1))
    }
    [shipped] = shipped_fronts(PACKAGE).values()
    assert (shipped.checksum, shipped.proof_text) == (instance.checksum, "not proved")
    np.testing.assert_allclose(shipped.points(PACKAGE), sorted(undominated), atol=5e-5, rtol=0)


def test_a_worse_front_never_replaces_a_shipped_one():
    runs = {}
    for seed in (1, 2):
        runs[seed] = stored_run(rs.load("eil51"), seed, f"run{seed}")
        improve_best_fronts(Path(f"run{seed}"), Path(f"fronts{seed}"))
    ship_fronts(Path("fronts1"), PACKAGE)
    with pytest.raises(rs.InputError, match="worse"):
        ship_fronts(Path("fronts2"), PACKAGE)
    [shipped] = shipped_fronts(PACKAGE).values()
    assert np.array_equal(shipped.points(PACKAGE), runs[1])


def test_a_proof_completes_only_a_front_that_has_all_the_rings():
    instance = rs.load("eil51")
    stored_run(instance, 1, "poor")
    Path("poor", PROOF).write_bytes((RESULTS / "eil51" / PROOF).read_bytes())
    improve_best_fronts(Path("poor"), FRONTS)
    assert proved_within(instance, FRONTS) != 0
    improve_best_fronts(RESULTS / "eil51", FRONTS)
    assert proved_within(instance, FRONTS) == 0


def test_a_proof_survives_a_cost_whose_last_digit_depends_on_the_order_of_its_sum():
    instance = rs.load("eil51", distances="unrounded")
    shutil.copytree(RESULTS / "unrounded/eil51", FRONTS / "unrounded/eil51")
    stored_run(instance, 1, "run")
    improve_best_fronts(Path("run"), FRONTS)
    assert proved_within(instance, FRONTS) == 0


@pytest.mark.parametrize(("gap", "text"), [(1e-13, "0.01%"), (0.00991, "1%"), (0.002, "0.2%")])
def test_a_gap_is_rounded_up(gap, text):
    front = replace(shipped_fronts()[rs.load("eil51").checksum], proved_within=gap)
    assert front.proof_text == f"proved within {text}"


def test_a_namesake_with_another_depot_is_refused():
    stored_run(rs.load("eil51", depot=2), 1, "run")
    with pytest.raises(rs.InputError, match="paper's instances as it is"):
        improve_best_fronts(Path("run"), FRONTS)


@pytest.mark.parametrize("distances", ["tsplib", "unrounded"])
def test_the_shipped_points_are_the_costs_of_the_published_rings(distances):
    instance = rs.load("st70", distances=distances)
    front, shipped = best_front(instance, RESULTS), shipped_fronts()[instance.checksum]
    costs = np.array([evaluate(instance, front.ring(row)) for row in range(len(front))])
    for one, other in ((costs, shipped.points()), (shipped.points(), costs)):
        assert shifts(one, other).max() <= 0.51 * 10.0**-shipped.decimals
    assert shipped.proved_within == proved_within(instance, RESULTS)
