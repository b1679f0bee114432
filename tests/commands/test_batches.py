import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml

from tests.support import stored_runs

SMALL = [
    "compare",
    "--instances",
    "eil51",
    "--algorithms",
    "seea,nsga2",
    "--runs",
    4,
    "--evaluations",
    3000,
]


@pytest.fixture(scope="module")
def made(ringstar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("batch")
    ringstar(*SMALL, "--out", folder)
    return folder


@pytest.fixture
def batch(made):
    return Path(shutil.copytree(made, "batch"))


def test_the_files_of_the_contract(ringstar, batch):
    indicators, pairs = (pd.read_csv(batch / f"{name}.csv") for name in ("indicators", "pairwise"))
    assert list(indicators) == [
        "instance",
        "algorithm",
        "seed",
        "hypervolume_difference",
        "epsilon_additive",
        "igd_plus",
    ]
    assert list(pairs)[:6] == ["instance", "indicator", "algorithm", "versus", "p_value", "outcome"]
    assert (len(indicators), len(pairs)) == (8, 4)
    for kind in ("boxplot", "front", "attainment", "difference", "convergence"):
        assert (batch / "figures" / f"{kind}_eil51.png").read_bytes().startswith(b"\x89PNG")
        assert (batch / "figures" / f"{kind}_eil51.pdf").read_bytes().startswith(b"%PDF")
    assert "in 8 runs: all correct" in ringstar("verify", batch).stdout


def test_a_run_of_a_batch_is_the_run_that_solve_makes(ringstar, batch):
    ringstar(
        "solve", "eil51", "--algorithm", "seea", "--evaluations", 3000, "--seed", 3, "--out", "one"
    )
    assert stored_runs(Path("one")).items() <= stored_runs(batch).items()


def test_algorithms_take_turns(batch):
    records = [json.loads(path.read_text()) for path in batch.rglob("run.json")]
    seeds = [record["seed"] for record in sorted(records, key=lambda record: record["started"])]
    assert seeds[0] == 1
    assert 4 not in seeds[:4]


def test_a_dry_run_estimates_and_writes_nothing(ringstar):
    said = ringstar("compare", "--instances", "kroA100,pr264", "--workers", 2, "--dry-run").stdout
    assert "240 runs to make: 64 h of core time, about 32 h on 2 workers" in said
    assert not list(Path().iterdir())


def test_more_runs_and_algorithms_reuse_what_is_there(ringstar, batch):
    assert "Nothing to do" in ringstar(*SMALL, "--out", batch).stderr
    said = ringstar(*SMALL, "--algorithms", "seea,nsga2,ibea", "--runs", 5, "--out", batch).stderr
    assert "7 runs to make (8 more are already there)" in said
    assert len(pd.read_csv(batch / "indicators.csv")) == 15


def test_other_conditions_are_never_mixed_in(ringstar, batch):
    Path("c.yaml").write_text("algorithms: {seea: {population: 10}}")
    before = stored_runs(batch)
    for flags, cause in [
        (("--evaluations", 4000), "another budget"),
        (("--evaluations", 4000, "--algorithms", "ibea"), "another budget"),
        (("--config", "c.yaml"), "population 100, not 10"),
        (("--depot", 2), "other instance contents"),
    ]:
        assert cause in ringstar(*SMALL, *flags, "--out", batch, status=2).stderr
    assert stored_runs(batch) == before


@pytest.mark.parametrize("name", ["front.csv", "rings.npz", "run.json"])
def test_a_damaged_run_is_named_and_redone(ringstar, batch, name):
    before, [run] = stored_runs(batch), batch.glob("runs/eil51/seea-*/seed-02")
    (run / name).write_bytes((run / name).read_bytes()[:-20])
    assert "seed-02" in ringstar("verify", batch, status=1).stdout
    assert "seea on eil51, seed 2 is damaged" in ringstar(*SMALL, "--out", batch).stderr
    assert stored_runs(batch) == before


def test_a_run_of_a_later_release_is_left_alone(ringstar, batch):
    path = next(batch.rglob("run.json"))
    path.write_text('{"format_version": 99}')
    assert "Upgrade" in ringstar(*SMALL, "--out", batch, status=2).stderr
    assert path.read_text() == '{"format_version": 99}'


def test_exported_fronts_are_judged_as_the_runs_were(ringstar, batch):
    ringstar("export", batch, "--out", "pisa")
    ringstar(
        "assess",
        "pisa/eil51/seea.txt",
        "pisa/eil51/nsga2.txt",
        "--instance",
        "eil51",
        "--out",
        "again",
    )
    assert Path("again/indicators.csv").read_text() == (batch / "indicators.csv").read_text()


def test_other_peoples_fronts_beside_ours(ringstar, batch):
    Path("theirs.csv").write_text(
        "Their results\nRun;Ring cost;Assignment cost\n1;0;1311\n1;426,0;0\n1;500;3\n2;430;0\n"
    )
    before = (batch / "indicators.csv").read_text()
    result = ringstar("assess", batch, "x=theirs.csv", "--out", "both", "--json")
    assert "1 dominated" in result.stderr
    assert [
        row["seed"] for row in json.loads(result.stdout)["indicators"] if row["algorithm"] == "x"
    ] == [1, 2]
    ringstar("plot", "both", "--pair", "x,seea")
    assert "Which of x and SEEA" in Path("both/report.html").read_text()
    assert "already holds" in ringstar("assess", "theirs.csv", "--out", batch, status=2).stderr
    assert "already holds" in ringstar("assess", "theirs.csv", "--out", "both", status=2).stderr
    assert (batch / "indicators.csv").read_text() == before


def test_swapped_columns_and_few_runs_are_warned_of(ringstar):
    ringstar("solve", "eil51", "--evaluations", 100_000, "--out", "ours")
    Path("right.txt").write_text("0 1311\n426 0\n")
    Path("wrong.txt").write_text("1311 0\n0 426\n")
    warnings = ringstar("assess", "ours", "right.txt", "wrong.txt", "--out", "both").stderr
    assert "the fronts of wrong fit" in warnings
    assert "the fronts of right" not in warnings
    assert "fewer than 5 runs" in warnings


def test_tuning_finds_the_better_setting_and_compare_takes_it(ringstar):
    options = "--instances", "kroA100", "--runs", 5, "--evaluations", 5000
    ringstar("tune", "seea", "--grid", "population=2000,20", *options, "--out", "tuned")
    assert pd.read_csv("tuned/tables/outperformed.csv").iloc[0].tolist() == ["kroA100", 1, 0, 1, 0]
    assert yaml.safe_load(Path("tuned/winners.yaml").read_text())["instances"] == {
        "kroA100": {"seea": {"population": 20}}
    }
    ringstar(
        "compare",
        "--algorithms",
        "seea",
        *options,
        "--config",
        "tuned/winners.yaml",
        "--out",
        "used",
    )
    assert (
        json.loads(next(Path("used").rglob("run.json")).read_text())["parameters"]["population"]
        == 20
    )


def test_variants_run_side_by_side_and_share_equal_runs(ringstar, batch):
    Path("c.yaml").write_text("variants:\n  Tiny: {algorithm: SEEA, population: 4}")
    flags = "--variant", "few=seea:population=9,crossover-rate=50%", "--variant", "same=seea"
    words = *SMALL, "--algorithms", "tiny,few,same", *flags, "--config", "c.yaml", "--out", batch
    assert "8 runs to make (4 more" in ringstar(*words).stderr
    arms = json.loads((batch / "batch.json").read_text())["arms"]
    assert {arm["label"]: arm["parameters"]["population"] for arm in arms[2:]} == {
        "Tiny": 4,
        "few": 9,
        "same": 100,
    }
    volumes = pd.read_csv(batch / "indicators.csv").groupby("algorithm").hypervolume_difference
    assert volumes.sum()["same"] == volumes.sum()["seea"] != volumes.sum()["few"]
    assert (
        "few: population 9, not 8" in ringstar(*words, "--set", "few.population=8", status=2).stderr
    )


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--variant NSGA-II=seea", "is taken"),
        ("--variant a=seea --variant A=seea", "is taken"),
        ("--variant a=sea", "Did you mean 'seea'"),
        ("--variant a=seea:populaton=3", "Did you mean 'population'"),
        ("--variant a=seea:population", "NAME=VALUE"),
        ("--variant small=seea --algorithms smal", "Did you mean 'small'"),
        ("--set population=3", "whose"),
        ("--set ibea.population=3", "not in --algorithms"),
        ("--config c.yaml", "line 2"),
    ],
)
def test_a_faulty_variant_is_refused(ringstar, flags, cause):
    Path("c.yaml").write_text("variants:\n  a: {population: 4}")
    assert cause in ringstar(*SMALL, *flags.split(), status=2).stderr
    assert not Path("runs").exists()


def test_a_folder_keeps_its_distances(ringstar, batch):
    said = ringstar(
        *SMALL, "--instances", "st70", "--distances", "unrounded", "--out", batch, status=2
    )
    assert "holds runs with tsplib distances" in said.stderr
    words = *SMALL, "--algorithms", "seea", "--runs", 1, "--workers", 1, "--json"
    folder = json.loads(ringstar(*words, "--distances", "unrounded").stdout)["folder"]
    assert folder != json.loads(ringstar(*words, "--dry-run").stdout)["folder"]
    assert json.loads(ringstar(*words, "--out", folder).stdout)["missing"] == 0
    assert json.loads(next(Path(folder).rglob("run.json")).read_text())["distances"] == "unrounded"


def test_only_the_papers_budgets_bring_a_note_on_distances(ringstar):
    words = "compare", "--instances", "eil51", "--dry-run"
    assert "the paper's were unrounded (--distances unrounded)" in ringstar(*words).stderr
    assert "Distances" not in ringstar(*words, "--time", "1s").stderr


def test_an_outside_solvers_time_is_known_only_from_its_runs(ringstar):
    Path("mine.py").write_text("def search(task):\n    task.offer([task.depot])\n")
    words = "compare", "--instances", "eil51", "--algorithms", "mine", "--evaluations", 10**9
    words += "--solver", "mine=mine.py:search", "--out", "batch"
    assert "The time of 20 is not known" in ringstar(*words, "--dry-run").stdout
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ringstar_cli.report.study.publish.write_figures", lambda *_: [])
        ringstar(*words, "--runs", 1)
    [record] = (json.loads(path.read_text()) for path in Path("batch").rglob("run.json"))
    said = json.loads(ringstar(*words, "--runs", 2, "--dry-run", "--json").stdout)
    took = record["setup_seconds"] + record["elapsed_seconds"]
    assert said["estimated_seconds"] == pytest.approx(took, abs=0.01)
