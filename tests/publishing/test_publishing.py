"""Published results say what the runs behind them said."""

import gzip
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from publishing.folders import add_study
from publishing.ladders import add_ladder
from ringstar_cli import InputError
from ringstar_cli.storage.run_folder import open_run, run_folders

OPTIONS = "--runs", 3, "--evaluations", 2000
TABLES = "table12", "table14"
RESULTS = Path("results/study")


@pytest.fixture(scope="module", autouse=True)
def _without_the_figures_of_batches():
    """They take most of the time, and are not published."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ringstar_cli.report.study.publish.write_figures", lambda *_: [])
        yield


@pytest.fixture(scope="module")
def pieces(ringstar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("pieces")
    for name in ("eil51", "bier127"):
        ringstar("study", *TABLES, *OPTIONS, "--instances", name, "--out", folder / name)
    return folder


def test_digests_stand_in_for_raw_runs(ringstar, pieces):
    shutil.copytree(pieces / "eil51", "whole")
    shutil.copytree(pieces / "bier127/runs", "whole/runs", dirs_exist_ok=True)
    ringstar("study", *TABLES, *OPTIONS, "--instances", "eil51,bier127", "--out", "whole")
    for name in ("bier127", "eil51"):
        add_study(pieces / name, RESULTS)
    for file in (
        *(f"tables/{table}.csv" for table in TABLES),
        *(f"hybrids/{name}.csv" for name in ("indicators", "pairwise", "bounds")),
    ):
        assert (RESULTS / file).read_text() == Path("whole", file).read_text()

    fronts = [open_run(folder).points() for folder in run_folders(pieces / "eil51")]
    best = min((front @ [7, 3]).min() for front in fronts)
    errors = pd.read_csv(RESULTS / "tables/table15.csv", index_col=0)
    assert errors.loc["eil51", "α = 7: as the paper"] == pytest.approx(100 * (best / 2113 - 1))
    pictures = re.findall(r'src="([^"]+)"', (RESULTS / "report.html").read_text())
    assert "figures/figure15.png" in pictures
    assert "This copy links to its figures" in (RESULTS / "report.html").read_text()
    assert all((RESULTS / name).is_file() for name in pictures)


@pytest.fixture
def _only_the_top_of_a_ladder(monkeypatch):
    monkeypatch.setattr("ringstar_cli.report.study.paper.Study.write", lambda *_: [])
    monkeypatch.setattr("ringstar_cli.report.study.ladder.publish.save_figures", lambda *_: [])
    monkeypatch.setattr("ringstar_cli.report.study.publish.write_tables", lambda *_: [])
    monkeypatch.setattr("publishing.folders.write_study", lambda *_: None)


@pytest.mark.usefixtures("_only_the_top_of_a_ladder")
def test_a_ladder_published_in_pieces_says_what_its_runs_said(ringstar):
    words = "study", "table9", "--runs", 2, "--workers", 1, "--evaluations", "400,800"
    for name in ("st70", "eil51"):
        ringstar(*words, "--instances", name, "--out", name)
        add_ladder(Path(name), RESULTS)
    ringstar(*words, "--instances", "eil51,st70", "--out", "whole")
    for file in ("tables/claims.csv", "comparison/one_reference.csv", "comparison/slowdown.csv"):
        assert (RESULTS / file).read_text() == Path("whole", file).read_text()

    shutil.rmtree("st70/800evaluations")
    with pytest.raises(InputError, match="published together"):
        add_ladder(Path("st70"), RESULTS)


@pytest.mark.usefixtures("_only_the_top_of_a_ladder")
def test_pieces_may_have_an_experiment_at_different_single_budgets(ringstar):
    for name, budget, runs in (("eil51", 400, 2), ("st70", 800, 2), ("eil51", 400, 3)):
        piece = f"{name}-{runs}"
        words = "--runs", runs, "--workers", 1, "--instances", name, "--out", piece
        ringstar("study", "table9", *words, "--evaluations", "400,800")
        ringstar("study", "table14", *words, "--evaluations", budget)
        add_ladder(Path(piece), RESULTS)
    rows = pd.read_csv(RESULTS / "hybrids/one_reference.csv")
    seeds = rows.groupby(["instance", "budget"])["seed"].nunique()
    assert seeds.to_dict() == {("eil51", 400): 3, ("st70", 800): 2}


def test_other_distances_never_join_a_publication(ringstar, pieces):
    words = "--instances", "st70", "--distances", "tsplib", "--out", "rounded"
    ringstar("study", "table14", *OPTIONS, *words)
    add_study(Path("rounded"), RESULTS)
    with pytest.raises(InputError, match="mix"):
        add_study(pieces / "eil51", RESULTS)
    (RESULTS / "digests/st70.json.gz").write_bytes(gzip.compress(b'{"format_version": 1}'))
    with pytest.raises(InputError, match="earlier publication"):
        add_study(pieces / "eil51", RESULTS)
    assert not (RESULTS / "digests/eil51.json.gz").exists()
