import bz2
import gzip
from pathlib import Path

import pytest

from ringstar_cli.inputs.osm.file import osm_file
from ringstar_cli.inputs.osm.stops import read_stops
from tests.maps import box
from tests.routing.grid import metres


def stops_of(town):
    instance, _ = read_stops(osm_file(town.write()))
    points = map(tuple, metres(instance.coordinates).round().tolist())
    return dict(zip(instance.labels, points, strict=True))


def test_the_parts_of_a_stop_make_one_site_for_each_side(town):
    town.node((100, 0), public_transport="stop_position", bus="yes", name="Mill")
    town.node((95, 5), highway="bus_stop")
    town.way([(85, 6), (115, 6)], public_transport="platform")
    town.way(box(90, -7, 20, 2), highway="platform", name="Mill")
    town.node((140, 40), amenity="bus_station", name="Mill")
    assert stops_of(town) == {"Mill (1)": (95, 5), "Mill (2)": (100, -6)}


def test_any_one_part_is_a_stop(town):
    town.node((100, 0), public_transport="stop_position", name="Halt")
    town.node((400, 5), public_transport="platform", name="Platform")
    town.way([(690, 5), (695, 5), (710, 5)], highway="bus_stop", name="Line")
    town.way(box(990, 10, 20, 20), amenity="bus_station", name="Station")
    assert stops_of(town) == {
        "Halt": (100, 0),
        "Platform": (400, 5),
        "Line": (700, 5),
        "Station": (1000, 20),
    }


def test_stops_of_other_vehicles_are_left_out(town):
    town.node((100, 0), public_transport="stop_position", tram="yes")
    town.node((200, 5), public_transport="platform", railway="platform")
    town.node((300, 80), public_transport="platform")
    town.node((400, 10), public_transport="stop_position")
    town.node((500, 5), highway="bus_stop", disused="yes")
    town.node((600, 5), public_transport="platform", tram="yes", bus="yes", name="Both")
    assert list(stops_of(town)) == ["Both"]


def test_neighbouring_bays_stay_apart(town):
    town.node((100, 5), highway="bus_stop", name="Market")
    town.node((115, 5), highway="bus_stop", name="Market")
    town.node((120, 5), public_transport="platform", name="Library")
    assert list(stops_of(town)) == ["Market (1)", "Market (2)", "Library"]


def test_a_stop_without_a_name_takes_that_of_its_area_or_street(town):
    pole = town.node((100, 5), highway="bus_stop")
    town.relation("node", [pole], type="public_transport", public_transport="stop_area", name="Inn")
    town.node((400, 5), highway="bus_stop")
    town.node((700, 5), highway="bus_stop", name="High Street")
    assert list(stops_of(town)) == ["Inn", "High Street (1)", "High Street"]


def test_only_namesakes_close_together_are_sides_of_a_stop(town):
    for x, name in ((100, "Mill"), (150, "mill"), (300, "Church"), (1900, "Church")):
        town.node((x, 5), highway="bus_stop", name=name)
    assert read_stops(osm_file(town.write())).names.sides == ("Mill", "mill", "", "")


@pytest.mark.parametrize("packing", [gzip, bz2])
def test_an_extract_is_known_by_its_content(town, packing):
    town.node((100, 5), highway="bus_stop", name="Mill")
    Path("download").write_bytes(packing.compress(town.write().read_bytes()))
    Path("stops.csv.gz").write_bytes(packing.compress(b"name,x,y\n"))
    assert read_stops(osm_file("download")).instance.labels == ("Mill",)
    assert osm_file("stops.csv.gz") is None
