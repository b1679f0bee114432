"""Replaying runs, batches and published studies, as a user does."""

import gzip
import json
import shutil
from pathlib import Path
from unittest.mock import patch

import pytest

import ringstar_cli as rs
from publishing.digest import save_digest
from ringstar_cli.algorithms.running.notes import read_notes
from ringstar_cli.assessment.assess import assess
from ringstar_cli.assessment.samples import batch_samples
from ringstar_cli.storage.batch import open_batch
from ringstar_cli.storage.run_folder import open_run, run_files, run_folders

RELEASES = Path(__file__).parents[1] / "releases"
SOLVER = """
def search(task):
    while task.running():
        others = task.rng.permutation(range(1, len(task.ring_costs)))
        task.offer([0, *others[: task.rng.integers(len(others))].tolist()])
"""


@pytest.fixture(scope="module", autouse=True)
def _without_figures():
    """They take most of the time."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ringstar_cli.report.study.publish.write_figures", lambda *_: [])
        patch.setattr("ringstar_cli.report.ring.run_pages.write_pages", lambda *_: None)
        patch.setattr("ringstar_cli.workflows.solve.write_pages", lambda *_: None)
        yield


@pytest.fixture(scope="module")
def study(ringstar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("timed") / "study"
    words = "--instances", "eil51", "--runs", 2, "--time-scale", 0.001, "--workers", 1
    ringstar("study", "table14", *words, "--out", folder)
    return folder


@pytest.fixture
def published(study):
    runs = assess(batch_samples(open_batch(study / "hybrids")))
    path = Path("published/digests/eil51.json.gz")
    save_digest(path, "eil51", {"hybrids": runs, "cosearch": runs})
    return path


def fronts(root):
    return {
        folder.relative_to(root): [
            (folder / name).read_bytes() for name in ("front.csv", "rings.npz")
        ]
        for folder in run_folders(root)
    }


def rewrite(folder, **changes):
    """Change a run's record, and its checksums with it."""
    run = open_run(folder)
    record = {key: value for key, value in (run.record | changes).items() if value is not None}
    (folder / "run.json").write_bytes(run_files(run.front(), record)["run.json"])


def test_a_run_is_replayed_without_its_input_file(ringstar):
    Path("stops.csv").write_text(
        "x,y\n" + "".join(f"{n * 7 % 31},{n * n % 23}\n" for n in range(30))
    )
    rs.solve(rs.load("stops.csv"), time=0.02, workers=2).save("run")
    Path("stops.csv").unlink()
    assert "1 the same to the last bit" in ringstar("replay", "run", "--out", "again").stdout
    assert fronts(Path("again")) == fronts(Path("run"))
    assert rs.verify("again") and "replay" in rs.load_run("again").record


def test_a_study_is_replayed_on_workers_and_resumes_as_complete(ringstar, study):
    outcome = rs.replay(study, out="again", workers=2)
    assert (len(outcome.same), outcome.other_code, outcome.ok) == (8, [], True)
    assert fronts(Path("again")) == fronts(study)
    words = "--instances", "eil51", "--runs", 2, "--time-scale", 0.001, "--out", "again"
    assert "Nothing to do" in ringstar("study", "table14", *words, "--dry-run").output


def test_part_of_one_experiment_becomes_a_batch(study):
    assert rs.replay(study / "hybrids", algorithms="PCS,acs", seeds=1, out="part", workers=1)
    assert rs.assess("part").indicators["algorithm"].tolist() == ["pcs", "acs"]


def test_a_published_study_gives_its_runs_back(study, published):
    outcome = rs.replay("published", out="again", workers=1)
    assert len(outcome.same) == 8 and fronts(Path("again")) == fronts(study)
    assert rs.assess("again/hybrids").indicators.equals(rs.assess(study / "hybrids").indicators)


def test_a_sample_is_the_same_each_time(published):
    first, second = (rs.replay("published", sample=3, workers=1).same for _ in range(2))
    assert first == second and len(first) == 3


def test_a_published_front_that_was_changed_is_named(ringstar, published):
    digest = json.loads(gzip.decompress(published.read_bytes()))
    digest["experiments"]["hybrids"]["runs"][-1]["front_digest"] = "0" * 16
    published.write_bytes(gzip.compress(json.dumps(digest).encode()))
    said = ringstar("replay", "published", "--algorithms", "acs", "--workers", 1, status=1).stdout
    assert "acs on eil51, seed 2: the replay found as many rings, but other ones" in said


def test_a_truncated_digest_is_named(ringstar, published):
    published.write_bytes(published.read_bytes()[:-20])
    assert "eil51.json.gz is damaged" in ringstar("replay", "published", status=1).stdout


@pytest.fixture
def pcs_run(study):
    """A copy of one run, which a test may spoil."""
    [folder] = study.glob("runs/eil51/pcs-*/seed-01")
    shutil.copytree(folder, "run")
    shutil.copy(study / "runs/eil51/instance.npz", "run")
    return Path("run")


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda text: text[:-40], "cannot be read"),
        (lambda text: text.replace('"seed": 1', '"seed": 2'), "has changed since it was written"),
    ],
)
def test_a_damaged_record_is_reported(ringstar, pcs_run, spoil, complaint):
    (pcs_run / "run.json").write_text(spoil((pcs_run / "run.json").read_text()))
    assert complaint in ringstar("replay", pcs_run, status=1).stdout


def test_forged_notes_give_another_run_which_is_not_written(ringstar, pcs_run):
    notes = read_notes(open_run(pcs_run).record["clock_notes"])
    notes.waits[0] += 5
    rewrite(pcs_run, clock_notes=notes.text())
    said = ringstar("replay", pcs_run, "--out", "again", status=1).stdout
    assert "1 different or damaged" in said and not Path("again").exists()


@pytest.mark.parametrize("change", [{"budget": 3}, {"parameters": {}}, {"clock_notes": 7}], ids=str)
def test_a_malformed_record_is_reported(pcs_run, change):
    record = json.loads((pcs_run / "run.json").read_text()) | change
    del record["record_crc32"]
    (pcs_run / "run.json").write_text(json.dumps(record))
    assert "damaged" in rs.replay(pcs_run).differing["run"]


def test_other_search_code_is_mentioned(pcs_run):
    rewrite(pcs_run, versions={"solver": "another"})
    outcome = rs.replay(pcs_run)
    assert outcome.ok and "The search code is not the one that made 1 run" in str(outcome)


def test_older_runs_are_replayed_where_their_evaluations_are_enough():
    outcome = rs.replay(RELEASES / "v2/batch", workers=1)
    assert len(outcome.same) == 2 and all("seea" in name for name in outcome.same)
    assert "where its steps ended" in str(outcome) and "mine is an outside solver" in str(outcome)


def test_an_outside_solver_runs_only_if_it_is_given_again(ringstar):
    Path("mine.py").write_text(SOLVER)
    solver = "--solver", "mine=mine.py:search"
    ringstar("solve", "eil51", *solver, "--time", 0.05, "--out", "run")
    assert "runs only if --solver" in ringstar("replay", "run", status=1).stdout
    assert "1 the same to the last bit" in ringstar("replay", "run", *solver).stdout


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (("--seeds", "3-1"), "such as 1-3,7"),
        (("--seeds", "9"), "No run there"),
        (("--instances", "eil15"), "Did you mean 'eil51'"),
        (("--sample", "0"), "at least 1"),
        (("--out", "."), "not empty"),
    ],
)
def test_mistakes_are_refused(ringstar, study, words, complaint):
    Path("notes.txt").touch()
    assert complaint in ringstar("replay", study, *words, status=2).output


def test_a_ladder_on_the_processor_clock_is_replayed(ringstar):
    words = "--instances", "eil51", "--algorithms", "acs,cosearch", "--runs", 1, "--workers", 1
    with patch("ringstar_cli.report.study.ladder.publish.save_figures", return_value=[]):
        ringstar("compare", *words, "--time", "0.01,0.02", "--clock", "cpu", "--out", "ladder")
    assert len(rs.replay("ladder", out="again", workers=1).same) == 4
    assert fronts(Path("again")) == fronts(Path("ladder")) and Path("again/ladder.json").exists()
    for run in map(open_run, run_folders(Path("again"))):
        assert run.record["budget"]["clock"] == "cpu" and run.record["format_version"] == 2
        assert run.record["cpu_seconds"] >= run.record["budget"]["seconds"]
