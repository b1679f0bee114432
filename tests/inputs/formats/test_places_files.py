"""GTFS, GeoJSON, KML and GPX, which need no extra; and the formats that we only name."""

import bz2
import gzip
import json
import lzma
import sys

import pytest

import ringstar_cli as rs
from tests.inputs.samples import (
    GPX,
    NAMES,
    PEOPLE,
    PLACEMARKS,
    POINTS,
    SHEET,
    STOPS_TXT,
    WAYPOINTS,
    assert_the_four,
    each,
    geojson,
    kml,
    load,
    save,
    zipped,
)

LINE = "<Placemark><LineString><coordinates>0,0 1,1</coordinates></LineString></Placemark>"
FILES = {
    "stops.txt": (STOPS_TXT, None),
    "feed.zip": (zipped({"gtfs/stops.txt": STOPS_TXT, "__MACOSX/._stops.txt": "x"}), None),
    "p.geojson": (geojson(), PEOPLE),
    "misnamed.csv": (geojson(crs={"properties": {"name": "urn:ogc:def:crs:EPSG::4326"}}), PEOPLE),
    "p.json.gz": (gzip.compress(geojson().encode()), PEOPLE),
    "p.kml": (kml(f"{PLACEMARKS}<Folder>{LINE}</Folder>"), PEOPLE),
    "latin.kml": (
        f'<?xml version="1.0" encoding="ISO-8859-1"?>{kml(PLACEMARKS)}'.encode("latin-1"),
        PEOPLE,
    ),
    "p.kmz": (zipped({"doc.kml": kml(PLACEMARKS + LINE), "icon.png": "x"}), PEOPLE),
    "p.gpx": (
        GPX.replace("</gpx>", '<trk><trkpt lat="1" lon="1"/></trk></gpx>').encode("utf-16"),
        None,
    ),
    "route.gpx": (f"<gpx><rte>{WAYPOINTS.replace('wpt', 'rtept')}</rte></gpx>", None),
    "one.zip": (zipped({"sites.csv": SHEET}), PEOPLE),
    "p.csv.xz": (lzma.compress(SHEET.encode()), PEOPLE),
    "p.csv.bz2": (bz2.compress(SHEET.encode()), PEOPLE),
}


@pytest.mark.parametrize("name", FILES)
def test_each_format_gives_the_same_sites_and_places(name, monkeypatch):
    for module in ("pyogrio", "pyproj"):
        monkeypatch.setitem(sys.modules, module, None)
    content, weights = FILES[name]
    assert_the_four(load(name, content), weights)
    served = load("depot.csv", "lat,lon\n53.5,-2.2\n", demand=name)
    assert (served.place_labels, served.place_positions.tolist()) == (
        NAMES,
        [list(p) for p in POINTS],
    )


def test_of_a_feed_only_boarding_places_are_sites(tmp_path, caplog):
    caplog.set_level("INFO", "ringstar_cli")
    (tmp_path / "feed").mkdir()
    head = (
        "stop_id,stop_name,stop_lat,stop_lon,location_type\nS,Hall,50.1,8.1,1\nD,Door,50.1,8.1,2\n"
    )
    save("feed/stops.txt", head + "P,Hall,50.1,8.2,0\nN,Stairs,,,3\nQ,Pier,50.2,8.1,\n")
    assert (rs.load("feed").name, rs.load("feed").labels) == ("feed", ("Hall", "Pier"))
    assert "Left out: 3 rows" in caplog.text
    assert load("stops.txt", head).labels == ("Hall",)


def test_several_folders_need_a_choice():
    other = "<Placemark><name>Z</name><Point><coordinates>-2,53</coordinates></Point></Placemark>"
    text = kml(
        f"<Folder><name>Stops</name>{PLACEMARKS}</Folder><Folder>{other}<name>Homes</name></Folder>"
    )
    with pytest.raises(rs.InputError, match="layer=: 'Stops', 'Homes', 'all'"):
        load("t.kml", text)
    assert_the_four(rs.load("t.kml", layer="stops"))
    assert rs.load("t.kml", layer="all", weight_column="none").labels == (*NAMES, "Z")
    assert rs.load("t.kml", layer="Stops", demand="t.kml", demand_layer="Homes").place_labels == (
        "Z",
    )


def test_a_feature_without_geometry_is_incomplete():
    text = geojson([None, *({"type": "MultiPoint", "coordinates": [p]} for p in POINTS[1:])])
    with pytest.raises(rs.InputError, match=r"feature 1: the geometry is empty.*skip_incomplete"):
        load("t.geojson", text)
    assert rs.load("t.geojson", skip_incomplete=True).labels == NAMES[1:]


REFUSED = {
    "a.parquet": (b"PAR1\x15\x04\0", "a Parquet file"),
    "a.csv": (b"%PDF-1.7\n\xff", "a PDF document"),
    "b.csv": ("<!DOCTYPE html><html></html>", "a web page"),
    "a.pbf": (b"\0\0\0\r\n\tOSMHeader", "OpenStreetMap|Python 3.12"),
    "a.gml": ('<?xml version="1.0"?><ogr:FeatureCollection/>', "a GML file"),
    "a.dbf": (b"\x03\0\0", "a part of a shapefile.*Name the .shp"),
    "a.json": (json.dumps({"type": "Topology"}), "TopoJSON"),
    "b.json": (json.dumps({"geometryType": "x", "features": []}), "Esri JSON"),
    "c.json": ("[1, 2]", "neither GeoJSON nor OSRM"),
    "a.docx": (zipped({"word/document.xml": "", "x": ""}), "an Office document"),
    "a.zip": (zipped({"a.csv": SHEET, "b.csv": SHEET}), "'a.csv', 'b.csv'. Unzip"),
    "track.gpx": ('<gpx><trk><trkpt lat="1" lon="1"/></trk></gpx>', "layer='track_points'"),
    "lines.kml": (kml(LINE), "no points or polygons"),
    "cut.kml": (kml(PLACEMARKS)[:-20], "not readable as XML"),
    "cut.zip": (zipped({"stops.txt": STOPS_TXT})[:-30], "damaged or cut short"),
    "nested.zip": (zipped({"a.zip": zipped({"a.csv": SHEET})}), "limit is one level"),
    "deep.kml": (kml("<Folder>" * 5000), "limit of 100 levels"),
    "deep.geojson": ('{"features":' + "[" * 100_000, "limit of 100 levels"),
    "many.zip": (zipped(dict.fromkeys(map(str, range(10_001)), "")), "limit of 10,000 files"),
    "laughs.gpx": (
        '<!DOCTYPE gpx [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><gpx>&b;</gpx>',
        "entities",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_says_what_the_file_is(name):
    content, message = REFUSED[name]
    with pytest.raises(rs.InputError, match=f"{name}.*{message}"):
        load(name, content)


@pytest.mark.parametrize("member", ["stops.txt", "doc.kml", "a.shp", "a.csv"])
def test_an_archive_is_refused_by_its_unpacked_size(member, monkeypatch):
    monkeypatch.setattr("ringstar_cli.inputs.tables.archives.MAX_FILE_BYTES", 10_000)
    with pytest.raises(rs.InputError, match="unpacks to more than the limit"):
        load("bomb.zip", zipped({member: " " * 10_001}))


def test_an_extension_gives_a_waypoint_a_weight_but_no_name():
    waypoints = each(
        '<wpt lat="{lat}" lon="{lon}"><name>{name}</name><extensions><people>{people}</people>'
        "<owner><name>Parish</name><Name>Parish</Name></owner></extensions></wpt>"
    )
    assert_the_four(load("p.gpx", f"<gpx>{waypoints}</gpx>"))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("NCOLS 2\nNROWS 1\nXLLCORNER 0\nYLLCORNER 0\nCELLSIZE 1\n4 5\n", "an Esri ASCII grid"),
        ("T1\r\n\r\nVEHICLE\r\nNUMBER  CAPACITY\r\n 3  50\r\n", "one of Solomon's"),
        ("c roads\np sp 2 1\na 1 2 7\n", "a DIMACS graph"),
    ],
)
def test_a_text_format_that_is_not_read_is_named(text, name):
    with pytest.raises(rs.InputError, match=f"p.txt is {name}"):
        load("p.txt", text)
