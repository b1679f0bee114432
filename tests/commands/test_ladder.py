"""Several budgets in one folder, and the preview of a long batch."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure

import ringstar_cli as rs

DUEL = "compare", "--instances", "eil51", "--algorithms", "ibmols,seea", "--runs", 2, "--workers", 1
STUDY = "study", "table9", "--instances", "eil51", "--runs", 2, "--workers", 1


@pytest.fixture(scope="module", autouse=True)
def _without_drawing():
    """Drawing would take most of the time."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            "ringstar_cli.report.style.Picture.render", lambda *_: {"png": b"-", "pdf": b"-"}
        )
        yield


@pytest.fixture(scope="module")
def single(ringstar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("single")
    ringstar(*DUEL, "--evaluations", 400, "--out", folder)
    return folder


@pytest.fixture(scope="module")
def ladder(ringstar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ladder")
    ringstar(*DUEL, "--evaluations", "1600,400", "--out", folder)
    return folder


@pytest.mark.parametrize("name", ["indicators.csv", "pairwise.csv"])
def test_a_rung_is_assessed_as_a_batch_of_its_own(single, ladder, name):
    assert (ladder / "400evaluations" / name).read_text() == (single / name).read_text()
    top = pd.read_csv(ladder / name)
    assert top["budget"].unique().tolist() == [400, 1600]
    lowest = top[top["budget"] == 400].drop(columns="budget")
    pd.testing.assert_frame_equal(lowest, pd.read_csv(single / name))


def test_one_reference_is_that_of_all_runs_together(ladder):
    sources = [
        f"{budget} {name}={folder}"
        for budget in (400, 1600)
        for name in ("ibmols", "seea")
        for folder in ladder.glob(f"{budget}evaluations/runs/eil51/{name}-*")
    ]
    together = rs.assess(*sources).indicators
    stored = pd.read_csv(ladder / "one_reference.csv")
    assert stored["epsilon_additive"].tolist() == pytest.approx(together["epsilon_additive"])


def test_a_folder_with_one_budget_grows_into_a_ladder(ringstar, single, ladder):
    shutil.copytree(single, "grown")
    Path("grown/notes.txt").write_text("mine")
    words = *DUEL, "--evaluations", "400,1600", "--out", "grown", "--json"
    assert json.loads(ringstar(*words, "--dry-run").stdout)["missing"] == 4
    assert not Path("grown/ladder.json").exists()
    assert json.loads(ringstar(*words).stdout)["missing"] == 4
    assert Path("grown/indicators.csv").read_text() == (ladder / "indicators.csv").read_text()
    assert Path("grown/notes.txt").exists()
    assert not Path("grown/runs").exists()


def test_a_move_that_is_cut_short_resumes(ringstar, single, monkeypatch):
    shutil.copytree(single, "cut")
    words, rename = (*DUEL, "--evaluations", "400,800", "--out", "cut", "--json"), Path.rename

    def interrupted(path, target):
        if path.name == "tables":
            raise KeyboardInterrupt
        return rename(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", interrupted)
        ringstar(*words, status=1)
    assert json.loads(ringstar(*words).stdout)["missing"] == 4
    kept = Path("cut/400evaluations").glob("runs/*/*/*/run.json")
    assert {path.read_text() for path in kept} == {
        path.read_text() for path in single.glob("runs/*/*/*/run.json")
    }


def test_one_budget_adds_a_rung_to_a_ladder(ringstar, ladder):
    shutil.copytree(ladder, "more")
    said = json.loads(ringstar(*DUEL, "--evaluations", 800, "--out", "more", "--json").stdout)
    assert said["missing"] == 4
    assert [row["budget"] for row in said["indicators"]] == [400] * 4 + [800] * 4 + [1600] * 4


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--time", "1s,2s"], "one kind of budget"),
        (["--evaluations", 800, "--set", "seea.population=9"], "population 100, not 9"),
        (["--evaluations", 800, "--distances", "unrounded"], "tsplib distances"),
        (["--evaluations", 800, "--algorithms", "ibea", "--depot", 2], "other instance contents"),
        (["--evaluations", "1,000"], "a comma parts one budget from the next"),
        (["--evaluations", "400,many"], "takes numbers, not 'many'"),
        (["--time", "1s,1000ms"], "gives 1 s twice"),
    ],
)
def test_what_cannot_be_a_rung_is_refused(ringstar, ladder, words, cause):
    before = sorted(ladder.iterdir())
    assert cause in ringstar(*DUEL, *words, "--out", ladder, status=2).stderr
    assert sorted(ladder.iterdir()) == before


def test_a_tuning_has_one_budget(ringstar):
    words = "tune", "seea", "--instances", "eil51", "--evaluations", "400,800"
    assert "A tuning has one budget" in ringstar(*words, status=2).stderr


def test_other_commands_find_the_runs_of_a_ladder(ringstar, ladder):
    assert "in 8 runs: all correct" in ringstar("verify", ladder).output
    ringstar("export", ladder, "--out", "pisa")
    assert len(list(Path("pisa").glob("*evaluations/eil51/*.txt"))) == 4
    ringstar("plot", ladder, "--out", "drawn")
    assert Path("drawn/pairwise.csv").read_text() == (ladder / "pairwise.csv").read_text()
    assert Path("drawn/figures/grid_eil51.png").exists()


def test_python_takes_a_list(ladder):
    made = rs.compare("eil51", "ibmols,seea", runs=2, evaluations=[400, 1600], out=ladder)
    pd.testing.assert_frame_equal(made.pairwise, pd.read_csv(ladder / "pairwise.csv"))
    assert made.rungs[400].folder == ladder / "400evaluations"
    lines = made.plot_budgets(Figure().subplots()).lines
    medians = made.on_one_reference.groupby(["algorithm", "budget"])["hypervolume_difference"]
    assert lines[1].get_ydata() == pytest.approx(medians.median()["seea"].to_numpy())


def test_a_study_judges_its_claims_at_each_budget(ringstar):
    ringstar(*STUDY, "--evaluations", 400, "--out", "s")
    said = ringstar(*STUDY, "--evaluations", "400,1600", "--out", "s")
    assert "8 runs to make (8 more are already there)" in said.stderr
    assert "How much slower" in said.stdout
    assert len(pd.read_csv("s/tables/claims.csv").filter(like="verdict").columns) == 2
    assert pd.read_csv("s/indicators.csv").groupby(["experiment", "budget"]).size().to_dict() == {
        ("comparison", 400): 8,
        ("comparison", 1600): 8,
    }
    assert Path("s/400evaluations/tables/table9.csv").exists()


def test_a_study_with_a_tuning_takes_a_comparison_at_another_budget(ringstar):
    ringstar("study", "table7", *STUDY[2:], "--evaluations", 400, "--out", "s")
    ringstar(*STUDY, "--evaluations", "800,1600", "--out", "s")
    assert Path("s/400evaluations/tables/table7.csv").exists()
    assert Path("s/1600evaluations/tables/table9.csv").exists()


def test_the_papers_budgets_announce_a_preview(ringstar):
    words = "compare", "--instances", "kroA100,pr264", "--workers", 1, "--dry-run"
    assert "preview" in ringstar(*words).stdout
    assert "preview" not in ringstar(*words, "--no-preview").stdout
    assert "preview" not in ringstar(*words, "--time", "30m").stdout
    assert "preview" not in ringstar(*DUEL, "--dry-run").stdout


def test_a_preview_comes_first_and_stays_apart(ringstar, monkeypatch):
    monkeypatch.setattr("ringstar_cli.workflows.preview.LONG_SECONDS", 0)
    Path("short.yaml").write_text("format_version: 1\nbudgets: {eil51: 20ms}\n")
    said = ringstar(*DUEL, "--config", "short.yaml", "--out", "long")
    assert said.stdout.count("Medians over the runs") == 2
    assert said.stderr.index("long/preview/report.html") < said.stderr.index("long/report.html")
    for folder, scale in ("long/preview/runs", 0.002), ("long/runs", 1):
        records = [json.loads(path.read_text()) for path in Path(folder).rglob("run.json")]
        assert [record["budget"]["time_scale"] for record in records] == [scale] * 4
