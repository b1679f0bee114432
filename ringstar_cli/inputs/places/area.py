"""The area to plan for: a circle, or the polygons of a file."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, option, quoted
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.formats.recognise import read_file
from ringstar_cli.inputs.geometry.crs import to_degrees
from ringstar_cli.inputs.geometry.polygons import Marks, Polygon, within
from ringstar_cli.inputs.geometry.shapes import Shape, ShapeError, polygons_of
from ringstar_cli.inputs.geometry.wkt import looks_like_wkt, wkt_shape
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.inputs.tables.grid import DEGREES, PLANAR, UNSTATED, Grid
from ringstar_cli.inputs.tables.text import is_file, read_bytes, suffix_of
from ringstar_cli.problem.metrics import METRICS, Floats

_NUMBER = r"\s*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))\s*"
_CIRCLE = re.compile(f"{_NUMBER},{_NUMBER},{_NUMBER}(?:km)?\\s*", re.IGNORECASE)
_RANGES = (180, 90)


@dataclass(frozen=True)
class Circle:
    """On the globe."""

    centre: Floats  # longitude, latitude
    kilometres: float

    def holds(self, points: Floats, geographic: bool) -> Marks:
        """Which points lie within it."""
        if not geographic:
            raise InputError(
                f"{option('area')} as LAT,LON,KM needs latitudes and longitudes. Name the system "
                f"of x and y with {option('crs')}, or give a polygon in the same coordinates."
            )
        return METRICS["great_circle"](points, self.centre) <= self.kilometres


@dataclass(frozen=True)
class Outline:
    """Polygons in some coordinate system. Beside planar points, they are taken as they are."""

    path: Path
    polygons: list[Polygon]
    system: str | None  # None for degrees

    def holds(self, points: Floats, geographic: bool) -> Marks:
        """Which points lie within any of them."""
        return within(points, self._in_degrees() if geographic else self.polygons)

    def _in_degrees(self) -> list[Polygon]:
        rings, where = [ring for each in self.polygons for ring in each], str(self.path)
        corners = np.concatenate(rings)
        if self.system is not None:
            corners = to_degrees(corners, self.system, where, lambda _: where)
        if np.any(np.abs(corners) > _RANGES):
            raise InputError(
                f"{where} is not in degrees, and states no coordinate system. Name it with "
                f"{option('crs')}."
            )
        converted = iter(np.split(corners, np.cumsum([len(ring) for ring in rings])))
        return [[next(converted) for _ in each] for each in self.polygons]


Area = Circle | Outline


def area_of(options: ReadOptions) -> Area | None:
    """The area that the options name. From Python it may be three numbers, too."""
    given = options.area
    if given is None:
        return None
    if isinstance(given, tuple | list):
        given = ",".join(map(str, given))
    if not isinstance(given, str | os.PathLike) or "\0" in str(given) or not str(given).strip():
        raise _neither(given)
    if found := _CIRCLE.fullmatch(str(given)):
        latitude, longitude, kilometres = map(float, found.groups())
        if abs(latitude) > 90 or abs(longitude) > 180 or kilometres <= 0:
            raise _neither(given)
        return Circle(np.array([longitude, latitude]), kilometres)
    if re.fullmatch(r"[-+0-9.,; ]+", str(given)) and not is_file(Path(given)):
        raise _neither(given)
    return _outline(Path(given), options)


def _neither(given: object) -> InputError:
    return InputError(
        f"{option('area')} takes a file of polygons, or a latitude, a longitude and a radius in "
        f"kilometres, such as 43.73,7.42,1.5; not {quoted(given)}."
    )


def _outline(path: Path, options: ReadOptions) -> Outline:
    data = b"" if path.is_dir() else read_bytes(path)
    own = replace(options, sheet=None, layer=None)
    try:
        shapes, system = _shapes(File(path, data, own, lambda _: True, chooser=""))
        polygons: list[Polygon] = [
            [np.array(ring) for ring in rings] for shape in shapes for rings in polygons_of(shape)
        ]
    except ShapeError as error:
        raise InputError(f"{path}: {error}.") from None
    if not polygons:
        raise InputError(f"{path} holds no polygon, so it is no {option('area')}.")
    if system in (DEGREES, UNSTATED):
        fits = all(np.all(np.abs(ring) <= _RANGES) for each in polygons for ring in each)
        is_named = options.crs is not None and str(options.crs).casefold() != PLANAR
        return Outline(path, polygons, str(options.crs) if is_named and not fits else None)
    return Outline(path, polygons, system)


def _shapes(file: File) -> tuple[list[Shape], str]:
    """A file's shapes, and their coordinate system."""
    if suffix_of(file.path) == ".poly":
        return list(_poly_shapes(file)), DEGREES
    if looks_like_wkt(file.data[:200].decode("utf-8-sig", "replace").strip()):
        texts = re.split(r"\n(?=[A-Za-z])", file.text.strip())
    elif not isinstance(grid := read_file(file), Grid):
        return [], UNSTATED
    elif grid.shapes is not None:
        return list(grid.shapes()), grid.crs or UNSTATED
    else:
        texts = [str(cell) for row in grid.rows() for cell in row.cells]
    found = [wkt_shape(text.strip()) for text in texts if looks_like_wkt(text)]
    return [shape for shape, _ in found], next((system for _, system in found if system), UNSTATED)


def _poly_shapes(file: File) -> Iterator[Shape]:
    """Osmosis's format: a title, then named rings that each end with END; `!` marks a hole."""
    polygons: list[list[Any]] = []
    for section in re.split(r"(?m)^\s*END\s*$", file.text.partition("\n")[2]):
        name, _, corners = section.strip().partition("\n")
        ring = [line.split() for line in corners.splitlines() if line.strip()]
        if name.startswith("!") and polygons:
            polygons[-1].append(ring)
        elif name:
            polygons.append([ring])
    return (("POLYGON", rings) for rings in polygons)
