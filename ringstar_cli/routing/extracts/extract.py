"""An OpenStreetMap file to route on: its digest, its edge and its streets."""

import hashlib
import re
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ringstar_cli.errors import InputError, option
from ringstar_cli.extras import require_extra
from ringstar_cli.inputs.osm.file import OsmFile, no_extract, osm_file
from ringstar_cli.inputs.tables.text import missing_file
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.streets import FOOTPATH, MAIN_ROAD, STREET, Lines, StreetMap, lines_of
from ringstar_cli.routing.extracts.cache import cached_folder
from ringstar_cli.routing.osrm.service import Report
from ringstar_cli.storage.files import safe_name
from ringstar_cli.storage.streets import read_streets_npz, streets_to_npz

_HIGHWAYS = {
    MAIN_ROAD: "motorway trunk primary secondary tertiary",
    STREET: "residential unclassified living_street service road busway",
    FOOTPATH: "footway path steps pedestrian track cycleway bridleway",
}
_KIND_OF = {highway: kind for kind, listed in _HIGHWAYS.items() for highway in listed.split()}
_STREETS = "streets.npz"


@dataclass(frozen=True)
class Extract(OsmFile):
    """It is known by its content, so a copy shares the cache and an update does not."""

    digest: str
    bounds: Floats | None  # south-west and north-east, if the file declares them

    def cache_name(self, what: str, *decisive: object) -> str:
        """The name in the cache of something made from this extract."""
        digest = hashlib.sha256(repr((self.digest, decisive)).encode()).hexdigest()
        return f"{safe_name(what)}-{digest[:20]}"

    def streets(self, report: Report) -> StreetMap:
        """All its streets, to draw."""

        def fill(folder: Path) -> None:
            report(f"Reading the streets of {self.name}", None)
            (folder / _STREETS).write_bytes(streets_to_npz(_read_streets(self)))

        return read_streets_npz(cached_folder(self.cache_name("map"), fill, report) / _STREETS)


def open_extract(path: Path) -> Extract:
    """The extract in a file, whatever its name."""
    if not path.exists() and re.fullmatch(r"[\w.-]+:\d+(/.*)?", path.as_posix()):
        raise InputError(f"{path} is no file. For a server, write http://{path.as_posix()}.")
    if not path.exists():
        raise missing_file(path)
    if not path.is_file():
        raise no_extract(path, "it is no plain file")
    if (found := osm_file(path)) is None:
        raise no_extract(path, "it is of another kind" if path.stat().st_size else "it is empty")
    _check_installed()
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    return Extract(path, found.format, digest, _declared_bounds(found))


def _check_installed() -> None:
    otherwise = f"With the URL of an OSRM server, {option('streets')} works as it is."
    if sys.version_info < (3, 12):
        raise InputError(
            f"Routing on a file needs Python 3.12 or later, and this is 3.{sys.version_info[1]}. "
            f"With such a Python, run pip install '.[streets]' in ringstar's folder. {otherwise}"
        )
    try:
        require_extra("streets", "Routing on a file")
    except InputError as error:
        raise InputError(f"{error}\nOSRM has no package for Intel Macs. {otherwise}") from None


def _declared_bounds(extract: OsmFile) -> Floats | None:
    import osmium

    with extract.opened() as file, osmium.io.Reader(file, osmium.osm.NOTHING) as reader:
        box = reader.header().box()
    if not box.valid():
        return None
    return np.array([(corner.lon, corner.lat) for corner in (box.bottom_left, box.top_right)])


def _read_streets(extract: Extract) -> StreetMap:
    found = [
        (np.array(line), kind)
        for way in extract.elements("highway").ways
        if (kind := _KIND_OF.get(way.tags["highway"].removesuffix("_link"))) is not None
        for line in way.lines
    ]
    if not found:
        raise InputError(f"{extract.path} holds no streets: no highway with its nodes.")
    lines, kinds = zip(*found, strict=True)
    no_legs = np.zeros((0, 2), np.int32)
    return StreetMap(lines_of(lines), np.array(kinds, np.int8), no_legs, lines_of([]))


def streets_around(whole: StreetMap, points: Floats) -> StreetMap:
    """Those that touch the points' box, widened by half and by about two kilometres."""
    low, high, lines = points.min(axis=0), points.max(axis=0), whole.streets
    margin = (high - low) / 2 + 0.02
    is_inside = np.all((low - margin <= lines.points) & (lines.points <= high + margin), axis=1)
    is_kept, sizes = np.logical_or.reduceat(is_inside, lines.offsets[:-1]), np.diff(lines.offsets)
    kept = Lines(lines.points[np.repeat(is_kept, sizes)], np.append(0, np.cumsum(sizes[is_kept])))
    return StreetMap(kept, whole.kinds[is_kept], whole.legs, whole.paths)
