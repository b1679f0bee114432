"""An extract as the whole instance."""

import json

import numpy as np
import pytest

from ringstar_cli import InputError, load
from ringstar_cli.routing.extracts import preparation
from tests.maps import Map, box
from tests.routing.grid import metres

CLOSED_TO_BUSES = [
    {"highway": "service", "service": "parking_aisle"},
    {"highway": "track"},
    {"highway": "residential", "access": "private"},
    {"highway": "residential", "maxheight": "2"},
]


@pytest.fixture(scope="module")
def town(osrm, tmp_path_factory):
    """Four blocks of 400 m, with more streets to the east, and an island in the middle of one."""
    town = Map()
    for at in (0, 400, 800):
        town.way([(x, at) for x in range(0, 801, 100)], highway="residential", name=f"Row {at}")
        town.way([(at, y) for y in range(0, 801, 100)], highway="residential", name=f"Lane {at}")
    for y, tags in zip(range(0, 800, 200), CLOSED_TO_BUSES, strict=True):
        town.way([(800, y), (1000, y), (1000, y + 100), (800, y + 100)], name="Closed", **tags)
    town.way([(0, 0), (-200, 0), (-200, 400), (0, 400)], highway="busway", name="Busway")
    town.way([(400, 800), (400, 1200)], highway="residential", name="Dead End")
    town.way([(580, 600), (620, 600)], highway="residential")
    stops = {
        "Station": [(200, 5), (200, -5)],
        "Market": [(500, 395)],
        "Island": [(600, 605)],
        "North": [(700, 805), (700, 795)],
        "East": [(805, 650)],
    }
    for name, poles in stops.items():
        for pole in poles:
            town.node(pole, highway="bus_stop", name=name)
    for x in range(20, 800, 100):
        town.way(box(x, 410, 10, 10), building="house")
    town.way(box(5000, 410, 10, 10), building="house", name="Far away")
    return town.write(tmp_path_factory.mktemp("map") / "town.osm")


def named(instance, sites):
    return [instance.labels[site] for site in sites]


def test_the_map_is_enough_for_a_loop(town, ringstar):
    flags = "--depot", "station", "--cover", 5, "--stop-cost", 0.4, "--evaluations", 2000
    said = ringstar("solve", town, *flags, "--out", "run").output
    assert "by bus" in said and "only an estimate" in said
    ring = json.loads(ringstar("pick", "run", "--max-ring", 30, "--json").stdout)
    assert ring["stops"][0].startswith("Station (") and "Market" in ring["stops"]
    assert 0 < ring["share_within"] <= 8 / 9
    again = load("run", forbid="North")
    assert named(again, again.rules.forbidden) == ["North (1)", "North (2)"]
    assert again.places.by_floor_area


def test_the_depot_is_the_most_central_stop_that_a_bus_reaches(town, caplog):
    caplog.set_level("INFO")
    instance = load(town, forbid="Market")
    others = [at for at, name in enumerate(instance.labels) if name != "Island"]
    trips = (instance.ring_matrix + instance.ring_matrix.T)[:, others].sum(axis=1)
    trips[instance.site("Market", "stop")] = np.inf
    assert instance.depot == trips.argmin()
    assert f"The depot is '{instance.labels[instance.depot]}'" in caplog.text
    assert instance.places.left_out == ("Far away",)


def test_a_required_name_is_the_side_that_is_allowed(town):
    instance = load(town, require="North", forbid="North (2)")
    assert named(instance, instance.rules.required) == ["North (1)"]


@pytest.mark.parametrize("flag", ["--depot", "--require", "--forbid", "--end", "--loop"])
def test_a_wrong_name_is_refused_before_any_streets_are_prepared(town, flag, ringstar, monkeypatch):
    monkeypatch.delattr(preparation, "cached_folder")
    said = ringstar("solve", town, flag, "Statoin", status=2).output
    assert "Did you mean 'Station'?" in said


def test_stops_are_proposed_only_where_a_bus_can_come_and_go(town):
    instance = load(town, propose_stops=200)
    streets = {label.partition(" (")[0] for label in instance.labels[7:]}
    assert streets == {"Busway", *(f"{w} {at}" for w in ("Row", "Lane") for at in (0, 400, 800))}
    assert np.isfinite(instance.ring_matrix[7:, 7:]).all()


def test_proposals_join_a_sheet_within_an_area(town, tmp_path):
    (tmp_path / "stops.csv").write_text("name,lat,lon,people\nMine,0.01,10.001,7\n")
    instance = load("stops.csv", streets=town, propose_stops=200, area="0.01,10,0.45")
    assert instance.place_labels == ("Mine",) and instance.depot == 0 and instance.size > 3
    assert np.linalg.norm(metres(instance.positions), axis=1).max() < 455


def test_proposals_need_an_extract():
    with pytest.raises(InputError, match="needs an OpenStreetMap extract"):
        load("eil51", propose_stops=250)
