import numpy as np
import pytest

from ringstar_cli import InputError
from ringstar_cli.inputs.load import read_instance
from ringstar_cli.inputs.options import ReadOptions
from tests.maps import box
from tests.routing.grid import metres


def proposed(town, spacing=250):
    town.way(box(0, 10, 10, 10), building="house")
    instance, _ = read_instance(town.write(), ReadOptions(propose_stops=spacing), "town")
    return dict(zip(instance.labels, metres(instance.coordinates), strict=True))


def test_a_street_in_short_ways_gets_evenly_spaced_stops(town):
    for y in range(0, 1000, 50):
        town.way([(0, 100 + y), (0, 150 + y)][:: (-1) ** (y // 50)], highway="tertiary", ref="B1")
    stops = proposed(town)
    assert list(stops) == [f"High Street ({n})" for n in range(1, 9)] + [
        f"B1 ({n})" for n in range(1, 5)
    ]
    gaps = np.linalg.norm(np.diff(list(stops.values())[8:], axis=0), axis=1)
    assert gaps == pytest.approx(250, abs=10)


def test_none_is_put_beside_a_mapped_stop(town):
    town.node((550, 5), highway="bus_stop", name="Mill")
    east = [round(x, -1) for x, _ in proposed(town, 400).values()]
    assert east == [550, 200, 1000, 1400, 1800]


def test_none_is_put_on_a_junction(town):
    town.way([(1000, -100), (1000, 0), (1000, 100)], highway="footway")
    town.way([(1000, 0), (1000, 90)], highway="service")
    [(x, _)] = proposed(town, 2000).values()
    assert abs(x - 1000) == pytest.approx(20, abs=1)


@pytest.mark.parametrize("spacing", [0, -250, 0.25, float("nan"), "wide"])
def test_the_spacing_is_in_metres(town, spacing):
    with pytest.raises(InputError, match="takes metres"):
        proposed(town, spacing)


def test_a_map_without_stops_names_the_remedy(town):
    with pytest.raises(InputError, match=r"no bus stop.*propose_stops=250"):
        proposed(town, None)
