"""The loop that a planner has already."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.planning.loop import loop_nodes
from tests.general import plain_costs
from tests.towns import sampled_result, stored, town

LOOP = [0, 1, 3, 5]


@pytest.mark.parametrize(
    "text",
    [
        "Depot\nMill, north\n\nŁódź\npark\n",
        'Depot,"Mill, north", Łódź, Park,Depot',
        "4\n6\n1\n2\n",
        "Depot\nMill, north\nŁo\u0301dz\u0301\nPark",
        'Name\nDepot\n"Mill, north"\nŁódź\nPark\n',
        "Line 4\n\nTime;Stop\n8:00;Depot\n8:05;Mill, north\n8:09;Łódź\n8:15;Park\n",
        'site,order\nPark,10\nQuay,\nDepot,1\n"Mill, north",2\nŁódź,3\n',
    ],
)
def test_the_stops_may_be_listed_in_many_ways(text):
    Path("loop.csv").write_text(text, "utf-16")
    assert loop_nodes(town(), "loop.csv").tolist() == LOOP


def test_a_picked_ring_is_a_loop_that_nothing_beats():
    result = sampled_result(town())
    rs.save_ring(result.pick(), "ring.csv")
    loop = result.with_loop("ring.csv").loop
    assert (loop.ring.stops, loop.shorter, loop.nearer) == (result.pick().stops, None, None)
    assert "No ring on the front is shorter" in repr(result.with_loop(loop.ring.stops))


@pytest.mark.parametrize(
    ("stops", "rules", "message"),
    [
        ("Depot,Parc", {}, "Did you mean 'Park'"),
        ("Depot,Park,Depot,Hill", {"end": "any"}, "cannot pass the depot"),
        ("Depot,Park", {"start": "any"}, "must end at the depot"),
        ("Park,Hill", {}, "must stop at the depot"),
        ("", {}, "names no stop"),
        ("Park,Depot", {"end": "any"}, "must start at the depot"),
        ("lop.csv", {}, "no such file"),
    ],
)
def test_mistakes_are_named(stops, rules, message):
    with pytest.raises(rs.InputError, match=message):
        loop_nodes(town(**rules), stops)


@pytest.mark.parametrize("calls", [[0, 5, 7, 5], [0, 5, 0, 7]])
def test_a_loop_may_call_twice_and_pays_each_time(calls):
    instance = town(stop_costs=np.full(9, 0.5))
    loop = sampled_result(instance).with_loop([call + 1 for call in calls]).loop
    driving = instance.ring_matrix[calls, np.roll(calls, -1)].sum()
    assert loop.ring_cost == driving + 0.5 * np.count_nonzero(calls)
    assert sum(route.cost for route in loop.ring.routes) == loop.ring_cost
    assert loop.breaches == []


def test_missing_links_are_named():
    instance = town()
    instance.assignment_matrix[7, LOOP] = instance.ring_matrix[0, 5] = np.inf
    with pytest.raises(rs.InputError, match="from 'Depot' to 'Park', but there is no such link"):
        loop_nodes(instance, "Depot,Park")
    result = sampled_result(replace(instance)).with_loop([node + 1 for node in LOOP])
    assert (result.loop.ring, result.loop.shorter) == (None, None)
    assert "no stop in reach of '8'" in repr(result)
    assert (result.save("run") / "explore.html").exists()


def test_pick_says_how_much_better_the_front_is_each_way(ringstar):
    result = sampled_result(town())
    length, walking = plain_costs(result.instance, LOOP)
    ring, assignment, _ = result.to_frame().to_numpy().T
    words = "pick", stored(result, "run"), "--loop", 'Park,Depot,"Mill, north",4'
    loop = json.loads(ringstar(*words, "--json").stdout)["loop"]
    assert (loop["ring_cost"], loop["assignment_cost"]) == pytest.approx((length, walking))
    assert loop["shorter"]["ring_cost"] == (shortest := ring[assignment <= walking].min())
    assert loop["nearer"]["assignment_cost"] == (least := assignment[ring <= length].min())
    printed = ringstar(*words, "--page", "map.html").stdout
    assert f"({1 - shortest / length:.1%}) shorter: {shortest:g} min" in printed
    assert f"{1 - least / walking:.1%} less" in printed
    assert 'id="pin-loop"' in Path("map.html").read_text("utf-8")


def test_solve_keeps_the_loop_with_the_run(ringstar):
    words = "solve", "eil51", "--evaluations", 2000, "--out", "run", "--loop"
    assert "no stop of the loop 99" in ringstar(*words, "1,99", status=2).stderr
    assert not Path("run").exists()
    printed = ringstar(*words, "1,40,2,30").stdout
    assert "Your loop: 4 stops" in printed
    assert "Distances are rounded as TSPLIB prescribes" in printed
    assert "rounded as TSPLIB prescribes" in Path("run/explore.html").read_text("utf-8")
    assert rs.load_run("run").loop.ring.stops == ["1", "40", "2", "30"]
