"""Reading the page in Chromium."""

import json
from pathlib import Path

import numpy as np

PHONE = {"viewport": {"width": 390, "height": 800}, "is_mobile": True, "has_touch": True}
DESK = {"viewport": {"width": 1280, "height": 800}}
RING, DEPOT, PINNED = (0x16, 0x32, 0x4F), (0xD5, 0x5E, 0x00), (0xDF, 0xA5, 0xD0)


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
    return download.value.suggested_filename, Path(download.value.path()).read_bytes().decode()
