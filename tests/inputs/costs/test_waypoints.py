"""The tables of routing services are matched by their coordinates."""

import json

import pytest

import ringstar_cli as rs
from tests.inputs.samples import load, save

POINTS = {"a": (7.0, 46.0), "b": (7.02, 46.01), "c": (7.05, 46.0), "d": (7.0501, 46.0001)}
TIMES = [[0, 12, 13, 14], [21, 0, 23, 24], [31, 32, 0, 34], [41, 42, 43, 0]]


def sheet(order):
    return "name,lon,lat\n" + "".join("{},{},{}\n".format(name, *POINTS[name]) for name in order)


def table(sources="abcd", targets="abcd", north=0.0, **tables):
    def waypoints(names):
        return [{"location": [POINTS[name][0], POINTS[name][1] + north]} for name in names]

    answer = {"sources": waypoints(sources), "destinations": waypoints(targets)}
    return save("t.json", json.dumps(answer | (tables or {"durations": TIMES})))


@pytest.mark.parametrize(("order", "north"), [("cadb", 0), ("abdc", 0), ("bacd", 0.0003)])
def test_rows_in_another_order_are_sorted(order, north):
    town = load("s.csv", sheet(order), ring_matrix=table(north=north))
    at = ["abcd".index(name) for name in order]
    assert town.ring_matrix.tolist() == [[TIMES[i][j] for j in at] for i in at]


def test_stops_across_a_street_keep_their_order_when_snapped():
    town = load("s.csv", sheet("abcd"), ring_matrix=table(north=0.0003))
    assert town.ring_matrix.tolist() == TIMES


def test_places_and_stops_are_sorted_apart():
    walks = table("ab", "cd", durations=[[13, 14], [23, 24]])
    town = load("s.csv", sheet("dc"), demand=save("h.csv", sheet("ba")), assignment_matrix=walks)
    assert town.assignment_matrix.tolist() == [[24, 23], [14, 13]]


def test_coordinates_that_fit_no_row_get_a_warning(caplog):
    load("s.csv", sheet("abcd"), ring_matrix=table(north=0.1))
    assert "Was it made for other sites?" in caplog.text


@pytest.mark.parametrize(("key", "unit"), [("distances", "mi"), ("durations", "s")])
def test_the_unit_of_openrouteservice_is_that_of_its_distances(key, unit):
    assert rs.load(table(metadata={"query": {"units": "mi"}}, **{key: TIMES})).unit == unit


def test_only_a_slightly_negative_cost_is_zero():
    assert rs.load(table("cd", "cd", distances=[[0, -1.7], [9, 0]])).ring_matrix[0, 1] == 0
    with pytest.raises(rs.InputError, match="not negative"):
        rs.load(table("cd", "cd", distances=[[0, -170], [9, 0]]))
