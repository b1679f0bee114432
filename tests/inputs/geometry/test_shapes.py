"""The point that stands for a shape, against shapely."""

import numpy as np
import pytest
import shapely
import shapely.affinity
from hypothesis import given, settings
from hypothesis import strategies as st

from ringstar_cli.inputs.geometry.shapes import LineError, ShapeError, point_of
from ringstar_cli.inputs.geometry.wkb import wkb_shape
from ringstar_cli.inputs.geometry.wkt import wkt_point
from tests.inputs.samples import geojson, kml, load

COURTYARD = shapely.box(10, 50, 10.4, 50.4) - shapely.box(10.1, 50.1, 10.3, 50.3)


@settings(max_examples=100)
@given(st.sets(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=1), st.floats(0, 90))
def test_the_point_lies_within_any_polygon(cells, turn):
    shape = shapely.union_all([shapely.box(x, y, x + 1, y + 1) for x, y in sorted(cells)])
    shape = shapely.affinity.rotate(shape, round(turn, 1))
    points = [point_of(wkb_shape(shapely.to_wkb(shape, byte_order=order))) for order in (0, 1)]
    points.append(wkt_point(shapely.to_wkt(shapely.force_3d(shape), rounding_precision=-1))[0])
    assert all(shape.contains(shapely.Point(point)) for point in points)


def test_a_courtyard_in_geojson_and_kml():
    rings = [" ".join(f"{x},{y}" for x, y in ring.coords) for ring in shapely.get_rings(COURTYARD)]
    mark = "".join(f"<LinearRing><coordinates>{ring}</coordinates></LinearRing>" for ring in rings)
    for instance in (
        load("a.geojson", geojson([COURTYARD.__geo_interface__] * 4)),
        load("a.kml", kml(f"<Placemark><Polygon>{mark}</Polygon></Placemark>")),
    ):
        assert COURTYARD.contains(shapely.Point(instance.coordinates[0]))


@pytest.mark.parametrize(
    "text",
    [
        "point(1 2)",
        "POINT ZM (1 2 3 4)",
        "MULTIPOINT ((0 0), (1 2), (3 3))",
        "MULTIPOINT (1 2)",
        "GEOMETRYCOLLECTION (LINESTRING (0 0, 5 5), POINT (1e0 +2))",
        "SRID=0;POLYGON((0 0,2 0,2 4,0 4,0 0))",
    ],
)
def test_well_known_text(text):
    assert wkt_point(text) == ((1, 2), None)


@pytest.mark.parametrize(
    "text",
    [
        "POINT EMPTY",
        "POINT (1)",
        "POINT (1 nan)",
        "POLYGON ((0 0, 1 1",
        "POINT (1 2))",
        "POINT " + "(" * 9999,
    ],
)
def test_damaged_text(text):
    with pytest.raises(ShapeError):
        wkt_point(text)


def test_a_line_is_no_place():
    with pytest.raises(LineError):
        point_of(wkb_shape(shapely.MultiLineString([np.eye(2), np.eye(2) + 1]).wkb))
