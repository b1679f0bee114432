"""A ring's running total, its timetable, its feed and its sheets."""

import csv
import re
import zipfile
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import gtfs_guru
import numpy as np
import pandas as pd
import pytest

import ringstar_cli as rs
from ringstar_cli.planning.times import Times
from ringstar_cli.problem.evaluation import evaluate
from ringstar_cli.problem.front import front_of
from ringstar_cli.problem.naming import Aliases
from ringstar_cli.problem.ring import ring_of
from tests.towns import sampled_result, stored, town

IDS = ("007", "-1", "a b", "4", "5", "6", "7", "8", "9")
FLEET = {"start": "any", "capacity": 130, "boarding_cost": 0.05, "share_stops": True}
PLANS = {  # the rules, the solution, and the paths that are driven
    "ring": ({}, [0, 1, 2, 5], [[0, 1, 2, 5, 0]]),
    "line out": ({"end": "any"}, [0, 1, 2, 5], [[0, 1, 2, 5]]),
    "line in": ({"start": "any"}, [0, 1, 2, 5], [[1, 2, 5, 0]]),
    "fleet": (FLEET, [0, 1, 2, 4, 0, 3, 4, 5, 6], [[1, 2, 4, 0], [3, 4, 5, 6, 0]]),
}


def plan(rules, nodes):
    instance = town(stop_costs=np.full(9, 0.5), **rules)
    instance = replace(instance, aliases=Aliases(ids=IDS))
    point = np.array([evaluate(instance, np.array(nodes))])
    return ring_of(instance, front_of(point, [np.array(nodes)]), 0)


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def valid_feed(path):
    """Its tables, once a GTFS validator has found no error in it."""
    assert [notice.code for notice in gtfs_guru.validate(path).errors()] == []
    read = {"stop_id": str, "arrival_time": seconds, "departure_time": seconds}
    with zipfile.ZipFile(path) as feed:
        files = {Path(name).stem: feed.open(name) for name in feed.namelist()}
        return SimpleNamespace(**{it: pd.read_csv(files[it], converters=read) for it in files})


def seconds(clock):
    return int(np.dot([int(part) for part in clock.split(":")], [3600, 60, 1]))


@pytest.mark.parametrize(("rules", "nodes", "paths"), PLANS.values(), ids=PLANS)
def test_rows_add_up_to_each_routes_cost(rules, nodes, paths):
    ring = plan(rules, nodes)
    rows = rs.sites_frame(ring).dropna(subset="order")
    legs = [ring.instance.ring_matrix[leg] for path in paths for leg in pairwise(path)]
    assert rows.leg_cost.dropna().tolist() == legs
    last_totals = rows.running_cost.groupby((rows.order == 1).cumsum()).last()
    assert last_totals.tolist() == pytest.approx([route.cost for route in ring.routes])
    assert last_totals.sum() == pytest.approx(ring.ring_cost)


@pytest.mark.parametrize(("rules", "nodes", "paths"), PLANS.values(), ids=PLANS)
def test_the_feed_is_valid_and_holds_our_trips(rules, nodes, paths):
    ring = plan(rules, nodes)
    rs.save_timetable(ring, gtfs="feed.zip", arrive="08:15,24:05")
    feed = valid_feed("feed.zip")
    assert feed.agency.agency_timezone.tolist() == ["Europe/Berlin"]
    assert (len(feed.routes), len(feed.trips)) == (len(paths), 2 * len(paths))
    for number, path in enumerate(paths, 1):
        calls = feed.stop_times[feed.stop_times.trip_id == f"{number}-1"]
        assert calls.stop_id.tolist() == [IDS[node] for node in path]
        assert calls.arrival_time.iloc[-1] == seconds("08:15:00")
        driving = calls.arrival_time.to_numpy()[1:] - calls.departure_time.to_numpy()[:-1]
        assert driving.tolist() == [60 * ring.instance.ring_matrix[leg] for leg in pairwise(path)]
        whole = calls.departure_time.iloc[-1] - calls.arrival_time.iloc[0]
        assert whole == pytest.approx(60 * ring.routes[number - 1].cost, abs=1)
        shape = feed.shapes[feed.shapes.shape_id == number].set_index("shape_dist_traveled")
        at_stops = shape.loc[calls.shape_dist_traveled, ["shape_pt_lon", "shape_pt_lat"]]
        assert at_stops.to_numpy() == pytest.approx(ring.instance.positions[path], abs=1e-6)


def test_twin_stops_get_their_own_name_back_and_may_lie_at_one_point():
    ring = plan({}, [0, 1, 2])
    positions = ring.instance.positions[[0, 1, 1, *range(3, 9)]]
    aliases = Aliases(plain=("Depot", *["Mill"] * 8), ids=IDS)
    instance = replace(ring.instance, coordinates=positions, streets=None, aliases=aliases)
    rs.save_timetable(replace(ring, instance=instance), gtfs="feed.zip", depart="7:00")
    assert valid_feed("feed.zip").stops.stop_name.tolist() == ["Depot", "Mill", "Mill"]


def test_pick_writes_a_trip_at_each_headway(ringstar):
    result = sampled_result(town())
    words = "--timetable", "times.csv", "--headway", "15m", "--service", "07:00-08:00"
    printed = ringstar("pick", stored(result, "run"), *words).stdout
    rows, ring = rows_of("times.csv"), result.pick()
    leaving = [row["departure"] for row in rows if row["order"] == "1"]
    assert leaving == ["07:00:00", "07:15:00", "07:30:00", "07:45:00", "08:00:00"]
    assert [row["stop"] for row in rows if row["trip"] == "5"] == [*ring.stops, "Depot"]
    assert seconds(rows[-1]["arrival"]) == seconds("08:00:00") + 60 * ring.ring_cost
    assert f"at least {np.ceil(ring.ring_cost / 15):g} vehicle" in printed


def test_service_may_pass_midnight_and_have_breaks():
    hours = np.array(Times(headway="1h", service="06:00-07:30, 23:00-01:00").moments()) / 3600
    assert hours.tolist() == [6, 7, 23, 24, 25]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"timetable": "t.csv"}, "needs times"),
        ({"depart": "7:00"}, "where the times go"),
        ({"timetable": "t.csv", "depart": "7:60"}, "time of day"),
        ({"timetable": "t.csv", "depart": "7:00", "arrive": "8:00"}, "exclude each other"),
        ({"timetable": "t.csv", "headway": "15m"}, "go together"),
        ({"timetable": "t.csv", "headway": "15", "service": "7:00-9:00"}, "with its unit"),
        ({"timetable": "t.csv", "arrive": "0:01"}, "the day before"),
        ({"timetable": "t.csv", "gtfs": "feed", "depart": "7:00"}, "must end in .zip"),
        ({"sheets": "sheets", "depart": "7:00,8:00"}, "one trip"),
    ],
)
def test_mistakes_are_named_and_nothing_is_written(given, message):
    with pytest.raises(rs.InputError, match=message):
        rs.save_timetable(plan({}, [0, 1, 2]), **given)
    assert not list(Path().iterdir())


def test_lengths_make_no_timetable():
    ring = plan({}, [0, 1, 2])
    ring = replace(ring, instance=replace(ring.instance, matrix_units=("km", "km")))
    with pytest.raises(rs.InputError, match=r"needs times, but .* are in km"):
        rs.save_timetable(ring, timetable="t.csv", depart="7:00")


def test_families_are_told_what_the_timetable_and_the_routes_say():
    ring = plan(*PLANS["fleet"][:2])
    rs.save_timetable(ring, sheets="sheets", timetable="times.csv", arrive="08:15")
    rows, boarding = rows_of("sheets/families.csv"), Counter()
    times = {(row["route"], row["stop"]): row["arrival"] for row in rows_of("times.csv")}
    for row in rows:
        if row["vehicle"]:
            boarding[int(row["vehicle"]), row["stop"]] += float(row["weight"])
            assert times[row["vehicle"], row["stop"]].startswith(row["time"])
        else:
            assert row["stop"] == "Depot" or row["place"] == "Island"
    assert [row["place"] for row in rows] == [*ring.instance.place_labels, "Island"]
    assert boarding[1, "Quay"] and boarding[2, "Quay"]
    for number, route in enumerate(ring.routes, 1):
        assert [boarding[number, stop] for stop in route.stops] == route.boarding


def test_an_earlier_plans_sheets_do_not_stay_among_the_new():
    rs.save_timetable(plan(*PLANS["fleet"][:2]), sheets="sheets", arrive="08:15")
    with pytest.raises(rs.InputError, match="exists"):
        rs.save_timetable(plan({}, [0, 1]), sheets="sheets", arrive="08:15")
    rs.save_timetable(plan({}, [0, 1]), sheets="sheets", arrive="08:15", overwrite=True)
    assert {path.name for path in Path("sheets").iterdir()} == {"families.csv", "vehicle-1.html"}


def test_a_drivers_sheet_prints_on_one_page(open_page):
    rs.save_timetable(plan(*PLANS["fleet"][:2]), sheets="sheets", arrive="08:15")
    page = open_page(Path("sheets/vehicle-1.html"))
    assert page.locator("td.stop").all_inner_texts()[1] == "<b>& a b"
    assert page.locator("td.time").last.inner_text() == "08:15"
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == 1
