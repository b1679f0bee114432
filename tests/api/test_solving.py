import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ringstar_cli as rs

ROOT = Path(__file__).parents[2]


def test_the_lines_in_the_docs_run(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.chdir(ROOT)
    code, names = (
        re.search(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.S)[1],
        {},
    )
    exec(code, names)
    assert names["ring"].stops[0] == "Central Station"
    assert 0 < names["ring"].ring_cost <= 40
    assert list(names["front"]) == ["ring_cost", "assignment_cost", "ring_size"]
    assert names["left"].lines
    assert names["right"].collections


def test_every_public_name_exists():
    assert all(getattr(rs, name) for name in rs.__all__)


def test_a_frame_and_arrays_give_the_instance_of_the_file():
    path = ROOT / "examples" / "stops.csv"
    frame, file = pd.read_csv(path, skiprows=1), rs.load(path, depot=3)
    others = [
        rs.from_frame(frame, depot="University"),
        rs.from_frame(frame.set_index("Name"), depot=3),
        rs.from_arrays(
            lat_lon=frame[["Latitude", "Longitude"]],
            weights=frame["People"],
            labels=frame["Name"],
            depot=3,
        ),
    ]
    assert {(each.checksum, each.labels) for each in others} == {(file.checksum, file.labels)}


def test_labelled_frames_are_matched_by_name():
    costs = pd.DataFrame([[0, 1, 2], [1, 0, 3], [2, 3, 0]], index=[*"abc"], columns=[*"abc"])
    weights, shuffled = pd.Series({"c": 7, "a": 5, "b": 6}), costs.loc[[*"cab"], [*"bca"]]
    matched = rs.from_arrays(ring_costs=shuffled, weights=weights, labels="abc")
    assert matched.ring_matrix.tolist() == costs.to_numpy().tolist()
    assert matched.weights.tolist() == [5, 6, 7]
    assert rs.from_arrays(ring_costs=shuffled).labels == ("c", "a", "b")
    with pytest.raises(rs.InputError, match="ring_costs has labels, but not 'd'"):
        rs.from_arrays(ring_costs=costs, labels="abd")
    with pytest.raises(rs.InputError, match="from_arrays takes the costs"):
        rs.load("eil51", ring_matrix=costs)


def test_a_stored_run_opens(ringstar):
    ringstar("solve", "eil51", "--evaluations", 5000, "--out", "run")
    stored = rs.load_run("run")
    assert stored.to_frame().equals(rs.solve(rs.load("eil51"), evaluations=5000).to_frame())
    assert rs.sites_frame(stored.pick())["assignment_cost"].sum() == stored.pick().assignment_cost


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "Give one of"),
        ({"xy": [[0, np.nan]]}, r"xy\[0, 1\] is nan"),
        ({"xy": [1, 2]}, "shape"),
        ({"lat_lon": [[127, 0]]}, "swapped"),
        ({"xy": [[0, 0]], "weights": [-1]}, "not negative"),
        ({"xy": np.zeros((10_001, 2))}, "too many nodes"),
    ],
)
def test_bad_arrays(arguments, message):
    with pytest.raises(rs.InputError, match=message):
        rs.from_arrays(**arguments)


def test_a_saved_result_is_a_run_like_any_other(ringstar):
    result = rs.solve(rs.load("eil51"), evaluations=5000)
    folder = result.save("run")
    assert {"front.png", "front.pdf", "explore.html"} < {path.name for path in folder.iterdir()}
    assert rs.verify(folder).ok
    assert not rs.verify(folder, rs.load("eil51", depot=2)).ok
    assert repr(rs.load_run(folder)) == repr(result)
    assert repr(result.pick()).splitlines()[0] in ringstar("pick", folder).stdout
    with pytest.raises(rs.InputError, match="overwrite=True"):
        result.save("run")


def test_the_lines_on_rings_run():
    Path("examples").symlink_to(ROOT / "examples")
    names, text = {}, (ROOT / "docs" / "rings.md").read_text("utf-8")
    exec(re.search(r"```python\n(.*?)```", text, re.S)[1], names)
    assert names["better"].ring_cost < names["result"].loop.ring_cost
    assert names["better"].stops[-1] in Path("runs/better.kml").read_text("utf-8")
