"""The school buses of the planners' tutorial, and their run in other commands."""

import json

import pandas as pd
import pytest

import ringstar_cli as rs
from tests.tutorials.pages import ROOT, enter_copy, follow, page

_, TEXT = page("planning.md").split("\n## School buses\n")


@pytest.fixture(scope="module")
def school(ringstar, tmp_path_factory):
    """The run's folder, after the tutorial's commands."""
    folder = tmp_path_factory.mktemp("school")
    with pytest.MonkeyPatch.context() as patch:
        enter_copy(TEXT, folder, patch)
        follow(TEXT, ringstar, evaluations=6000)
    return folder / "runs" / "morning"


def test_each_bus_has_a_sheet_and_each_family_a_row(school):
    sheets = school.parent / "sheets"
    assert len(list(sheets.glob("vehicle-*.html"))) == 4
    assert pd.read_csv(sheets / "families.csv")["place"].nunique() == 130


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
