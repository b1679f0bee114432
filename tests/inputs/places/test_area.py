import json
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

from ringstar_cli import InputError, from_frame, load, solve
from ringstar_cli.inputs.geometry.polygons import within

POINTS = np.random.default_rng(1).random((60, 2)) / 50 + (10, 50)
FRAME = pd.DataFrame(
    {"name": [f"S{n}" for n in range(60)], "lon": POINTS[:, 0], "lat": POINTS[:, 1]}
)
HOLED = shapely.box(10, 50, 10.012, 50.02) - shapely.box(10.003, 50.005, 10.009, 50.015)
AREA = HOLED | shapely.box(10.015, 50, 10.02, 50.01)
INSIDE = tuple(FRAME.name[shapely.contains_xy(AREA, *POINTS.T)])


def poly_text():
    lines = ["town"]
    for polygon in AREA.geoms:
        for name, ring in (("1", polygon.exterior), *(("!2", hole) for hole in polygon.interiors)):
            lines += [name, *(f"  {x:E}\t{y:E}" for x, y in ring.coords), "END"]
    return "\n".join([*lines, "END"])


def test_points_within_a_ragged_polygon_are_those_that_shapely_finds():
    rng = np.random.default_rng(2)
    shape = shapely.union_all(shapely.buffer(shapely.points(rng.random((60, 2))), 0.07))
    polygons = [[np.array(r.coords) for r in (p.exterior, *p.interiors)] for p in shape.geoms]
    points = rng.random((2000, 2))
    assert np.array_equal(within(points, polygons), shapely.contains_xy(shape, *points.T))


@pytest.mark.parametrize("name", ["a.geojson", "a.kml", "a.gpkg", "a.shp"])
def test_an_area_comes_from_any_gis_file(name):
    layer = geopandas.GeoDataFrame(geometry=[AREA], crs=4326)
    (layer if name.endswith(("json", "kml")) else layer.to_crs(25832)).to_file(name)
    assert from_frame(FRAME, area=name).labels == INSIDE


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.wkt", AREA.wkt), ("a.csv", f'name,WKT\ntown,"{AREA.wkt}"'), ("a.poly", poly_text())],
    ids=["wkt", "csv", "poly"],
)
def test_an_area_comes_from_text(name, text):
    Path(name).write_text(text)
    assert from_frame(FRAME, area=name).labels == INSIDE


def test_a_circle_keeps_stops_and_places_by_their_distance():
    offsets = (POINTS - (10.01, 50.01)) * (71.46, 111.2)
    near = tuple(FRAME.name[np.hypot(*offsets.T) <= 0.6])
    instance = from_frame(FRAME, demand=FRAME, area=(50.01, 10.01, 0.6))
    assert instance.labels == instance.place_labels == near
    assert not instance.places.left_out


def test_a_matrix_of_all_sites_still_fits():
    costs = np.arange(3600).reshape(60, 60) * (1 - np.eye(60))
    np.savetxt("drives.csv", costs, delimiter=",")
    Path("a.wkt").write_text(AREA.wkt)
    kept = FRAME.name.isin(INSIDE)
    instance = from_frame(FRAME, ring_matrix="drives.csv", area="a.wkt")
    assert np.array_equal(instance.ring_matrix, costs[np.ix_(kept, kept)])


def test_a_planar_instance_takes_a_polygon_in_its_own_coordinates():
    square = shapely.box(0.5, 0.5, 30.5, 30.5)
    Path("a.geojson").write_text(json.dumps(square.__geo_interface__))
    whole, part = load("eil51"), load("eil51", area="a.geojson")
    is_inside = shapely.contains_xy(square, *whole.coordinates.T)
    assert np.array_equal(part.coordinates, whole.coordinates[is_inside])
    total = np.linalg.norm(part.coordinates[:, None] - part.coordinates, axis=2).round().sum(axis=1)
    assert not is_inside[whole.depot] and part.depot == total.argmin()


def test_a_run_is_narrowed_too():
    solve(from_frame(FRAME), evaluations=100).save("run")
    Path("a.wkt").write_text(AREA.wkt)
    instance = load("run", area="a.wkt")
    allowed = tuple(np.delete(instance.labels, instance.rules.forbidden))
    assert instance.place_labels == allowed == INSIDE
    assert instance.labels[instance.depot] in INSIDE


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"area": "10.01,50.01,1"}, "no stop lies within.*around latitude 50.0"),
        ({"area": "50,10"}, "a latitude, a longitude and a radius"),
        ({"area": "50,10,0"}, "a latitude, a longitude and a radius"),
        ({"area": "points.csv"}, "holds no polygon"),
        ({"area": "nowhere.geojson"}, "no such file"),
        ({"area": f"{POINTS[1, 1]},{POINTS[1, 0]},0.01", "depot": "S0"}, "'S0' lies outside"),
    ],
)
def test_a_useless_area_is_refused(options, message):
    FRAME.to_csv("points.csv")
    with pytest.raises(InputError, match=message):
        from_frame(FRAME, **options)
