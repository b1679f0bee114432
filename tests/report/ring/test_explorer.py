"""What the page shows, in Chromium."""

import io
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from ringstar_cli.report.ring import explorer
from tests.pages import PHONE, PINNED, RING, amount, depot, pixels_of, tip
from tests.towns import FLEET, PLAN, given_result, sampled_result, town

FIRST_ROUTE, SECOND_ROUTE = (0x0B, 0x5C, 0xAD), (0x7B, 0x32, 0x94)
NEAR, UNCHANGED = (0x2A, 0x9D, 0x8F), (0xCD, 0xD1, 0xD4)


def test_every_ring_has_the_figures_that_python_gives(result, page_of):
    page = page_of(result)
    assert amount(page, "ring-cost") == result.pick().ring_cost
    assert page.inner_text("#mean-walk").endswith(" min")
    page.click("#left-out summary")
    page.wait_for_selector("#left-out p:text-is('Island')")
    page.fill("#reach", "3.1")
    page.click("#stop-list summary")
    page.fill("#limit", "0")
    page.focus("#slider")
    for ring in map(result.ring, range(len(result.to_frame()))):
        names = "ring-cost", "mean-walk", "longest-walk", "share"
        share = 100 * ring.share_within(3.1)
        expected = [ring.ring_cost, ring.mean_walk, ring.longest_walk, share]
        assert [amount(page, name) for name in names] == pytest.approx(expected, abs=0.051)
        page.wait_for_selector("#stops tr")
        cells = page.locator("#stops td").all_text_contents()
        assert (cells[1::5], list(map(float, cells[2::5]))) == (ring.stops, ring.loads.tolist())
        page.keyboard.press("ArrowRight")


def test_the_ring_is_drawn_along_the_streets(page_of):
    """Between opposite corners, the streets go round the middle, and a straight line through."""

    def gap_to_middle(page):
        drawn = pixels_of(page, RING)
        return np.hypot(*(drawn - (drawn.min(axis=0) + drawn.max(axis=0)) / 2).T).min()

    sites = town().coordinates
    rules = {"required": (np.abs(sites - sites[0]).min(axis=1).argmax(),), "max_stops": 2}
    page, plain = (page_of(sampled_result(town(streets, **rules))) for streets in (True, False))
    assert gap_to_middle(plain) < 20 < 60 < gap_to_middle(page)
    assert "OpenStreetMap" in page.inner_text("#credit")
    assert (page.is_visible("#tiles"), plain.is_visible("#tiles")) == (False, True)
    assert len(pixels_of(page, (0xC2, 0xC6, 0xCA), "background")) > 1000


def test_the_map_pans_and_zooms_by_mouse_and_keys(result, page_of):
    page = page_of(result)
    start, box = depot(page), page.locator("#map").bounding_box()
    corner, centre = np.array([box["x"], box["y"]]), np.array([box["width"], box["height"]]) / 2
    toward = np.sign(centre - start)
    page.mouse.move(*corner + start)
    assert "Depot: the depot, load" in tip(page)
    page.mouse.down()
    page.mouse.move(*corner + start + 30 * toward, steps=3)
    page.mouse.up()
    assert depot(page) == pytest.approx(start + 30 * toward, abs=2)
    page.keyboard.press("0")
    page.mouse.move(*corner + centre)
    page.mouse.wheel(0, 300)
    page.wait_for_timeout(100)
    assert depot(page) == pytest.approx((start + centre) / 2, abs=2)
    page.keyboard.press("ArrowLeft")
    assert depot(page) == pytest.approx((start + centre) / 2 + [80, 0], abs=2)
    assert amount(page, "ring-cost") == result.pick().ring_cost
    page.keyboard.press("0")
    page.keyboard.press("-")
    assert depot(page) == pytest.approx(centre + (start - centre) / 1.5, abs=2)


def test_a_phone_pinches_and_taps_a_thinned_front(result, page_of, monkeypatch):
    monkeypatch.setattr(explorer, "_MOST_CELLS", 40)
    page = page_of(result.with_loop("Depot,Quay,Hill"), **PHONE)
    assert "thinned front" in page.inner_text("#thinned")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    start, box = depot(page), page.locator("#map").bounding_box()
    centre, touch = np.array([box["width"], box["height"]]) / 2, page.context.new_cdp_session(page)
    x, y = box["x"] + centre[0], box["y"] + centre[1]
    for kind, gap in ("touchStart", 100), ("touchMove", 75), ("touchMove", 50), ("touchEnd", 0):
        fingers = [{"x": x + side * gap, "y": y} for side in (-1, 1) if gap]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert depot(page) == pytest.approx((start + centre) / 2, abs=2)
    page.wait_for_timeout(500)  # Chromium may take a tap right after a gesture as ending that
    page.tap("#front", position={"x": 52, "y": 30})
    expect(page.locator("#stop-count")).to_have_text("1 of 9")


def test_a_pinned_ring_stays_beside_another(result, page_of):
    page, last = page_of(result), result.ring(-1)
    assert not len(pixels_of(page, PINNED))
    page.click("#pin")
    page.fill("#limit", "999")
    assert amount(page, "pinned-ring-cost") == result.pick().ring_cost
    assert amount(page, "change-mean-walk") == pytest.approx(
        last.mean_walk - result.pick().mean_walk, abs=0.01
    )
    assert len(pixels_of(page, PINNED)) > 500


def test_the_present_loop_is_pinned_even_beyond_the_walking_limit(page_of):
    result = sampled_result(town(max_walk=8)).with_loop("Depot,Gate,Park,Hill")
    page, loop = page_of(result), result.loop
    assert amount(page, "pinned-longest-walk") == loop.ring.longest_walk > 8
    assert "breaks the rules" in page.text_content("#loop")
    page.click("#shorter")
    assert amount(page, "ring-cost") == result.ring(loop.shorter).ring_cost < loop.ring_cost


def test_a_comparison_names_the_stops_and_counts_who_gains_and_loses(result, page_of):
    result = result.with_loop("Depot,Gate,Park,Hill")
    page, old, new = page_of(result), result.loop.ring, result.pick()
    for name, one, other in ("gained", new, old), ("lost", old, new):
        stops = [stop for stop in one.stops if stop not in other.stops]
        assert page.inner_text(f"#{name}") == f"Stops {name} ({len(stops)}): {', '.join(stops)}"
    weights = result.instance.weights
    gaining, losing = (weights[it].sum() for it in (new.walks < old.walks, new.walks > old.walks))
    assert re.search(
        f"{gaining:.0f} would walk less.* {losing:.0f} farther", page.inner_text("#change")
    )
    assert len(pixels_of(page, UNCHANGED, "places")) > 0
    page.uncheck("#by-change")
    assert len(pixels_of(page, UNCHANGED, "places")) == 0


def test_a_fleet_has_a_colour_and_a_row_for_each_route(page_of):
    page = page_of(given_result(PLAN, **FLEET))
    assert page.locator("#routes td").all_text_contents() == [
        *("Route 1", "2", "20 of 99", "6 of 6"),
        *("Route 2", "2", "20 of 99", "6 of 6"),
    ]
    assert min(len(pixels_of(page, colour)) for colour in (FIRST_ROUTE, SECOND_ROUTE)) > 200
    page.click("#routes tr:nth-child(2) button")
    assert len(pixels_of(page, FIRST_ROUTE)) == 0 < len(pixels_of(page, SECOND_ROUTE))
    page.click("#stop-list summary")
    assert page.locator("#stops button").all_text_contents() == ["Fair", "Quay", "School (depot)"]


def test_under_cover_the_chart_rises_with_the_share_of_all_places(page_of):
    result = sampled_result(town(cover=4))
    page = page_of(result)
    knee_height = pixels_of(page, RING, "front")[:, 1].min()
    page.fill("#limit", "999")
    assert pixels_of(page, RING, "front")[:, 1].min() < knee_height
    ring, weights = result.ring(-1), result.instance.weights
    whole = weights.sum() + weights.mean()  # with the place that was left out
    assert amount(page, "share") == pytest.approx(
        100 * weights[ring.walks <= 4].sum() / whole, abs=0.051
    )


def test_it_prints_one_sheet_with_a_true_map(result, page_of, program):
    page, ring = page_of(result), result.ring(-1)
    page.fill("#limit", "999")
    page.pdf(path="sheet.pdf", format="A4")
    text = subprocess.check_output([program("pdftotext"), "-layout", "sheet.pdf", "-"], text=True)
    assert text.count("\f") == 1
    assert all(words in text for words in ("Lap time", "≤ 5 min", *ring.stops))
    assert "Download" not in text
    subprocess.run([program("pdftoppm"), "-png", "-singlefile", "sheet.pdf", "sheet"], check=True)
    sheet = np.asarray(Image.open("sheet.png").convert("RGB"), int)[150:1100]  # the map
    assert (np.abs(sheet - NEAR).sum(axis=2) < 9).sum() > 300
    drawn = np.argwhere(np.abs(sheet - RING).sum(axis=2) < 9)
    east, north = np.ptp(result.instance.coordinates[ring.nodes], axis=0)
    height, width = np.ptp(drawn, axis=0)
    assert width / height == pytest.approx(east * np.cos(np.radians(48)) / north, rel=0.1)
    assert page.is_visible("#csv")


def test_a_bound_is_a_band(result, page_of):
    page = page_of(result, bound=result._front.points * 0.8)
    assert len(pixels_of(page, (0xCF, 0xE3, 0xEF), "front")) > 1000


def test_tiles_are_fetched_only_on_request(browser):
    run, tile, asked = sampled_result(town(streets=False))._run, io.BytesIO(), []
    Path("e.html").write_text(explorer.explorer_page(run), "utf-8")
    Image.new("RGB", (256, 256), "black").save(tile, "png")

    def answer(route):
        asked.append(route.request.url)
        route.abort() if len(asked) == 1 else route.fulfill(body=tile.getvalue())

    with browser.new_context(offline=True) as context:
        context.route(lambda url: url.startswith("http"), answer)  # nothing leaves the browser
        page = context.new_page()
        page.goto(Path("e.html").resolve().as_uri())
        page.wait_for_selector("body[data-drawn]")
        page.click("#zoom-out")
        page.wait_for_timeout(300)
        assert (asked, page.is_visible("#credit")) == ([], False)
        assert "opened as a file" in page.inner_text("#tile-advice")
        page.click("#tiles")
        page.wait_for_selector("#tile-fault")
        greys = (Image.open(io.BytesIO(page.screenshot())).convert("L") for _ in range(20))
        assert any(grey.histogram()[102] > 100_000 for grey in greys)  # black under the veil
        assert page.is_visible("#credit")
    zoom, (lon, lat) = int(asked[0].split("/")[3]), run.instance.coordinates[0]
    x, y = (lon + 180) / 360, (1 - np.log(np.tan(np.radians(45 + lat / 2))) / np.pi) / 2
    assert any(url.endswith(f"/{zoom}/{int(x * 2**zoom)}/{int(y * 2**zoom)}.png") for url in asked)
