"""The bus loop of the planners' tutorial."""

import json
from pathlib import Path
from zipfile import ZipFile

import pandas as pd

from tests.routing.conftest import _own_cache, osrm  # noqa: F401
from tests.tutorials.pages import enter_copy, follow, page

TEXT, _ = page("planning.md").split("\n## School buses\n")


def test_its_commands_go_from_a_map_to_a_feed(ringstar, osrm, tmp_path, monkeypatch):  # noqa: F811
    enter_copy(TEXT, tmp_path, monkeypatch)
    solved, _, compared, timed = follow(TEXT, ringstar, evaluations=50_000)

    assert "Warning" not in solved.stderr  # as of a stop that the bus cannot reach
    features = json.loads(Path("runs/loop.geojson").read_text())["features"]
    lines = [it["geometry"] for it in features if it["geometry"]["type"] == "LineString"]
    assert Path("runs/loop.gpx").read_text().count("<trkpt") == len(lines[0]["coordinates"]) > 200
    assert "Your loop: 13 stops" in compared.stdout
    assert "at least 2 vehicles" in timed.stdout
    with ZipFile("runs/feed.zip") as feed:
        calls = pd.read_csv(feed.open("stop_times.txt"))
    assert calls["departure_time"].tolist() == pd.read_csv("runs/times.csv")["departure"].tolist()
