"""Indicators against a front from outside the batch, and runs that pass it."""

import json
import shutil
from pathlib import Path

import moocore
import numpy as np
import pandas as pd
import pytest

import ringstar_cli as rs
from publishing.best_fronts import best_front
from ringstar_cli.assessment.indicators import igd_plus
from ringstar_cli.inputs.bundled import bundled_instance
from ringstar_cli.problem.evaluation import evaluate
from ringstar_cli.problem.front import nondominated_rows

BEST = Path(__file__).parents[2] / "results/fronts"
COLUMNS = ["hypervolume_difference", "epsilon_additive", "igd_plus"]
SMALL = {"runs": 2, "evaluations": 2000, "workers": 1}


@pytest.fixture(scope="module", autouse=True)
def _without_figures():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ringstar_cli.report.study.publish.write_figures", lambda *_: [])
        patch.setattr("ringstar_cli.report.study.ladder.publish.ladder_pictures", lambda _: [])
        yield


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    out = tmp_path_factory.mktemp("made") / "batch"
    return rs.compare("eil51", ["seea", "ibmols"], reference="best", out=out, **SMALL)


def costs_of(result):
    return result.to_frame().to_numpy()[:, :2]


def by_moocore(front, reference):
    low, span = reference.min(axis=0), np.ptp(reference, axis=0)
    front, reference = (front - low) / span, (reference - low) / span
    volumes = [moocore.hypervolume(each, ref=[1.05, 1.05]) for each in (reference, front)]
    return [
        volumes[0] - volumes[1],
        moocore.epsilon_additive(front, ref=reference),
        moocore.igd_plus(front, ref=reference),
    ]


def test_the_reference_alone_sets_the_indicators(made):
    best = costs_of(rs.load_run(BEST / "eil51"))
    assert set(made.indicators["algorithm"]) == {"seea", "ibmols"}
    for _, run in made.indicators.iterrows():
        front = costs_of(made.result("eil51", run["algorithm"], run["seed"]))
        assert run[COLUMNS].tolist() == pytest.approx(by_moocore(front, best), abs=1e-12)


@pytest.mark.parametrize("reference", [BEST, BEST / "eil51", BEST / "eil51/front.csv", "copy.csv"])
def test_a_run_alone_has_the_same_indicators_from_a_folder_or_a_file(made, reference):
    shutil.copy(BEST / "eil51/front.csv", "copy.csv")
    run = made.runs.iloc[0]
    assert rs.assess(run["folder"], reference=reference).indicators[COLUMNS].iloc[0].tolist() == (
        run[COLUMNS].tolist()
    )


def test_solve_prints_the_same_indicators(ringstar, made):
    words = "--algorithm", "seea", "--evaluations", 2000, "--reference", "best", "--json"
    printed = json.loads(ringstar("solve", "eil51", *words).stdout)
    assert [printed[name] for name in COLUMNS] == made.indicators[COLUMNS].iloc[0].tolist()
    assert printed["reference"]["proved"]
    assert printed["new_record"] is None


def test_an_instance_is_known_by_its_contents():
    shutil.copy(bundled_instance("st70"), "eil51.tsp")
    result = rs.solve(rs.load("eil51.tsp"), "seea", evaluations=500)
    assert result.indicators()["reference"]["points"] == len(rs.load_run(BEST / "st70").to_frame())


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--depot 2 --reference best", "No best front is known for eil51"),
        ("--reference bets", "'bets' does not exist"),
        (f"--distances unrounded --reference {BEST.as_posix()}", "has no front of eil51"),
        ("--focus sea", "Did you mean 'seea'"),
    ],
)
def test_a_slip_is_refused_before_any_run(ringstar, flags, message):
    assert message in ringstar("compare", "--instances", "eil51", *flags.split(), status=2).stderr
    assert not list(Path().iterdir())


def test_imported_fronts_need_more_than_a_name_to_get_a_best_front():
    best = costs_of(rs.load_run(BEST / "eil51"))
    np.savetxt("theirs.txt", best)
    found = rs.assess("theirs.txt", instance="eil51", reference="best")
    assert found.indicators[COLUMNS].iloc[0].tolist() == [0, 0, 0]
    with pytest.raises(rs.InputError, match="No best front"):
        rs.assess("theirs.txt", instance="st70", reference="best")


def test_the_rings_of_an_unrounded_reference_are_at_distance_zero_and_no_record():
    instance = rs.load("st70", distances="unrounded")
    found = rs.Result(instance, best_front(instance, BEST), {}).indicators()
    assert [found[name] for name in COLUMNS] == [0, 0, 0]
    assert found["new_record"] is None


def test_a_run_that_passes_its_reference_is_a_record_with_its_ring(ringstar, made):
    run = made.runs.iloc[0]
    front = costs_of(rs.load_run(run["folder"]))
    np.savetxt("weaker.txt", np.delete(front, 5, axis=0))
    said = ringstar("assess", run["folder"], "--reference", "weaker.txt", "--out", "out").stdout
    assert "New records" in said
    [record] = pd.read_csv("out/records.csv").to_dict("records")
    ring = np.array(record["ring"].split(), int)
    assert record["points_beyond"] == 1
    assert evaluate(rs.load("eil51"), ring) == tuple(front[5])
    assert pd.read_csv("out/indicators.csv")["hypervolume_difference"][0] < 0
    ringstar("assess", "out", "--reference", "best")
    assert not list(Path("out").rglob("records*"))


def test_a_folder_keeps_its_reference_until_told_otherwise(made):
    shutil.copytree(made.folder, "batch")
    again = rs.compare("eil51", ["seea", "ibmols"], out="batch", **SMALL)
    pd.testing.assert_frame_equal(again.indicators, made.indicators)
    own = rs.compare("eil51", ["seea", "ibmols"], reference="union", out="batch", **SMALL)
    stored = pd.read_csv("batch/indicators.csv")["hypervolume_difference"]
    assert stored.tolist() == pytest.approx(own.indicators["hypervolume_difference"].tolist())
    assert all(stored < made.indicators["hypervolume_difference"])


def test_a_ladder_has_one_reference_a_focus_and_frames_by_budget(made):
    options = SMALL | {"evaluations": [500, 2000], "reference": "best", "focus": "SEEA"}
    ladder = rs.compare("eil51", ["seea", "ibmols"], out="ladder", **options)
    for frame in (ladder.on_one_reference, rs.assess("ladder").indicators, ladder.runs):
        top = frame[frame["budget"] == 2000]
        assert top[COLUMNS].to_numpy().tolist() == made.indicators[COLUMNS].to_numpy().tolist()
    assert set(ladder.fronts["budget"]) == set(ladder.traces["budget"]) == {500, 2000}
    assert ladder.rungs[500].result("eil51", "seea").record["budget"]["evaluations"] == 500
    assert len(list(Path("ladder/tables").glob("focus_*.tex"))) == 2


def test_the_frames_hold_each_run_as_it_is_stored(made):
    np.savetxt("theirs.txt", [[0, 1311], [500, 0]])
    both = rs.assess(made, "theirs.txt")
    result, ours = both.result("eil51", "ibmols", 2), "algorithm == 'ibmols' and seed == 2"
    front = both.fronts.query(ours)[list(result.to_frame())]
    assert front.to_numpy().tolist() == result.to_frame().to_numpy().tolist()
    assert both.traces.query(ours)["hypervolume"].tolist() == result.record["trace"]["hypervolume"]
    assert both.runs.query(ours)["evaluations"].item() == result.record["evaluations"]
    assert both.runs.query("algorithm == 'theirs'")["front_size"].item() == 2
    with pytest.raises(rs.InputError, match="imported"):
        both.result("eil51", "theirs")


@pytest.mark.parametrize("offset", [-0.05, 0, 0.3])
@pytest.mark.parametrize("count", [1, 30, 2000])
def test_igd_plus_by_stretches_is_moocores_on_the_whole(count, offset):
    rng = np.random.default_rng(count)

    def front(size):
        x = rng.random(size)
        points = np.column_stack([x, (1 - x) ** 2 + rng.random(size) / 1000]).round(4)
        return points[nondominated_rows(points)]

    ours, reference = front(count) + offset, front(3000)
    assert igd_plus(ours, reference) == pytest.approx(moocore.igd_plus(ours, ref=reference))
