"""Demand and rules, from flags, columns and arrays."""

from math import inf

import numpy as np
import pandas as pd
import pytest

import ringstar_cli as rs
from tests.inputs.samples import load, save

STOPS = "name,x,y\nSchool,0,0\nA,0,4\nB,3,4\nC,3,0\n"
XY, LABELS = [[0, 0], [0, 4], [3, 4], [3, 0]], ["School", "A", "B", "C"]
HOMES = pd.DataFrame({"name": ["h", "k"], "x": [0, 6], "y": [5, 8], "pupils": [2, 3]})
RULES = {"max_walk": 5, "require": ["a"], "forbid": "C", "stop_cost": 1.5, "max_stops": 3, "end": 3}


def test_every_face_states_the_same_instance():
    HOMES.to_csv("homes.csv", index=False)
    town = load("s.csv", STOPS, demand="homes.csv", **RULES)
    assert town.rules.given() == {
        "max_walk": 5,
        "required": [1],
        "forbidden": [3],
        "stop_costs": [1.5] * 4,
        "max_stops": 3,
        "end": 2,
    }
    assert town.assignment_costs(np.arange(2)[:, None], np.arange(3)).tolist() == [
        [10, 2, 2 * 10**0.5],
        [inf, inf, 15],
    ]
    columns = "name,x,y,required,forbidden,stop cost\nSchool,0,0,,no,\n"
    columns += "A,0,4,x,,1.5\nB,3,4,0,,\nC,3,0,,TRUE,\n"
    same = [
        rs.from_frame(pd.read_csv("s.csv"), demand=HOMES, **RULES),
        rs.from_arrays(xy=XY, labels=LABELS, demand=HOMES, **RULES),
        rs.from_arrays(
            xy=XY,
            labels=LABELS,
            demand=[[0, 5], [6, 8]],
            weights=[2, 3],
            **RULES | {"stop_cost": [1.5] * 4},
        ),
        load("c.csv", columns, demand=HOMES, **RULES | {"require": None, "forbid": None}),
    ]
    assert {each.checksum for each in same} == {town.checksum}


def test_walks_as_a_frame_are_matched_by_name():
    walks = pd.DataFrame([[inf, 1], [2, 3]], index=["k", "h"], columns=["b", "a"])
    for demand in (["h", "k"], HOMES[["name"]]):
        town = rs.from_arrays(
            ring_costs=[[0, 1], [2, 0]], labels="ab", demand=demand, assignment_costs=walks
        )
        assert town.assignment_matrix.tolist() == [[3, 2], [1, inf]]
    assert town.is_one_way


def test_unreachable_places_are_named_or_skipped():
    with pytest.raises(rs.InputError, match=r"'k'.*skip_unreachable=True"):
        load("s.csv", STOPS, demand=HOMES, max_walk=2)
    town = rs.load("s.csv", demand=HOMES, max_walk=2, skip_unreachable=True, end="ANY")
    assert (town.place_labels, town.places.left_out, town.rules.end) == (("h",), ("k",), "any")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_walk": -1}, "max_walk= takes a finite number"),
        ({"stop_cost": float("nan")}, "stop_cost= takes a finite number"),
        ({"max_stops": 0}, "max_stops= takes a whole number"),
        ({"max_stops": 2.5}, "max_stops= takes a whole number"),
        ({"require": "Schol"}, "Did you mean 'School'"),
        ({"require": "A", "forbid": "A"}, "also forbidden"),
        ({"require_column": "name"}, "neither yes nor no"),
        ({"demand": np.zeros((2, 2))}, "from_arrays takes arrays"),
        ({"demand": HOMES[["name"]]}, "found no header"),
        ({"demand_layer": "a"}, "needs demand="),
    ],
)
def test_mistakes(options, message):
    with pytest.raises(rs.InputError, match=message):
        load("s.csv", STOPS, **options)


def test_too_many_places(monkeypatch):
    monkeypatch.setattr("ringstar_cli.problem.places.MAX_PLACES", 5)
    with pytest.raises(rs.InputError, match="too many places; the limit is 5"):
        load("s.csv", STOPS, demand=save("homes.csv", "x,y\n" + "1,1\n" * 6))


@pytest.mark.parametrize("offset", [0, 5_000_000])
def test_a_walk_as_long_as_the_limit_is_within_it(offset):
    places = {"xy": [[offset + 0.1, 0], [offset + 5, 5]], "demand": [[offset + 0.4, 0]]}
    assert rs.from_arrays(**places, max_walk=0.3).place_count == 1
    with pytest.raises(rs.InputError):
        rs.from_arrays(**places, max_walk=0.299_999)
