"""How fast files of places and costs are read."""

import json
import logging
import struct
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.common import report
from ringstar_cli.inputs.formats.tsplib.library import parse
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.inputs.tables.numbers import NumberStream
from ringstar_cli.workflows.load import load

Place = tuple[str, float, float, int]  # name, longitude, latitude, weight

PLACES = 200_000
_SQUARE = ((0, 0), (1e-4, 0), (1e-4, 1e-4), (0, 1e-4), (0, 0))


def _text(start: str, row: str, end: str = "") -> Callable[[Path, list[Place]], object]:
    return lambda path, places: path.write_text(
        start + "".join(row.format(*place) + "\n" for place in places) + end
    )


def _geojson(path: Path, places: list[Place]) -> None:
    def geometry(x: float, y: float) -> dict[str, object]:
        if path.stem == "points":
            return {"type": "Point", "coordinates": [x, y]}
        ring = [[round(x + east, 6), round(y + north, 6)] for east, north in _SQUARE]
        return {"type": "Polygon", "coordinates": [ring]}

    features = [
        {"type": "Feature", "geometry": geometry(x, y), "properties": {"name": name, "weight": w}}
        for name, x, y, w in places
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def _gdal(path: Path, places: list[Place]) -> None:
    from pyogrio import raw

    shapes = np.array([struct.pack("<BIdd", 1, 1, x, y) for _, x, y, _ in places], object)
    fields = [np.array([p[0] for p in places], object), np.array([p[3] for p in places])]
    raw.write(str(path), shapes, fields, ["name", "weight"], geometry_type="Point", crs="EPSG:4258")


def _xlsx(path: Path, places: list[Place]) -> None:
    import openpyxl  # type: ignore[import-untyped]

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [("name", "lon", "lat", "weight"), *places]:
        sheet.append(row)
    book.save(path)


_MARK = "<Placemark><name>{0}</name><Point><coordinates>{1},{2}</coordinates></Point></Placemark>"
_WRITERS: dict[str, Callable[[Path, list[Place]], object]] = {
    "sheet.csv": _text("name,lon,lat,weight\n", "{0},{1},{2},{3}"),
    "wkt.csv": _text("name,wkt,weight\n", "{0},POINT ({1} {2}),{3}"),
    "angles.csv": _text("name,lon,lat\n", "{0},7°{3}'5.5\"E,43°{3}'1.5\"N"),
    "sheet.xlsx": _xlsx,
    "points.geojson": _geojson,
    "polygons.geojson": _geojson,
    "points.kml": _text("<kml><Document>", _MARK, "</Document></kml>"),
    "points.gpx": _text("<gpx>", '<wpt lon="{1}" lat="{2}"><name>{0}</name></wpt>', "</gpx>"),
    "points.shp": _gdal,
    "points.gpkg": _gdal,
}


def _seconds(action: Callable[..., object], *arguments: object) -> float:
    start = time.process_time()
    action(*arguments)
    return time.process_time() - start


def _places(count: int) -> list[Place]:
    points = (np.random.default_rng(0).random((count, 2)) / 10 + (7.4, 43.7)).round(6).tolist()
    return [(f"home {at}", x, y, 1 + at % 9) for at, (x, y) in enumerate(points)]


def _reading_seconds(name: str, count: int) -> float:
    with TemporaryDirectory() as folder:
        stops, path = Path(folder, "stops.csv"), Path(folder, name)
        stops.write_text("name,lon,lat\nS,7.45,43.75\n")
        _WRITERS[name](path, _places(count))
        return _seconds(load, stops, ReadOptions(demand=path))


def reading(_: object) -> None:
    """processor time to read 200,000 places, and its ratio to that for 20,000"""
    logging.disable(logging.WARNING)
    for name in _WRITERS:
        _reading_seconds(name, 10)  # imports
        small = float(np.median([_reading_seconds(name, PLACES // 10) for _ in range(3)]))
        large = _reading_seconds(name, PLACES)
        is_met = large < 5 and large <= 12 * small
        report(name, f"{large:.1f} s, {large / small:.1f} times", "under 5 s, 12 times", is_met)
    logging.disable(logging.NOTSET)


def costs(_: object) -> None:
    """processor time to read a list of walks, and a TSPLIB matrix with and without tsplib95"""
    with TemporaryDirectory() as folder:
        stops, homes, walks = (Path(folder, f"{name}.csv") for name in ("stops", "homes", "walks"))
        stops.write_text("name,lon,lat\n" + "".join(f"S{at},7.45,43.75\n" for at in range(2000)))
        _WRITERS["sheet.csv"](homes, _places(PLACES))
        rows = (f"home {at // 10},S{at % 2000},{at % 977}.5\n" for at in range(10 * PLACES))
        walks.write_text("from,to,seconds\n" + "".join(rows))
        seconds = _seconds(load, stops, ReadOptions(demand=homes, assignment_matrix=walks))
    report("200,000 places and 2 million walks", f"{seconds:.1f} s")
    weights = np.random.default_rng(0).integers(10_000, size=(2000, 2000)).tolist()
    text = "\n".join(" ".join(map(str, row)) for row in weights)
    readers: dict[str, Callable[[], object]] = {
        "tsplib95, unchecked": lambda: parse(f"EDGE_WEIGHT_SECTION\n{text}"),
        "ours, checked": NumberStream(text, Path()).costs,
    }
    for name, reader in readers.items():
        seconds = _seconds(reader)
        tracemalloc.start()
        reader()
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        report(f"2,000 × 2,000 weights: {name}", f"{seconds:.1f} s, {peak:.0f} MB")
