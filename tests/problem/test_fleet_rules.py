"""Who boards where, and why no plan can exist, on a street with the school at one end."""

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.planning.verification import Checker
from ringstar_cli.problem.front import front_of
from ringstar_cli.problem.ring import ring_of


def street(homes, weights, **rules):
    """The stops School, Mill and Quay lie at 0, 10 and 20."""
    return rs.from_arrays(
        xy=[[0, 0], [10, 0], [20, 0]],
        labels=["School", "Mill", "Quay"],
        demand=[[home, 0] for home in homes],
        weights=weights,
        start="any",
        **rules,
    )


def routes(instance, nodes):
    return ring_of(instance, front_of(np.zeros((1, 2)), [np.array(nodes)]), 0).routes


def test_those_nearest_to_the_depot_or_beyond_the_cover_do_not_ride():
    town = street([1, 9, 15, 29], [1, 2, 4, 8], cover=6, boarding_cost=3)
    [route] = routes(town, [0, 2, 1])
    assert (route.stops, route.nodes) == (["Quay", "Mill"], [2, 1])
    assert (route.boarding, route.load, route.cost) == ([0, 6], 6, 20 + 3 * 6)


def test_a_shared_stop_is_divided_so_that_all_fit():
    town = street([10, 20], [7, 3], capacity=5, share_stops=True)
    found = routes(town, [0, 2, 1, 0, 1])
    assert [route.boarding for route in found] == [[3, 2], [5]]


@pytest.mark.parametrize(
    ("rules", "nodes", "fault"),
    [
        ({"capacity": 9}, [0, 2, 1], "a weight of 1 finds no room"),
        ({"capacity": 9}, [0, 2, 1, 0, 1], "several routes call at 'Mill'"),
        ({"capacity": 4, "share_stops": True}, [0, 2, 1, 0, 1], "a weight of 2 finds no room"),
        ({"vehicles": 2, "share_stops": True}, [0, 1, 0, 2, 0, 1], "there are 3 routes"),
        ({"vehicles": 2}, [0, 1, 2, 1], "visits a node twice"),
        ({"max_route": 25}, [0, 1, 2], "route 1 takes 30"),
        ({"max_route": 25, "boarding_cost": 1}, [0, 2, 1], "a weight of 5 finds no room"),
    ],
)
def test_verify_names_what_a_plan_breaks(rules, nodes, fault):
    found = Checker(street([10, 20], [7, 3], **rules)).faults(np.array(nodes), np.zeros(3))
    assert any(fault in each for each in found), found


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"vehicles": 2, "capacity": 4, "share_stops": True}, "too few seats.* at least 3"),
        ({"max_route": 15}, "'2' must be fetched.* takes 20"),
        ({"capacity": 6}, "7 boards at 'Mill'.*share_stops"),
        ({"end": "any"}, "exclude each other"),
        ({"vehicles": 0}, "whole number from 1 up, or 'fewest'"),
        ({"share_stops": "no"}, "True or False"),
    ],
)
def test_a_fleet_that_cannot_exist_is_refused_with_the_cause(rules, cause):
    with pytest.raises(rs.InputError, match=cause):
        street([10, 20], [7, 3], max_walk=2, **rules)


def test_no_seats_are_too_few_for_a_fraction_of_a_weight():
    with pytest.raises(rs.InputError, match="capacity= leaves room for none"):
        street([10], [0.5], max_walk=2, capacity=0)


def test_sharing_stops_with_no_other_vehicle_gets_a_warning(caplog):
    street([10], [1], share_stops=True)
    assert "One vehicle shares no stop" in caplog.text
