"""The roads of an extract, for telling which one a point is beside."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ringstar_cli.inputs.geometry.polygons import metres_a_degree
from ringstar_cli.inputs.osm.file import Element, Tags
from ringstar_cli.problem.metrics import Floats

_ROADS = (
    *("motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential"),
    *("living_street", "service", "road", "busway", "bus_guideway"),
)
_PIECE_METRES = 20  # a longer stretch is cut, so that the middle of a piece stands for it
_PIECES_TRIED = 8


class Beside(NamedTuple):
    """Where some points lie."""

    streets: list[str]  # the name of the nearest road, or nothing
    offsets: Floats  # from that road to the point, in metres east and north


def is_road(tags: Tags) -> bool:
    """Whether a way is for vehicles, and in the open."""
    kind = tags.get("highway", "").removesuffix("_link")
    return kind in _ROADS and tags.get("tunnel", "no") in ("no", "building_passage")


def street_name(tags: Tags) -> str:
    """A road's name, or else its number, or nothing."""
    return " ".join((tags.get("name") or tags.get("ref", "")).split())


def beside(roads: Sequence[Element], points: Floats) -> Beside:
    """The nearest road of each point."""
    from scipy.spatial import KDTree

    lines = [(line, road) for road in roads for line in road.lines]
    if not lines or not len(points):
        return Beside([""] * len(points), np.full(points.shape, np.inf))
    scale = metres_a_degree(points[:, 1].mean())
    starts = scale * np.array([point for line, _ in lines for point in line[:-1]])
    steps = scale * np.array([point for line, _ in lines for point in line[1:]]) - starts
    owners = np.repeat(np.arange(len(lines)), [len(line) - 1 for line, _ in lines])
    counts = 1 + (np.linalg.norm(steps, axis=1) // _PIECE_METRES).astype(int)
    pieces = np.repeat(np.arange(len(starts)), counts)
    ranks = np.arange(len(pieces)) - np.searchsorted(pieces, pieces)
    middles = starts[pieces] + steps[pieces] * ((ranks + 0.5) / counts[pieces])[:, None]
    tried = list(range(1, min(_PIECES_TRIED, len(pieces)) + 1))
    near = pieces[KDTree(middles).query(scale * points, tried)[1]]
    out, step = (scale * points)[:, None] - starts[near], steps[near]
    along = (out * step).sum(axis=2) / np.maximum((step**2).sum(axis=2), np.finfo(float).eps)
    offsets = out - step * along.clip(0, 1)[..., None]
    best = np.arange(len(points)), np.linalg.norm(offsets, axis=2).argmin(axis=1)
    return Beside([street_name(lines[at][1].tags) for at in owners[near[best]]], offsets[best])


def named_after(streets: Sequence[str], taken: Iterable[str]) -> tuple[str, ...]:
    """Labels for stops on some streets: `Quay`, `Mill Lane (1)`, `Mill Lane (2)`. None is taken."""
    streets = [street or "Unnamed street" for street in streets]
    folded, labels = {name.casefold() for name in taken}, []
    totals, counts = Counter(streets), Counter[str]()
    for street in streets:
        label = street if totals[street] == 1 else ""
        while not label or label.casefold() in folded:
            counts[street] += 1
            label = f"{street} ({counts[street]})"
        folded.add(label.casefold())
        labels.append(label)
    return tuple(labels)
