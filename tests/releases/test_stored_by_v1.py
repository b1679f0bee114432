"""Whatever the first release stored opens whole in every later one."""

import json
from pathlib import Path

import pytest

import ringstar_cli as rs

BATCHES = {
    "batch": "compare --instances town.csv --algorithms ibmols,seea --runs 2 --config config.yaml",
    "tuning": "tune seea --instances town.csv --runs 2 --evaluations 300 --config config.yaml",
    "study": "study table14 --instances eil51 --runs 1 --evaluations 400",
}


@pytest.fixture(autouse=True)
def _released_files(unpack):
    unpack("v1")


def run_files(folder):
    files = Path(folder).glob("runs/*/*/seed-*/*")
    return {path: path.read_bytes() for path in files}


@pytest.mark.parametrize(
    ("folder", "runs"), [("run", 1), ("proof", 1), ("batch", 4), ("tuning", 4), ("study", 4)]
)
def test_it_verifies(ringstar, folder, runs):
    result = json.loads(ringstar("verify", folder, "--json").stdout)
    assert (result["ok"], result["runs"]) == (True, runs)


def test_a_run_opens_with_its_instance(ringstar):
    result, today = rs.load_run("run"), rs.load("town.csv", depot="Mill")
    assert (result.instance.checksum, result.instance.labels) == (today.checksum, today.labels)
    assert len(result.to_frame()) == Path("run/front.csv").read_text().count("\n") - 1
    assert json.loads(ringstar("pick", "run", "--json").stdout)["stops"][0] == "Mill"


@pytest.mark.parametrize("folder", BATCHES)
def test_a_batch_resumes_with_every_finished_run(ringstar, folder):
    words, before = [*BATCHES[folder].split(), "--out", folder, "--json"], run_files(folder)
    assert json.loads(ringstar(*words).stdout)["missing"] == 0
    words[words.index("--runs") + 1] = 3
    result = json.loads(ringstar(*words).stdout)
    assert result["runs"] - result["missing"] == len(before) / 3 == 4
    assert run_files(folder).items() > before.items()
    ringstar("verify", folder)


def test_the_winners_of_a_tuning_are_a_config(ringstar):
    words = "solve town.csv --algorithm seea --evaluations 50 --config tuning/winners.yaml --json"
    assert json.loads(ringstar(*words.split()).stdout)["parameters"]["population"] in (4, 8)


def test_a_half_finished_proof_resumes(ringstar):
    before = rs.load_run("proof").to_frame()
    result = ringstar("exact", "town.csv", "--front", "--out", "proof", "--json")
    assert "Resuming" in result.stderr
    assert json.loads(result.stdout)["status"] == "complete"
    assert len(before.merge(rs.load_run("proof").to_frame())) == len(before)
