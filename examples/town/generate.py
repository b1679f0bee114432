"""Writes the invented town in this folder. It needs the extra `streets`.

The streets are a bent grid that a river cuts in two, with two bridges for cars and two for people,
a park, one-way streets in the centre, and turning circles at the dead ends. The town lies on open
water, so no real map agrees.
"""

from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np
import osmium
from osmium.osm.mutable import Node, Way
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

COLUMNS, ROWS, BLOCK_METRES = 29, 21, 110
RIVER, BRIDGES, FOOTBRIDGES = 8, (8, 20), (3, 14, 25)  # above this row; at these columns
CENTRE = (14, 12)
FIRST_WORDS = ("Alder", "Birch", "Chapel", "Ferry", "Heron", "Kiln", "Linden", "Mill", "Orchard")
SECOND_WORDS = ("Close", "Corner", "Cross", "Gate", "Green", "Lane", "Row")
HOMES = 1500
# In blocks: from the middle of a street to a stop's pole, and from that of a house to its corners.
KERB = 0.05
HOUSE = 0.04 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])

Corner = tuple[int, int]
Street = tuple[Corner, Corner, dict[str, str]]
Stops = dict[str, np.ndarray]
Home = tuple[np.ndarray, int]  # where, and how many people


def degrees(column: float, row: float) -> tuple[float, float]:
    """The longitude and latitude of a point of the grid."""
    row += 0.7 * np.clip(row - RIVER, 0, 1)
    east = column + 0.9 * np.sin(row / 3.5) + 0.25 * np.sin(column * 1.3)
    north = row + 1.1 * np.sin(column / 4.2) + 0.2 * np.sin(row * 1.7 + column / 3)
    return 5.33 + east * BLOCK_METRES / 67_400, 52.72 + north * BLOCK_METRES / 111_200


def remoteness(column: float, row: float) -> float:
    """0 in the middle of the town, and 1 at its edge."""
    across, up = 2 * column / (COLUMNS - 1) - 1, 2 * row / (ROWS - 1) - 1
    return float(np.hypot(across, up) / (1.02 + 0.1 * np.sin(5 * np.arctan2(up, across))))


def tags_of(start: Corner, end: Corner, rng: np.random.Generator) -> dict[str, str] | None:
    """What joins two neighbouring corners, if anything."""
    (column, row), is_level = start, start[1] == end[1]
    if row == RIVER and not is_level:
        kind = "secondary" if column in BRIDGES else "footway"
        return {"highway": kind, "bridge": "yes"} if column in BRIDGES + FOOTBRIDGES else None
    if row in (4, 12, 17) if is_level else column in BRIDGES:
        return {"highway": "secondary", "maxspeed": "40"}
    if 21 <= column <= 23 and 13 <= row <= 15:
        return {"highway": "footway"}
    if abs(column - CENTRE[0]) <= 3 and abs(row - CENTRE[1]) <= 2:
        return {"highway": "residential", "oneway": ("yes", "-1")[start[is_level] % 2]}
    chance = rng.random() - 0.2 * remoteness(*start)
    return None if chance < 0.06 else {"highway": "footway" if chance < 0.12 else "residential"}


def joined(streets: list[Street]) -> list[Street]:
    """Those that hang together with the centre."""
    numbers = np.array([[c * ROWS + r for c, r in street[:2]] for street in streets])
    graph = coo_array((np.ones(len(streets)), tuple(numbers.T)), (COLUMNS * ROWS,) * 2)
    _, parts = connected_components(graph, directed=False)
    centre = parts[CENTRE[0] * ROWS + CENTRE[1]]
    return [street for street, at in zip(streets, numbers, strict=True) if parts[at[0]] == centre]


def write_map(streets: list[Street], stops: Stops, homes: list[Home], path: Path) -> None:
    """Each street gets points between its corners, so that it bends."""
    ids: dict[tuple[float, ...], int] = {}

    def numbers(points: np.ndarray) -> list[int]:
        return [ids.setdefault(tuple(point), len(ids) + 1) for point in points]

    ways = [(numbers(np.linspace(start, end, 5)), tags) for start, end, tags in streets]
    ways += [(numbers(point + HOUSE), house_tags(people)) for point, people in homes]
    signs = {
        numbers([pole])[0]: {"highway": "bus_stop", "name": name}
        for name, point in stops.items()
        for pole in poles(point, streets)
    }
    signs |= {end: {"highway": "turning_circle"} for end in numbers(dead_ends(streets))}
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for point, number in ids.items():
            writer.add_node(Node(id=number, location=degrees(*point), tags=signs.get(number, {})))
        for number, (nodes, tags) in enumerate(ways, 1):
            writer.add_way(Way(id=number, nodes=nodes, tags=tags))


def dead_ends(streets: list[Street]) -> np.ndarray:
    """The corners that only one road leads to. A bus needs room to turn there."""
    roads = [street for street in streets if street[2]["highway"] != "footway"]
    roads_at = Counter(corner for road in roads for corner in road[:2])
    return np.array([corner for corner, count in roads_at.items() if count == 1])


def poles(stop: np.ndarray, streets: list[Street]) -> list[np.ndarray]:
    """One on the right of each direction in which the stop's street is driven."""
    start, end, tags = next(it for it in streets if np.allclose(np.mean(it[:2], axis=0), stop))
    east, north = np.subtract(end, start)
    directions = {"yes": [1], "-1": [-1]}.get(tags.get("oneway"), [1, -1])
    return [stop + sign * KERB * np.array([north, -east]) for sign in directions]


def house_tags(people: int) -> dict[str, str]:
    """A storey for every two people."""
    storeys = (people + 1) // 2
    return {"building": "house" if storeys < 3 else "apartments", "building:levels": str(storeys)}


def placed_stops(roads: list[Street], rng: np.random.Generator) -> Stops:
    """The station, and then each stop as far as can be from the earlier ones."""
    names = rng.permutation([" ".join(words) for words in product(FIRST_WORDS, SECOND_WORDS)])
    middles = np.array([np.mean(road[:2], axis=0) for road in roads])
    chosen = [np.add(CENTRE, (0.5, 0))]
    for _ in names:
        apart = np.linalg.norm(middles[:, None] - np.array(chosen), axis=2).min(axis=1)
        chosen.append(middles[apart.argmax()])
    return dict(zip(["Station", *map(str, names)], chosen, strict=True))


def placed_homes(roads: list[Street], rng: np.random.Generator) -> list[Home]:
    """Houses beside the roads, with more people towards the centre."""
    homes = []
    for road in rng.integers(len(roads), size=HOMES):
        start, end = np.array(roads[road][:2])
        aside = (end - start)[::-1] * rng.choice([-1, 1]) * rng.uniform(0.1, 0.22)
        point = start + (end - start) * rng.uniform(0.15, 0.85) + aside
        homes.append((point, 1 + rng.poisson(1 + 6 * max(0, 0.7 - remoteness(*point)))))
    return homes


def main() -> None:
    """Write the three files."""
    rng, folder = np.random.default_rng(1), Path(__file__).parent
    corners = [each for each in product(range(COLUMNS), range(ROWS)) if remoteness(*each) <= 1]
    pairs = [
        ((c, r), end) for c, r in corners for end in ((c + 1, r), (c, r + 1)) if end in corners
    ]
    streets = joined([(*pair, tags) for pair in pairs if (tags := tags_of(*pair, rng))])
    roads = joined([street for street in streets if street[2]["highway"] != "footway"])
    roads = [road for road in roads if "bridge" not in road[2]]
    stops, homes = placed_stops(roads, rng), placed_homes(roads, rng)
    write_map(streets, stops, homes, folder / "town.osm.pbf")
    stop_rows = ["{0},{2:.6f},{1:.6f}".format(name, *degrees(*at)) for name, at in stops.items()]
    home_rows = ["{2:.5f},{1:.5f},{0}".format(people, *degrees(*at)) for at, people in homes]
    (folder / "stops.csv").write_text("\n".join(["name,lat,lon", *stop_rows, ""]))
    (folder / "homes.csv").write_text("\n".join(["lat,lon,people", *home_rows, ""]))


if __name__ == "__main__":
    main()
