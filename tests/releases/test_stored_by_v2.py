"""Whatever the second release stored opens whole in every later one."""

import json
from pathlib import Path

import pytest

import ringstar_cli as rs

RULES = {
    "demand": "homes.csv",
    "depot": "Mill",
    "max_walk": 7,
    "require": "Quay",
    "forbid": "Well",
    "stop_cost": 0.5,
    "max_stops": 6,
    "end": "any",
    "skip_unreachable": True,
}
BATCH = (
    "compare --instances town.csv --algorithms seea,pcs,mine --solver mine=mine.py:search "
    "--time 0.02s --workers 1 --config config.yaml --out batch --json"
)
PROOF = "exact town.csv --demand homes.csv --stop-cost 0.5 --max-stops 6 --front --out proof --json"


@pytest.fixture(autouse=True)
def _released_files(unpack):
    unpack("v2")


@pytest.mark.parametrize(
    ("folder", "runs"), [("run", 1), ("streets", 1), ("proof", 1), ("batch", 6)]
)
def test_it_verifies(ringstar, folder, runs):
    result = json.loads(ringstar("verify", folder, "--json").stdout)
    assert (result["ok"], result["runs"]) == (True, runs)


def test_a_run_keeps_its_rules_and_its_checksum():
    result = rs.load_run("run")
    assert result.instance.checksum == result.record["instance_checksum"]
    assert result.instance.checksum == rs.load("town.csv", **RULES).checksum
    assert result.instance.places.left_out == ("Hal",)
    assert len(result.to_frame()) == 9


def test_a_run_on_streets_keeps_its_loop_and_its_ways(ringstar):
    words = "pick streets --max-assignment 12 --geojson ring.geojson --page ring.html --json"
    chosen = json.loads(ringstar(*words.split()).stdout)
    assert (chosen["unit"], len(chosen["stops"])) == ("min", 6)
    assert rs.load_run("streets").loop.ring_cost == pytest.approx(8.207, abs=1e-3)
    line = json.loads(Path("ring.geojson").read_text())["features"][0]["geometry"]["coordinates"]
    assert len(line) > 2 * len(chosen["stops"])


def test_a_batch_with_an_outside_solver_resumes(ringstar):
    before = {path: path.read_bytes() for path in Path("batch").glob("runs/*/*/seed-*/*")}
    result = json.loads(ringstar(*BATCH.split(), "--runs", 3).stdout)
    assert (result["runs"], result["missing"]) == (9, 3)
    assert all(path.read_bytes() == content for path, content in before.items())
    ringstar("verify", "batch")


def test_a_proof_stays_proved(ringstar):
    before = rs.load_run("proof").to_frame()
    result = ringstar(*PROOF.split())
    assert "Resuming" in result.stderr
    assert json.loads(result.stdout)["status"] == "complete"
    assert before.equals(rs.load_run("proof").to_frame())
