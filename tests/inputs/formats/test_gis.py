"""Files that GeoPandas writes, and files that try to make a reader fetch something."""

import sqlite3
import sys
import threading
from contextlib import closing, suppress
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import pytest
import shapely

import ringstar_cli as rs
from tests.inputs.samples import (
    NAMES,
    PEOPLE,
    PLACEMARKS,
    POINTS,
    SHEET,
    assert_the_four,
    geojson,
    kml,
    load,
    save,
    zipped,
)


def frame(crs=4326):
    return gpd.GeoDataFrame(
        {"name": NAMES, "people": PEOPLE}, geometry=shapely.points(POINTS), crs=4326
    ).to_crs(crs)


@pytest.mark.parametrize("crs", [4326, 27700, 3035])
@pytest.mark.parametrize("name", ["p.shp", "p.gpkg", "p.geojson", "p.shp.zip"])
def test_the_coordinate_system_is_honoured(name, crs):
    frame(crs).to_file(name, driver="ESRI Shapefile" if "shp" in name else None)
    assert_the_four(rs.load(name))


def test_a_geodataframe_as_sites_and_as_demand():
    assert_the_four(rs.from_frame(frame(27700)))
    houses = frame(27700).assign(geometry=lambda each: each.buffer(20, cap_style="square"))
    assert_the_four(rs.load(houses))
    walks = rs.load(frame(), demand=houses).walks(*[np.arange(4)] * 2)
    assert walks.max() < 1e-4


def test_projected_sheets_take_the_option(caplog):
    points = frame(27700).geometry
    frame().drop(columns="geometry").assign(Easting=points.x, Northing=points.y).to_csv("en.csv")
    frame(27700).to_csv("wkt.csv")
    assert not rs.load("en.csv").geographic
    for name in ("en.csv", "wkt.csv"):
        assert_the_four(rs.load(name, crs="EPSG:27700"))
    assert not caplog.text
    rs.load("en.csv", crs=25832)
    assert "outside the area of ETRS89 / UTM zone 32N" in caplog.text
    with pytest.raises(rs.InputError, match=r"only the places are planar.*crs="):
        load("s.csv", SHEET, demand="en.csv")
    assert rs.load("s.csv", demand="en.csv", crs=27700).place_positions[1] == pytest.approx(
        POINTS[1]
    )
    with pytest.raises(rs.InputError, match="no known coordinate system"):
        rs.load("en.csv", crs="EPSG:1")


def test_a_shapefile_without_its_companions(caplog):
    frame().to_file("p.shp", encoding="utf-8")
    for ending in ("prj", "cpg"):
        Path(f"p.{ending}").unlink()
    assert_the_four(rs.load("p.shp"))
    assert "states no coordinate system" in caplog.text
    Path("p.shx").unlink()
    with pytest.raises(rs.InputError, match=r"its \.shx"):
        rs.load("p.shp")


def test_several_layers_need_a_choice():
    frame().to_file("town.gpkg", layer="stops")
    frame().iloc[:2].to_file("town.gpkg", layer="homes")
    frame().assign(geometry=shapely.LineString(POINTS)).to_file("town.gpkg", layer="roads")
    with pytest.raises(rs.InputError, match=r"layer=: 'stops', 'homes'\."):
        rs.load("town.gpkg")
    town = rs.load("town.gpkg", layer="Stops", demand="town.gpkg", demand_layer="homes")
    assert (town.labels, town.place_labels) == (NAMES, NAMES[:2])
    frame().to_file("a.shp")
    parts = {path.suffix: path.read_bytes() for path in Path().glob("a.*")}
    save(
        "two.zip",
        zipped({f"x/{stem}{end.upper()}": data for stem in "ab" for end, data in parts.items()}),
    )
    with pytest.raises(rs.InputError, match="layer=: 'a', 'b'"):
        rs.load("two.zip")
    assert_the_four(rs.load("two.zip", layer="b"))


def test_without_the_extra_the_message_gives_the_command(monkeypatch):
    frame().to_file("p.gpkg")
    for module in ("pyogrio.raw", "pyproj"):
        monkeypatch.setitem(sys.modules, module, None)
    for name, options in (("p.gpkg", {}), (save("p.csv", "x,y\n1,2\n"), {"crs": 27700})):
        with pytest.raises(rs.InputError, match=r"install .*pyogrio>=.*pyproj>="):
            rs.load(name, **options)


@pytest.fixture
def server():
    """The address of a loopback server, and the paths that it was asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

        do_HEAD = do_GET

    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{running.server_port}", asked
        running.shutdown()


def luring(target):
    """Files that name a target, and what their refusal says."""
    virtual = f"<OGRVRTDataSource><OGRVRTLayer name='a'><SrcDataSource>{target}"
    virtual += "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"
    link = f"<NetworkLink><Link><href>{target}</href></Link></NetworkLink>"
    return {
        "link.kml": (kml(link), "never followed"),
        "link.kmz": (zipped({"doc.kml": kml(link)}), "never followed"),
        "entity.kml": (f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{target}">]>{kml("&e;")}', "entities"),
        "dtd.gpx": (f'<!DOCTYPE gpx SYSTEM "{target}"><gpx></gpx>', "no points"),
        "crs.geojson": (
            geojson(crs={"type": "link", "properties": {"href": target}}),
            "never followed",
        ),
        "virtual.shp": (virtual, "GDAL virtual file"),
        "virtual.zip": (zipped({"a.shp": virtual, "a.shx": ""}), "sound .shp"),
    }


def test_what_a_file_names_is_never_fetched(server, tmp_path):
    address, asked = server
    for target in (f"{address}/a.kml", str(tmp_path / save("other.kml", kml(PLACEMARKS)))):
        for name, (content, message) in luring(target).items():
            with pytest.raises(rs.InputError, match=message):
                load(name, content)
    with suppress(rs.InputError):
        rs.load(f"/vsicurl/{address}/a.gpkg")
    assert asked == []


def test_what_gdal_or_proj_would_open_is_refused(tmp_path):
    other = tmp_path / save("other.csv", SHEET)
    frame().to_file("p.shp")
    save("p.prj", f'GEOGCS["x",EXTENSION["PROJ4","+proj=longlat +nadgrids={other}"]]')
    with pytest.raises(rs.InputError, match="refers to another file"):
        rs.load("p.shp")
    frame().to_file("p.gpkg")
    with closing(sqlite3.connect("p.gpkg")) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        sql = f"CREATE VIRTUAL TABLE v USING VirtualOGR('{other}')"
        database.execute("INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0, ?)", [sql])
    with pytest.raises(rs.InputError, match="'v' is a virtual table"):
        rs.load("p.gpkg")


@pytest.mark.filterwarnings("ignore:Column names longer", "ignore:Normalized/laundered")
@pytest.mark.parametrize("name", ["lines.shp", "lines.gpkg", "lines.geojson", "table.gpkg"])
def test_costs_come_from_the_attributes_of_lines_or_of_a_table(name):
    pairs = {"OriginOID": [1, 2], "DestinationOID": [2, 1], "DestinationRank": [2, 2]}
    table = pd.DataFrame(pairs | {"Total_Minutes": [12.0, 21.0]})
    if name.startswith("lines"):
        table = gpd.GeoDataFrame(table, geometry=[shapely.LineString(POINTS)] * 2, crs=4326)
    pyogrio.write_dataframe(table, name)
    town = rs.load(save("s.csv", "OBJECTID,name\n2,b\n1,a\n"), ring_matrix=name)
    assert (town.ring_matrix.tolist(), town.unit) == ([[0, 21], [12, 0]], "min")
