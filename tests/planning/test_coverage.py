"""Coverage as the aim, and shares within a walk."""

import json
from pathlib import Path

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.problem import assignment

STOPS = "name,x,y\nDepot,0,0\nMill,10,0\nQuay,20,0\n"
HOMES = "name,x,y,people\nAnn,1,0,1\nBen,11,0,2\nCy,22,0,4\nDi,90,0,13\n"
TOWN = ["stops.csv", "--demand", "homes.csv", "--evaluations", 3000]


@pytest.fixture(autouse=True)
def _town():
    Path("stops.csv").write_text(STOPS)
    Path("homes.csv").write_text(HOMES)


def picked(ringstar, *words):
    return json.loads(ringstar("pick", "run", "--json", *words).stdout)


def test_the_front_counts_those_not_covered(ringstar):
    solved = json.loads(ringstar("solve", *TOWN, "--cover", 2, "--out", "run", "--json").stdout)
    front = [(it["ring_cost"], it["assignment_cost"], it["share_within"]) for it in solved["front"]]
    assert front == [(0, 19, 1 / 20), (20, 17, 3 / 20), (40, 13, 7 / 20)]
    ringstar("verify", "run")


def test_walks_are_real_and_loads_count_the_covered(ringstar):
    ringstar("solve", *TOWN, "--cover", 2, "--out", "run")
    ring = picked(ringstar, "--max-ring", 20)
    walks = {it["site"]: (it["role"], it["walk"]) for it in ring["sites"][2:]}
    assert walks["Ben"] == ("assigned", 1)
    assert walks["Di"] == ("not covered", 80)
    assert ring["loads"] == [1, 2]
    assert ring["mean_walk"] == pytest.approx((1 + 2 + 4 * 12 + 13 * 80) / 20)


def test_a_place_with_no_link_is_not_covered():
    walks = [[1, 9], [np.inf, np.inf], [9, 1]]
    town = rs.from_arrays(xy=[[0, 0], [3, 4]], demand=3, assignment_costs=walks, cover=2)
    result = rs.solve(town, evaluations=2000)
    ring = result.pick(max_ring=10)
    assert (ring.assignment_cost, ring.mean_walk, ring.served_by.tolist()) == (1, 1, [0, -1, 1])
    assert "without 1 place" in repr(ring)
    rs.save_ring(ring, "ring.json")
    assert json.loads(Path("ring.json").read_text())["sites"][-1]["walk"] is None
    assert rs.verify(result.save("run")).ok


def test_a_share_counts_the_places_left_out(ringstar):
    ringstar("solve", *TOWN, "--max-walk", 5, "--skip-unreachable", "--out", "run")
    assert picked(ringstar, "--within", 5)["share_within"] == 7 / 20
    assert "35.0% (7 of 20" in ringstar("pick", "run", "--within", 5).stdout


def test_a_run_is_solved_again_under_other_rules(ringstar):
    ringstar("solve", *TOWN, "--cover", 2, "--stop-cost", 1, "--out", "first")
    Path("stops.csv").unlink()
    again = ["--forbid", "Mill", "--stop-cost", 3, "--evaluations", 3000]
    ringstar("solve", "first", *again, "--out", "run")
    assert rs.load_run("run").to_frame().to_numpy().tolist() == [[0, 19, 1], [43, 15, 2]]
    assert "is a run" in ringstar("solve", "first", "--sheet", "a", status=2).stderr


def test_a_tree_finds_the_same_stops_as_trying_all(monkeypatch):
    rng = np.random.default_rng(1)
    sites, homes = rng.integers(9, size=(30, 2)), rng.integers(9, size=(300, 2))  # many ties
    town = rs.from_arrays(xy=sites, demand=homes, cover=1)
    monkeypatch.setattr(assignment, "MAX_WALKS", 0)
    rings = [rng.permutation(30)[:count] for count in (3, 20, 12)]
    for ring, served_by in assignment.assignments_along(town, rings):
        stops = np.sort(ring)
        nearest = np.linalg.norm(homes[:, None] - sites[stops], axis=2).argmin(axis=1)
        assert served_by.tolist() == stops[nearest].tolist()
