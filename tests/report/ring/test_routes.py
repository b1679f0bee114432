"""A fleet's routes, and a line to the depot, in words and in files."""

import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import ringstar_cli as rs
from tests.towns import FLEET, LAT_LON, PEOPLE, PLAN, given_result, stored


def test_a_plan_has_each_stop_once_and_each_route_with_its_limits():
    plan = given_result(PLAN, **FLEET).pick()
    assert (plan.stops, plan.loads.tolist()) == (["Mill", "Quay", "Fair", "School"], [3, 6, 3, 1])
    assert plan.routes[1] == rs.Route(["Fair", "Quay"], [3, 2], [3, 3], 6, 20)
    assert repr(plan).startswith("2 routes, 4 stops, total 40, assignment 2")
    assert "Route 1: 2 stops, load 6 of 6, cost 20 of 99\n  Mill (3) → Quay (3)" in repr(plan)


def test_the_rows_count_everyone_once():
    rows = rs.sites_frame(given_result(PLAN, **FLEET).pick())
    assert rows["site"].tolist() == ["Mill", "Quay", "Fair", "Quay", "School", "Barn"]
    assert rows["role"].tolist() == [*["stop"] * 4, "depot", "assigned"]
    assert rows[["route", "order"]][:4].to_numpy().tolist() == [[1, 1], [1, 2], [2, 1], [2, 2]]
    assert rows["load"].sum() == rows["weight"].sum() == sum(PEOPLE)


def test_every_file_has_a_line_per_route(ringstar):
    printed = ringstar("pick", stored(given_result(PLAN, **FLEET), "run"), "--out", "o").stdout
    assert "Route 2: 2 stops, load 6 of 6, cost 20 of 99" in printed
    assert printed.count("Quay (shared)") == 2
    ways = np.array(LAT_LON)[[[1, 2, 0], [3, 2, 0]]][..., ::-1]
    features = json.loads(Path("o/ring.geojson").read_text())["features"]
    lines = [it for it in features if it["properties"]["role"] == "ring"]
    assert [it["properties"]["route"] for it in lines] == [1, 2]
    gpx, kml = (ElementTree.parse(f"o/ring.{kind}").getroot() for kind in ("gpx", "kml"))
    tracks = [
        [[it.get("lon"), it.get("lat")] for it in track] for track in gpx.findall(".//{*}trkseg")
    ]
    paths = [
        [it.split(",") for it in line.text.split()]
        for line in kml.findall(".//{*}LineString/{*}coordinates")
    ]
    for found in ([it["geometry"]["coordinates"] for it in lines], tracks, paths):
        assert np.array(found, float) == pytest.approx(ways)
    tours = Path("o/ring.tour").read_text().partition("TOUR_SECTION")[2]
    assert " ".join(tours.split()) == "2 3 1 -1 4 3 1 -1 -1 EOF"


def test_a_line_to_the_depot_is_listed_as_it_is_driven(ringstar):
    ringstar("pick", stored(given_result([0, 2, 1], start="any"), "run"), "--out", "o")
    facts, rows = json.loads(Path("o/ring.json").read_text()), pd.read_csv("o/ring.csv")
    assert (facts["stops"], facts["nodes"]) == (["Quay", "Mill", "School"], [2, 1, 0])
    assert rows[["role", "order"]][1:3].to_numpy().tolist() == [["stop", 2], ["depot", 3]]
    line = json.loads(Path("o/ring.geojson").read_text())["features"][0]["geometry"]
    assert line["coordinates"] == np.array(LAT_LON)[[2, 1, 0], ::-1].tolist()


@pytest.mark.parametrize("ends", [{"start": "any"}, {"end": "any"}, {}])
@pytest.mark.parametrize(("nodes", "fleet"), [(PLAN, {"vehicles": 2}), ([0, 2, 1], {})])
def test_the_csv_can_be_given_back_as_the_loop(ends, nodes, fleet):
    result = given_result(nodes, **ends, **fleet)
    rs.save_ring(result.pick(), "ring.csv")
    assert result.with_loop("ring.csv").loop.nodes.tolist() == nodes


def test_a_loop_of_several_routes_is_costed_and_its_breaches_are_named():
    result = given_result(PLAN, **FLEET).with_loop("Mill,Quay,School,Fair,School")
    assert "Your loop: 2 routes, 4 stops, total 30" in repr(result)
    assert result.loop.breaches == ["route 1 carries 9, more than 6"]
    with pytest.raises(rs.InputError, match="must end at the depot, 'School'"):
        result.with_loop("School,Mill")


@pytest.mark.parametrize(
    ("vehicles", "words"),
    [(2, "Vehicles: 2, which is the least possible"), (3, "Fewer may do, but not under 2")],
)
def test_the_fewest_vehicles_are_called_the_least_only_at_the_bound(vehicles, words):
    result = given_result(PLAN, {"vehicles": vehicles}, vehicles="fewest", max_walk=2, **FLEET)
    assert words in repr(result)


def test_verify_holds_the_plans_to_the_fewest_vehicles_on_record():
    folder = stored(given_result(PLAN, {"vehicles": 1}, vehicles="fewest", **FLEET), "run")
    assert "there are 2 routes, but run.json says that 1 suffice" in repr(rs.verify(folder))
