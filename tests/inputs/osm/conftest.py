import pytest

from tests.maps import Map


@pytest.fixture
def town():
    """A map with one street, from west to east."""
    pytest.importorskip("osmium")
    town = Map()
    town.way([(x, 0) for x in range(0, 2001, 100)], highway="residential", name="High Street")
    return town
