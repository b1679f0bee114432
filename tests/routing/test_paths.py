"""The way of each leg, and what a run's folder can do without OSRM."""

import json
import pickle
import shutil
import sys
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

from ringstar_cli import load, load_run, save_matrices, solve
from ringstar_cli.routing import paths
from tests.routing import grid


def line_in(path):
    features = json.loads(Path(path).read_text())["features"]
    return np.array(
        next(
            f["geometry"]["coordinates"] for f in features if f["geometry"]["type"] == "LineString"
        )
    )


@pytest.mark.parametrize("kerb", [False, True])
def test_every_leg_has_a_path_as_long_as_its_cost(town, kerb):
    rng = np.random.default_rng(2)
    more = {f"S{i}": (rng.uniform(405, 695), 100 * rng.integers(8) + 3) for i in range(20)}
    instance = town(more | {"Twin": grid.STOPS["North"]}, ring_unit="m", kerb=kerb)
    streets = pickle.loads(pickle.dumps(instance)).streets
    assert len(streets.legs) < 0.7 * instance.size * (instance.size - 1)
    errors = []
    for a, b in permutations(range(instance.size), 2):
        path = streets.path(a, b)
        errors.append(abs(grid.length(path) - instance.ring_matrix[a, b]))
        assert (
            np.abs(grid.metres(path[[0, -1]]) - grid.metres(instance.positions[[a, b]])).max() < 6
        )
    assert all(grid.follows_roads(path) for path in streets.paths)
    # Of two equally fast ways, OSRM's table may measure one and its route take the other.
    assert np.quantile(errors, 0.98) < 3 and max(errors) < 50


def test_the_folder_needs_neither_the_extract_nor_osrm(ringstar, sheets, extract, monkeypatch):
    stops, homes = sheets()
    shutil.copy(extract, "town.osm")
    reading = "--demand", homes, "--streets", "town.osm", "--ring-unit", "m", "--max-walk", 10
    ringstar("solve", stops, *reading, "--evaluations", 2000, "--out", "run")
    Path("town.osm").unlink()
    for module in ("osrm", "osmium"):
        monkeypatch.setitem(sys.modules, module, None)
    ringstar("verify", "run")
    ringstar("exact", "run", "--max-ring", 2500, "--out", "proof")
    for folder in ("run", "proof"):
        picked = ringstar("pick", folder, "--geojson", f"{folder}.geojson", "--json")
        line = line_in(f"{folder}.geojson")
        assert grid.follows_roads(line)
        assert grid.length(line) == pytest.approx(json.loads(picked.stdout)["ring_cost"], rel=0.003)
    stored = load_run("run").instance.streets
    assert len(stored.streets) == len(grid.streets(grid.SMALL))
    assert all(stored.path(a, b) is not None for a, b in permutations(range(len(grid.STOPS)), 2))


def test_paths_that_were_too_many_to_fetch_ahead_follow_the_search(town, monkeypatch):
    monkeypatch.setattr(paths, "MOST_AHEAD", 3)
    instance = town()
    assert len(instance.streets.legs) == 3
    result = solve(instance, evaluations=2000).with_loop(["Depot", "After turn", "North"])
    stored = load_run(result.save("run"))
    rings = [stored.ring(row).nodes for row in range(len(stored.to_frame()))]
    for nodes in [*rings, stored.loop.nodes]:
        for a, b in zip(nodes, np.roll(nodes, -1), strict=True):
            assert a == b or grid.follows_roads(stored.instance.streets.path(a, b))


@pytest.mark.parametrize("limit", [None, 4])
def test_the_matrices_read_back_as_the_same_costs(ringstar, town, extract, limit):
    more = {"=1+1, Süd; x": (650, 700), "Isle": (50, -500)}, {"Hermit": (20, -490)}
    routed = town(*more, max_walk=limit, skip_unreachable=True)
    reading = ["stops.csv", "--demand", "homes.csv", "--streets", extract]
    ringstar("matrices", *reading, *(["--max-walk", limit] if limit else []), "--out", "costs")
    files = {
        "ring_matrix": "costs/ring-matrix.csv",
        "assignment_matrix": "costs/assignment-matrix.csv",
    }
    read = load("stops.csv", demand="homes.csv", skip_unreachable=True, **files)
    pairs = np.arange(routed.place_count)[:, None], np.arange(routed.size)
    assert (read.place_labels, read.matrix_units) == (routed.place_labels, ("min", "min"))
    assert np.array_equal(read.ring_matrix, routed.ring_matrix)
    assert np.array_equal(read.walks(*pairs), routed.walks(*pairs))
    assert "'=1+1" in Path(files["ring_matrix"]).read_text("utf-8")
    assert "--overwrite" in ringstar("matrices", *reading, "--out", "costs", status=2).stderr
    assert save_matrices(routed, "again")[0].read_bytes() == Path(files["ring_matrix"]).read_bytes()


def test_the_matrices_of_a_run_are_those_of_its_instance(ringstar):
    solve(load("eil51"), evaluations=1000).save("run")
    ringstar("matrices", "run")
    nodes = np.arange(51)
    expected = load("eil51").ring_costs(nodes[:, None], nodes)
    assert np.array_equal(load("ring-matrix.csv").ring_matrix, expected)
