"""The page's files against those of `pick`."""

import json
from dataclasses import replace

import pytest

from ringstar_cli.report.ring import page_arrays
from ringstar_cli.report.ring.files import ring_csv
from ringstar_cli.report.ring.map_files import ring_geojson
from tests.general import general_instance
from tests.pages import downloaded
from tests.towns import FLEET, PLAN, given_result, sampled_result, town

RESULTS = {
    "streets": lambda: sampled_result(town()),
    "a line under cover": lambda: sampled_result(town(end=4, cover=4)),
    "small fractions": lambda: sampled_result(
        replace(town(False), assignment_matrix=town().assignment_matrix / 7e4)
    ),
    "a fleet": lambda: given_result(PLAN, **FLEET, stop_cost=0.1, boarding_cost=0.7),
    "a line to the depot": lambda: given_result([0, 3, 1], start="any", stop_cost=0.1),
    "mixed rules": lambda: sampled_result(general_instance(7, 5)),
}


def rounded(text):
    """Features without their empty properties, to the precision of the page's streets."""
    return json.loads(
        text,
        parse_float=lambda number: round(float(number), 6),
        object_hook=lambda found: {key: it for key, it in found.items() if it is not None},
    )


@pytest.mark.parametrize("name", RESULTS)
def test_the_downloads_are_the_files_of_pick(page_of, name):
    result = RESULTS[name]()
    page, ring = page_of(result), result.pick()
    assert downloaded(page, "#csv")[1] == ring_csv(ring)
    if result.instance.geographic:
        assert rounded(downloaded(page, "#geojson")[1]) == rounded(ring_geojson(ring))


def test_the_present_loop_can_be_chosen_though_it_calls_twice(result, page_of):
    result = result.with_loop("Depot,Gate,Park,Gate,Hill")
    page, ring = page_of(result), result.pick()
    name = downloaded(page, "#csv")[0]
    assert name.startswith("gridtown-loop-from-depot-ring-")
    assert name.endswith(f"-{ring.ring_cost:g}-min.csv")
    page.click("#choose-loop")
    name, text = downloaded(page, "#csv")
    assert ("your-loop" in name, text) == (True, ring_csv(result.loop.ring))


def test_very_many_walks_keep_seven_digits(result, page_of, monkeypatch):
    monkeypatch.setattr(page_arrays, "_MOST_EXACT_WALKS", 1)
    assert downloaded(page_of(result), "#csv")[1] == ring_csv(result.pick())  # they have two
