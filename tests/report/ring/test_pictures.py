"""The picture of one ring or plan."""

from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

from ringstar_cli.problem.metrics import metres_between
from ringstar_cli.problem.naming import Aliases
from ringstar_cli.problem.terms import default_title, ring_cost_name
from ringstar_cli.report import fonts
from ringstar_cli.report.ring.plot_data import ring_sketch, run_sketch
from ringstar_cli.report.ring.ring_picture import ring_picture
from tests.towns import FLEET, PLAN, given_result, sampled_result, stored, town


def figure_of(ring):
    picture = ring_picture(ring_sketch(ring, 5), "A title", "A note.")
    picture.draw(figure := Figure(picture.size))
    return figure


def test_crowded_stops_all_have_their_numbers_apart():
    instance = town(streets=False)
    huddled = instance.coordinates[0] + 0.01 * (instance.coordinates - instance.coordinates[0])
    huddled[-1] = instance.coordinates[-1]
    ring = sampled_result(replace(instance, coordinates=huddled)).ring(-1)
    [ax] = figure_of(ring).axes
    numbers = [text for text in ax.texts if text.get_text().isdecimal()]
    assert sorted(int(text.get_text()) for text in numbers) == list(range(1, 10))
    spots = ax.transData.transform([text.get_position() for text in numbers]) * 72 / ax.figure.dpi
    assert min(np.hypot(*one - other) for one, other in combinations(spots, 2)) > 11


def test_the_scale_bar_is_true(result):
    [ax] = figure_of(result.pick()).axes
    [bar] = [line for line in ax.lines if line.get_marker() == "|"]
    [label] = [text.get_text() for text in ax.texts if text.get_text().endswith(" m")]
    west_east = ring_sketch(result.pick(), 5).sites[:2]
    metres = metres_between(*result.instance.coordinates[:2]) / np.hypot(*np.ptp(west_east, axis=0))
    assert np.ptp(bar.get_xdata()) * metres == pytest.approx(float(label[:-2]), rel=0.001)


def test_twins_are_listed_without_their_ids():
    plain = ("Depot", *["Mill"] * 8)
    labels = ("Depot", *(f"Mill ({number})" for number in range(8)))
    ring = sampled_result(replace(town(), labels=labels, aliases=Aliases(plain))).ring(-1)
    assert [text.get_text() for text in figure_of(ring).texts].count("Mill") == 8


def test_a_fleet_is_a_line_of_its_own_colour_for_each_route():
    figure = figure_of(given_result(PLAN, **FLEET).pick())
    routes = [line for line in figure.axes[0].lines if line.get_linewidth() == 1.3]
    assert len({line.get_color() for line in routes}) == 2
    assert [line.get_ydata().tolist() for line in routes] == [[50.01, 50.01, 50], [50, 50.01, 50]]
    assert "Route 2: 2 stops, load 6 of 6, cost 20 of 99" in [it.get_text() for it in figure.texts]


def test_the_bands_are_those_of_the_page(result, page_of):
    legend = page_of(result).locator("#legend span").all_text_contents()
    assert legend[:5] == list(run_sketch(result._run).rings.popitem()[1].bands.values())


def test_a_letter_that_the_usual_font_lacks_gets_another_font_or_a_warning(monkeypatch, caplog):
    other = fonts.font_manager.findfont("STIXGeneral")  # it comes with matplotlib
    monkeypatch.setattr(fonts, "_installed", lambda: [str(other)])
    figure = Figure()
    found, lacking = figure.text(0, 0, "\U0001d49c"), figure.text(0, 0, "駅")
    assert fonts.use_installed_fonts(figure)
    assert "STIXGeneral" in found.get_fontfamily()
    assert f"No installed font has '{lacking.get_text()}', so" in caplog.text


@pytest.mark.parametrize(
    ("name", "rules", "title", "cost"),
    [
        ("stops", {}, "Loop from Depot", "lap time"),
        ("stops", {"end": 4}, "Line from Depot to Quay", "journey time"),
        ("oldham", {"start": "any", "capacity": 9}, "Oldham: routes to Depot", "total time"),
    ],
)
def test_titles_and_costs_are_in_a_planners_words(name, rules, title, cost):
    instance = replace(town(**rules), name=name)
    assert (default_title(instance), ring_cost_name(instance)) == (title, cost)


def test_pick_gives_its_title_and_walk_to_the_picture_and_the_page(result, ringstar):
    stored(result, "run")
    words = [
        "--title",
        "Plan <B> for $2",
        "--within",
        "3",
        "--picture",
        "p.svg",
        "--page",
        "p.html",
    ]
    printed = ringstar("pick", "run", *words).stdout
    assert "lap time" in printed and "assignment" not in printed.splitlines()[0]
    assert "<title>Plan &lt;B&gt; for $2</title>" in Path("p.html").read_text("utf-8")
    assert all(it in Path("p.svg").read_text("utf-8") for it in ("Plan &lt;B&gt; for", "≤ 4.5 min"))
