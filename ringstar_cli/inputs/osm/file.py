"""An OpenStreetMap file, and the things in it that have some tags."""

import bz2
import gzip
import re
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import groupby
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from ringstar_cli.errors import InputError
from ringstar_cli.extras import require_extra
from ringstar_cli.inputs.geometry.shapes import Point
from ringstar_cli.inputs.tables.text import is_file, stem_of

Tags = dict[str, str]
Line = list[Point]

_START = 4096  # bytes that tell the format
_PBF = re.compile(rb"\0\0..\x0a\x09OSMHeader", re.DOTALL)
_XML = re.compile(rb"(\xef\xbb\xbf)?\s*(<[?!].*)?<osm[\s>]", re.DOTALL)
_PACKINGS: dict[str, Any] = {"osm": open, "osm.gz": gzip.open, "osm.bz2": bz2.open}


class Element(NamedTuple):
    """A node is a line of one point. A way that the extract's edge cuts has several, or none."""

    id: str  # a node's number; a way's after a "w", and a relation's after an "r"
    tags: Tags
    lines: list[Line]  # those of a multipolygon are its closed rings

    @property
    def rings(self) -> list[Line]:
        """The lines that enclose an area."""
        return [line for line in self.lines if len(line) > 3 and line[0] == line[-1]]


@dataclass(frozen=True)
class Elements:
    """What a file holds under some keys."""

    nodes: list[Element] = field(default_factory=list)
    ways: list[Element] = field(default_factory=list)
    multipolygons: list[Element] = field(default_factory=list)
    groups: list[tuple[Tags, list[str]]] = field(default_factory=list)  # other relations' members


@dataclass(frozen=True)
class OsmFile:
    """A file, and its format as osmium and OSRM call it."""

    path: Path
    format: str

    @property
    def name(self) -> str:
        """The name that the file gives an instance."""
        return stem_of(self.path).removesuffix(".osm") or "map"

    @contextmanager
    def opened(self) -> Iterator[Any]:
        """The file for osmium, whose complaints become ours."""
        if sys.version_info < (3, 12):
            raise InputError(f"Reading {self.path} needs Python 3.12 or later.")
        require_extra("streets", f"Reading {self.path}")
        import osmium

        try:
            yield osmium.io.File(self.path.resolve(), self.format)
        except InputError:
            raise
        except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
            raise no_extract(self.path, error) from None

    def elements(self, *keys: str) -> Elements:
        """All that has one of these keys. The ways come in a later pass, so any order will do."""
        with self.opened() as file:
            import osmium

            locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
            locations.ignore_errors()

            def scan(kinds: Any, *filters: Any) -> Any:
                found = osmium.FileProcessor(file, kinds).with_filter(locations)
                for each in filters:
                    found = found.with_filter(each)
                return found

            found, has_key = Elements(), osmium.filter.KeyFilter(*keys)
            outlined: list[tuple[str, Tags, list[int]]] = []
            for each in scan(osmium.osm.NODE | osmium.osm.RELATION, has_key):
                if each.is_node():
                    if each.location.valid():
                        point = each.lon, each.lat
                        found.nodes.append(Element(str(each.id), dict(each.tags), [[point]]))
                elif each.tags.get("type") == "multipolygon":
                    ways = [member.ref for member in each.members if member.type == "w"]
                    outlined.append((f"r{each.id}", dict(each.tags), ways))
                else:
                    members = [f"{it.type}{it.ref}".removeprefix("n") for it in each.members]
                    found.groups.append((dict(each.tags), members))
            for way in scan(osmium.osm.WAY, has_key):
                found.ways.append(Element(f"w{way.id}", dict(way.tags), _lines(way)))
            if wanted := {way for *_, ways in outlined for way in ways if way > 0}:
                is_member = osmium.filter.IdFilter(wanted)
                parts = {way.id: _lines(way) for way in scan(osmium.osm.WAY, is_member)}
                for name, tags, ways in outlined:
                    lines = (line for way in ways for line in parts.get(way, []))
                    found.multipolygons.append(Element(name, tags, _closed(lines)))
        return found


def osm_file(source: object) -> OsmFile | None:
    """The extract that something names, if it names one. Only the content counts."""
    if not isinstance(source, str | PathLike) or not is_file(path := Path(source)):
        return None
    for format, unpacking in _PACKINGS.items():
        with suppress(OSError, EOFError, zlib.error), unpacking(path, "rb") as file:
            start = file.read(_START)
            if format == "osm" and _PBF.match(start):
                return OsmFile(path, "osm.pbf")
            if _XML.match(start):
                return OsmFile(path, format)
    return None


def no_extract(path: Path, cause: object) -> InputError:
    """The error for a file that should have been an extract."""
    return InputError(f"{path} cannot be read as an OpenStreetMap .osm.pbf or .osm file: {cause}.")


def _lines(way: Any) -> list[Line]:
    """A clipped extract lacks some of a way's nodes."""
    import osmium

    with suppress(osmium.InvalidLocationError):
        return [line] if len(line := [(node.lon, node.lat) for node in way.nodes]) > 1 else []
    if any(node.ref < 0 for node in way.nodes):
        raise ValueError(
            "it has negative ids, as editors give to new nodes, and OSRM takes none. Run "
            "`osmium renumber` on it"
        )
    stretches = groupby(way.nodes, lambda node: node.location.valid())
    lines = [[(node.lon, node.lat) for node in nodes] for is_known, nodes in stretches if is_known]
    return [line for line in lines if len(line) > 1]


def _closed(lines: Iterable[Line]) -> list[Line]:
    """The rings that lines make when they are joined end to end."""
    rings, loose = [], list(lines)
    while loose:
        ring = loose.pop()
        while ring[0] != ring[-1]:
            onward = next((line for line in loose if ring[-1] in (line[0], line[-1])), None)
            if onward is None:
                break
            loose.remove(onward)
            ring = ring + (onward[1:] if onward[0] == ring[-1] else onward[-2::-1])
        else:
            rings.append(ring)
    return rings
