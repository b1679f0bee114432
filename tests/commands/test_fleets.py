"""The manual's school buses, through every command."""

import json
import re
import shlex
from contextlib import chdir
from pathlib import Path

import pandas as pd
import pytest

import ringstar_cli as rs

ROOT = Path(__file__).parents[2]

QUICKLY = ("--evaluations", 6000)


@pytest.fixture(scope="module")
def school(ringstar, tmp_path_factory):
    """The run of the first command in docs/fleets.md."""
    text = (ROOT / "docs" / "fleets.md").read_text("utf-8").replace("\\\n", "")
    folder = re.search(r"^cd (.*)", text, re.M)[1]
    words = shlex.split(re.search(r"^ringstar (solve .*) --out \S+$", text, re.M)[1])
    out = tmp_path_factory.mktemp("school") / "run"
    with chdir(ROOT / folder):
        ringstar(*words, *QUICKLY, "--out", out)
    return out


def test_every_pupil_rides_or_walks_to_the_school(ringstar, school):
    plan = json.loads(ringstar("pick", school, "--json").stdout)
    pupils = pd.read_csv(ROOT / "examples" / "town" / "school" / "homes.csv")["pupils"].sum()
    walking = dict(zip(plan["stops"], plan["loads"], strict=True))["School"]
    assert sum(route["load"] for route in plan["routes"]) + walking == pupils
    assert all(route["load"] <= 53 and route["cost"] <= 2700 for route in plan["routes"])
    assert sum(route["cost"] for route in plan["routes"]) == plan["ring_cost"]


def test_the_run_verifies_and_replays(ringstar, school):
    assert "all correct" in ringstar("verify", school).stdout
    ringstar("replay", school)


def test_a_stored_morning_run_can_become_the_run_home(school):
    rules = rs.load(school, end="any", vehicles=5).rules
    assert (rules.start, rules.end, rules.vehicles, rules.capacity) == (None, "any", 5, 53)


def test_too_few_seats_are_refused(ringstar, school):
    assert "It takes at least 4" in ringstar("solve", school, "--vehicles", 3, status=2).stderr


def test_the_exact_solver_refuses(ringstar, school):
    assert "has a fleet" in ringstar("exact", school, "--front", status=2).stderr
