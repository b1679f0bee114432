"""The page, in Chromium."""

import csv
import io
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import ringstar_cli as rs
from ringstar_cli.report.ring import explorer
from ringstar_cli.report.ring.map_files import ring_geojson
from tests.general import general_instance
from tests.towns import sampled_result, town

PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}
RING, DEPOT, PINNED = (0x16, 0x32, 0x4F), (0xD5, 0x5E, 0x00), (0xDF, 0xA5, 0xD0)


@pytest.fixture(scope="module")
def result():
    return sampled_result(town())


@pytest.fixture
def page_of(open_page):
    def opened(result, bound=None, **device):
        path = Path(f"{len(list(Path().iterdir()))}.html")
        path.write_text(explorer.explorer_page(replace(result._run, bound=bound)), "utf-8")
        page = open_page(path, **device)
        page.wait_for_selector("body[data-drawn]")
        return page

    return opened


def amount(page, name):
    return float(
        page.inner_text(f"#{name}").split()[0].rstrip("%").replace(",", "").replace("−", "-")
    )


def pixels_of(page, colour, canvas="map"):
    """Where a canvas has exactly a colour, after the next frame."""
    found = page.evaluate(
        """async ([id, [r, g, b]]) => {
          await new Promise(requestAnimationFrame);
          const canvas = document.getElementById(id), { width, height } = canvas, found = [];
          const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
          for (let at = 0; at < data.length; at += 4) {
            const matches = data[at] === r && data[at + 1] === g && data[at + 2] === b;
            if (matches && data[at + 3] > 200) found.push(at / 4);
          }
          return JSON.stringify([width, found]);
        }""",
        [canvas, colour],
    )
    width, cells = json.loads(found)
    return np.column_stack(np.divmod(cells, width)[::-1])


def depot(page):
    return pixels_of(page, DEPOT).mean(axis=0)


def tip(page):
    page.evaluate("new Promise(requestAnimationFrame)")
    return page.inner_text("#tip")


def downloaded(page, button):
    with page.expect_download() as download:
        page.click(button)
    return Path(download.value.path()).read_text("utf-8-sig")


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


@pytest.mark.parametrize("seed", [1, 2, 5, 8])
def test_the_download_assigns_as_pick_does_under_any_rules(page_of, seed):
    result = sampled_result(general_instance(7, seed))
    rows = list(csv.DictReader(io.StringIO(downloaded(page_of(result), "#csv"))))
    keys, expected = ["site", "role", "assigned_to"], rs.sites_frame(result.pick())
    assert sorted([row[key] for key in keys] for row in rows) == sorted(
        expected[keys].to_numpy().tolist()
    )


@pytest.mark.parametrize("end", [None, 4])
def test_the_downloaded_line_is_that_of_pick(page_of, end):
    result = sampled_result(town(end=end))
    ours, theirs = (
        np.array(json.loads(text)["features"][0]["geometry"]["coordinates"])
        for text in (downloaded(page_of(result), "#geojson"), ring_geojson(result.pick()))
    )
    assert ours == pytest.approx(theirs, abs=1e-6)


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
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    start, box = depot(page), page.locator("#map").bounding_box()
    centre, touch = np.array([box["width"], box["height"]]) / 2, page.context.new_cdp_session(page)
    x, y = box["x"] + centre[0], box["y"] + centre[1]
    for kind, gap in ("touchStart", 100), ("touchMove", 75), ("touchMove", 50), ("touchEnd", 0):
        fingers = [{"x": x + side * gap, "y": y} for side in (-1, 1) if gap]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert depot(page) == pytest.approx((start + centre) / 2, abs=2)
    page.tap("#front", position={"x": 52, "y": 30})
    assert page.inner_text("#stop-count") == "1 of 9"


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
        page.click("#tiles")
        page.wait_for_selector("#tile-fault")
        greys = (Image.open(io.BytesIO(page.screenshot())).convert("L") for _ in range(20))
        assert any(grey.histogram()[102] > 100_000 for grey in greys)  # black under the veil
        assert page.is_visible("#credit")
    zoom, (lon, lat) = int(asked[0].split("/")[3]), run.instance.coordinates[0]
    x, y = (lon + 180) / 360, (1 - np.log(np.tan(np.radians(45 + lat / 2))) / np.pi) / 2
    assert any(url.endswith(f"/{zoom}/{int(x * 2**zoom)}/{int(y * 2**zoom)}.png") for url in asked)
