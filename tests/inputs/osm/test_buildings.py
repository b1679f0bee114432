from pathlib import Path

import pytest

from ringstar_cli import InputError, load
from tests.maps import box
from tests.routing.grid import metres, write_sheet


def served(town, **options):
    return load(write_sheet(Path("stops.csv"), {"A": (0, 0)}), demand=town.write(), **options)


def weights_of(town):
    instance = served(town)
    return dict(zip(instance.place_labels, instance.weights, strict=True))


def test_a_home_weighs_its_floor_area(town):
    town.way(box(0, 10, 10, 10), building="house", addr__street="Quay", addr__housenumber="1")
    town.way(box(50, 10, 20, 10), building="apartments", building__levels="5", name="Tower")
    town.way(box(100, 10, 10, 10), building="yes", height="12.5 m", name="Tall")
    town.way(box(150, 10, 10, 10), building="yes", building__levels="many", name="Odd")
    town.node((200, 10), building="house", name="Point")
    expected = {"Quay 1": 100, "Tower": 1000, "Tall": 400, "Odd": 100, "Point": 100}
    assert weights_of(town) == pytest.approx(expected, rel=0.01)


def test_a_courtyard_is_neither_floor_nor_the_place(town):
    outer = box(0, 10, 40, 40)
    ways = town.way(outer[:3]), town.way(outer[:1:-1]), town.way(box(10, 20, 20, 20))
    town.relation("way", ways, type="multipolygon", building="residential")
    instance = served(town)
    assert instance.weights == pytest.approx([1200], rel=0.01)
    assert abs(metres(instance.place_positions)[0, 0] - 20) > 10


def test_nobody_lives_in_sheds_shops_and_works(town):
    others = [
        {"building": "garage"},
        {"building": "church"},
        {"building": "no"},
        {"building": "yes", "wall": "no"},
        {"building": "yes", "amenity": "school", "building__levels": "3"},
        {"building": "yes", "shop": "supermarket"},
        {"building": "yes", "man_made": "water_tower"},
    ]
    for at, tags in enumerate(others):
        town.way(box(20 * at, 10, 10, 10), **tags)
    town.way(box(0, 50, 3, 3), building="yes")
    town.way(box(20, 50, 10, 10), building="yes", shop="bakery", building__levels="3", name="Flats")
    town.way(box(0, 100, 100, 100), landuse="industrial")
    town.way(box(10, 110, 10, 10), building="yes")
    town.way(box(40, 110, 10, 10), building="house", name="Caretaker")
    assert list(weights_of(town)) == ["Flats", "Caretaker"]


def test_the_weights_can_be_switched_off(town):
    town.way(box(0, 10, 10, 10), building="house")
    instance = served(town, weight_column="none")
    assert instance.weights is None and not instance.places.by_floor_area


def test_a_map_without_homes_asks_for_a_demand(town):
    with pytest.raises(InputError, match=r"no building where people may live.*demand="):
        served(town)
