"""The files and words for one ring, under the general model."""

import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import ringstar_cli as rs
from ringstar_cli.problem.wording import amount_text
from ringstar_cli.report.ring.layout import site_positions
from tests.general import general_instance
from tests.towns import sampled_result, stored, town


def test_the_rows_add_up_under_any_rules():
    results = [it for seed in range(30) if (it := sampled_result(general_instance(6, seed), 60))]
    assert len(results) > 15
    for result in results:
        check_rows(result.pick())


def check_rows(ring):
    instance, rows = ring.instance, rs.sites_frame(ring)
    stops, places = rows[: len(ring.nodes)], rows[len(ring.nodes) if instance.places else 0 :]
    walks = instance.assignment_matrix[places["number"].to_numpy()[:, None] - 1, ring.nodes]
    assert (len(places), stops["site"].tolist()) == (instance.place_count, ring.stops)
    assert places["walk"].fillna(np.inf).tolist() == walks.min(axis=1).tolist()
    assert rows["assignment_cost"].sum() == ring.assignment_cost
    users = places[places["role"] != "not covered"]
    loads = users.assign(one=1).groupby("assigned_to")["weight" if "weight" in rows else "one"]
    assert stops["load"].tolist() == loads.sum().reindex(ring.stops, fill_value=0).tolist()


@pytest.mark.parametrize("end", [None, 4])
def test_three_map_formats_hold_one_line_along_the_streets(ringstar, end):
    result = sampled_result(town(end=end))
    ringstar("pick", stored(result, "run"), "--geojson", "g", "--gpx", "x", "--kml", "k")
    ring, sites = result.pick(), result.instance.coordinates
    features = json.loads(Path("g").read_text("utf-8"))["features"]
    line = np.array(features[0]["geometry"]["coordinates"])
    assert line[[0, -1]] == pytest.approx(sites[[0, end or 0]])
    assert np.all(np.abs(np.diff(line, axis=0)).min(axis=1) < 1e-9)  # north or east, never aslant
    passed = iter(line.round(7).tolist())
    assert all(stop in passed for stop in sites[ring.nodes].round(7).tolist())  # in this order
    gpx, kml = ElementTree.parse("x").getroot(), ElementTree.parse("k").getroot()
    track = [[float(it.get("lon")), float(it.get("lat"))] for it in gpx.findall(".//{*}trkpt")]
    path = [it.split(",") for it in kml.findtext(".//{*}LineString/{*}coordinates").split()]
    assert np.array([track, path], float) == pytest.approx(np.array([line, line]), abs=1e-7)
    assert [it.text for it in gpx.findall("{*}wpt/{*}name")] == ring.stops
    _, stops, places = kml.findall(".//{*}Folder")
    assert [it.text for it in stops.findall("{*}Placemark/{*}name")] == ring.stops
    assert len(places.findall("{*}Placemark")) == 60
    assert all("OpenStreetMap" in Path(name).read_text("utf-8") for name in "gxk")


def test_pick_gives_walks_loads_and_who_is_left_out(ringstar):
    result = sampled_result(town())
    ring, weights = result.pick(), result.instance.weights
    walks = result.instance.assignment_matrix[:, ring.nodes].min(axis=1)
    printed = ringstar("pick", stored(result, "run"), "--out", "o").stdout
    assert (
        f"mean walk {walks @ weights / weights.sum():.3g} min, longest {walks.max():g} min"
        in printed
    )
    assert "Left out, with no stop in reach: 1 place ('Island')" in printed
    facts = json.loads(Path("o/ring.json").read_text("utf-8"))
    assert (sum(facts["loads"]), facts["left_out"]) == (weights.sum(), ["Island"])
    assert pd.read_csv("o/ring.csv").iloc[-1][["site", "role"]].tolist() == ["Island", "left out"]
    assert len(list(Path("o").iterdir())) == 7


def test_the_picture_follows_the_streets_and_leaves_a_line_open():
    ring = sampled_result(town(end=4)).pick()
    ax = rs.plot_ring(ring, Figure().subplots())
    [route] = [line.get_xydata() for line in ax.lines if line.get_linewidth() == 1.3]
    assert route[[0, -1], 1] == pytest.approx(ring.instance.coordinates[[0, 4], 1])
    assert np.all(np.abs(np.diff(route, axis=0)).min(axis=1) < 1e-9)


def test_planar_sites_have_no_gpx_and_unknown_endings_are_named():
    ring = sampled_result(general_instance(7, 1)).pick()
    with pytest.raises(rs.InputError, match="no latitudes and longitudes, so there is no GPX"):
        rs.save_ring(ring, "ring.gpx")
    with pytest.raises(rs.InputError, match="Did you mean 'geojson'"):
        rs.save_ring(ring, "ring.geojsn")
    Path("ring.csv").write_text("mine")
    with pytest.raises(rs.InputError, match="overwrite=True"):
        rs.save_ring(ring, "ring.csv")


def test_sites_with_missing_links_are_placed_by_the_way_round():
    costs = np.where(np.eye(5, k=1), 2.0, np.inf)
    np.fill_diagonal(costs, 0)
    positions = site_positions(rs.Instance("chain", tuple("abcde"), ring_matrix=costs))
    assert np.abs(np.diff(positions[:, 0])) == pytest.approx(0.25)


def test_amounts_have_sensible_digits():
    cases = [(63.85988, "min"), (0.4321, "km"), (0.9999, "km"), (1234.56, ""), (0.00123456, "")]
    expected = ["63.9 min", "432 m", "1,000 m", "1,235", "0.00123"]
    assert [amount_text(value, unit, 3) for value, unit in cases] == expected
