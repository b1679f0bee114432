"""A route of a GTFS feed as the present loop."""

import json
import zipfile
from pathlib import Path

import pytest

import ringstar_cli as rs

STOPS = """stop_id,stop_name,stop_lat,stop_lon
40,Mill,48.00,11.00
3,Quay,48.01,11.00
2,Park,48.01,11.01
1,Park,48.00,11.01
9,Hill,48.02,11.02
"""
ROUTES = "route_id,route_short_name,route_long_name\nr1,C3,Circle\nr2,7,Hill line\nr3,7,Night\n"
TRIPS = {  # the route, the stops and the minutes
    "early": ("r1", "40 9 40", 5),
    "a": ("r1", "3 2 1 2 40 3", 20),
    "b": ("r1", "3 2 1 2 40 3", 26),
    "c": ("r1", "3 2 1 2 40 3", 50),
    "up": ("r2", "40 2 9", 10),
}


def write_feed(**changed):
    """The rows of stop_times.txt come backwards, and only a trip's ends have times."""
    rows = []
    for trip, (_, stops, minutes) in TRIPS.items():
        times = ["23:59:00", *[""] * (len(stops.split()) - 2), f"24:{minutes - 1:02}:00"]
        calls = enumerate(zip(stops.split(), times, strict=True))
        rows += [f"{trip},{time},{time},{stop},{5 * at}" for at, (stop, time) in calls]
    header = "trip_id,arrival_time,departure_time,stop_id,stop_sequence"
    files = {
        "stops": STOPS,
        "routes": ROUTES,
        "trips": "route_id,trip_id\n" + "".join(f"{it[0]},{name}\n" for name, it in TRIPS.items()),
        "stop_times": "\n".join([header, *reversed(rows)]),
    }
    with zipfile.ZipFile("feed.zip", "w") as feed:
        for name, text in (files | changed).items():
            if text is not None:
                feed.writestr(f"{name}.txt", text)
    return "feed.zip"


def write_drives():
    """Every leg takes two minutes."""
    Path("drives.csv").write_text("0,2,2,2,2\n2,0,2,2,2\n2,2,0,2,2\n2,2,2,0,2\n2,2,2,2,0\n")
    return "--ring-matrix", "drives.csv", "--ring-unit", "min"


@pytest.mark.parametrize("name", ["C3", "c3", "r1", "Circle"])
def test_the_most_frequent_trip_is_the_loop_and_starts_at_the_depot(name):
    instance = rs.load(write_feed(), route=name)
    assert instance.labels[instance.depot] == "Quay"
    assert instance.present.stops == ("Quay", "Park (2)", "Park (1)", "Park (2)", "Mill", "Quay")
    assert instance.present.seconds == 26 * 60


def test_a_trip_at_a_headway_counts_as_often_as_it_runs():
    frequencies = "trip_id,start_time,end_time,headway_secs\nearly,05:00:00,06:00:00,900\n"
    instance = rs.load(write_feed(frequencies=frequencies), route="C3")
    assert instance.present.stops == ("Mill", "Hill", "Mill")


def test_a_trip_that_does_not_return_is_warned_of(caplog):
    rs.load(write_feed(), route="r2")
    assert "does not come back" in caplog.text


def test_a_line_to_the_depot_ends_where_the_trip_does():
    instance = rs.load(write_feed(), route="r2", start="any")
    assert instance.labels[instance.depot] == "Hill"


@pytest.mark.parametrize(
    ("changed", "options", "message"),
    [
        ({}, {"route": "C33"}, "Did you mean 'C3'"),
        ({}, {"route": 7}, "several routes are called '7'.*'r2', 'r3'"),
        ({}, {"route": "r3"}, "no trip with stops"),
        ({}, {"route": "C3", "depot": "Hill"}, "must stop at the depot"),
        ({"trips": None}, {"route": "C3"}, "has no trips.txt"),
        ({"trips": "trip_id,x\na,1\n"}, {"route": "C3"}, "must have the columns"),
        ({"stops": STOPS.replace("40,", "41,")}, {"route": "C3"}, "stops.txt lacks.*'40'"),
        (
            {"stop_times": "trip_id,stop_id,stop_sequence\na,3,1\na,2,next\n"},
            {"route": "C3"},
            "line 3: the stop_sequence 'next'",
        ),
    ],
)
def test_mistakes_are_named(changed, options, message):
    with pytest.raises(rs.InputError, match=message):
        rs.load(write_feed(**changed), **options)


def test_only_a_feed_has_routes():
    with pytest.raises(rs.InputError, match="needs a GTFS feed"):
        rs.load("eil51", route="C3")


def test_the_schedule_is_set_beside_our_time_in_a_run_and_in_one_made_from_it(ringstar):
    words = *write_drives(), "--route", "C3", "--stop-cost", "30s", "--evaluations", 500
    printed = ringstar("solve", write_feed(), *words, "--out", "run").stdout
    assert "scheduled to take 26 min, and by our costs takes 12 min" in printed
    again = ringstar("solve", "run", "--forbid", "Mill", "--evaluations", 500, "--json")
    loop = json.loads(again.stdout)["loop"]
    assert loop["ring_cost"] == 5 * 2 + 4 * 0.5
    assert loop["schedule"]["pace"] == pytest.approx((26 - 4 * 0.5) / (5 * 2))
    assert loop["breaches"] == ["it stops at the forbidden 'Mill'"]
    assert rs.load_run("run").with_loop("Quay,Hill").loop.schedule is None
