"""Choosing and finding on the page, in Chromium."""

import numpy as np

from tests.pages import PHONE, amount, pixels_of, tip

MARK = (0xFF, 0xD4, 0x00)


def test_pointing_at_the_chart_only_previews_and_a_click_chooses(result, page_of):
    page, corner = page_of(result), {"x": 52, "y": 30}
    page.hover("#front", position=corner)
    page.hover("#map")
    assert amount(page, "ring-cost") == result.pick().ring_cost
    page.click("#front", position=corner, click_count=2)
    page.hover("#front")
    assert amount(page, "ring-cost") == result.ring(0).ring_cost


def test_a_swipe_over_the_chart_keeps_the_ring(result, page_of):
    page = page_of(result, **PHONE)
    page.locator("#front").scroll_into_view_if_needed()
    box, touch = page.locator("#front").bounding_box(), page.context.new_cdp_session(page)
    for kind, along in ("touchStart", 60), ("touchMove", 120), ("touchMove", 300), ("touchEnd", 0):
        fingers = [{"x": box["x"] + along, "y": box["y"] + 40}] if along else []
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert amount(page, "ring-cost") == result.pick().ring_cost


def test_the_stops_open_in_sight_and_keys_scroll_without_choosing(result, page_of):
    page = page_of(result, viewport={"width": 1280, "height": 600})
    page.click("#stop-list summary")
    page.wait_for_function("stops.getBoundingClientRect().bottom <= innerHeight + 1")
    page.focus("#slider")
    page.keyboard.press("Home")
    page.wait_for_function("scrollY === 0")
    for key in "ArrowDown", "End":
        page.keyboard.press(key)
    page.wait_for_function("scrollY > 40")
    assert amount(page, "ring-cost") == result.pick().ring_cost


def test_a_limit_gives_the_ring_of_pick_and_the_buttons_its_neighbours(result, page_of):
    page, costs = page_of(result), result.to_frame()["ring_cost"].tolist()
    page.fill("#limit", str(costs[3] - 0.1))
    assert amount(page, "ring-cost") == result.pick(max_ring=costs[3] - 0.1).ring_cost
    page.click("#next")
    assert (amount(page, "ring-cost"), page.input_value("#limit")) == (costs[3], "")
    page.click("#previous", click_count=2)
    assert amount(page, "ring-cost") == costs[1]


def test_the_address_keeps_the_ring_the_pin_and_the_walk(result, page_of):
    page = page_of(result)
    page.click("#pin")
    page.click("#next")
    page.fill("#reach", "3.5")
    before = page.inner_text("#figures")
    page.reload()
    page.wait_for_selector("body[data-drawn]")
    assert (page.inner_text("#figures"), page.input_value("#reach")) == (before, "3.5")
    page.evaluate("location.hash = 'ring=1e9&pin=loop&within=-1'")
    page.wait_for_selector("#figures:not(.compares)")
    assert amount(page, "ring-cost") == result.pick().ring_cost


def test_keys_alone_find_a_stop_or_place_and_mark_it(result, page_of):
    page, ring = page_of(result), result.pick()
    for text, answer in (
        ("lodz", "Łódź: "),
        ("place 7", f"Place 7: {ring.walks[6]:g} min to "),
        ("Island", "Island is left out"),
    ):
        page.fill("#find", text)
        page.keyboard.press("Enter")
        assert tip(page).startswith(answer)
    page.press("#stop-list summary", "Enter")
    for _ in range(2):
        page.keyboard.press("Tab")
    assert tip(page).startswith(f"{ring.stops[1]}: stop 2")
    marked, box = pixels_of(page, MARK).mean(axis=0), page.locator("#map").bounding_box()
    page.keyboard.press("Escape")
    page.mouse.move(*marked + np.array([box["x"] + 7, box["y"]]))  # on its disc, off its centre
    assert tip(page).startswith(f"{ring.stops[1]}: stop 2")
