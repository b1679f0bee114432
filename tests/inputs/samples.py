"""Four invented places, written in each format by its own rules or by another library."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np

import ringstar_cli as rs

NAMES = ("Ashby Quay", "Birchmoor", "Côte Haute", "Dray")
POINTS = [(-2.25, 53.475), (-2.2, 53.5), (-2.31, 53.52), (-2.275, 53.44)]  # longitude, latitude
PEOPLE = [12, 30, 7, 51]
ROWS = [(name, *point, people) for name, point, people in zip(NAMES, POINTS, PEOPLE, strict=True)]


def save(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def load(name, content, **options):
    return rs.load(save(name, content), **options)


def each(template):
    return "".join(template.format(name=n, lon=x, lat=y, people=p) for n, x, y, p in ROWS)


def assert_the_four(instance, weights=PEOPLE):
    assert (instance.labels, instance.geographic) == (NAMES, True)
    np.testing.assert_allclose(instance.coordinates, POINTS, atol=1e-6)
    assert (None if instance.weights is None else instance.weights.tolist()) == weights


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def geojson(geometries=None, **more):
    geometries = geometries or [{"type": "Point", "coordinates": point} for point in POINTS]
    features = [
        {"type": "Feature", "geometry": geometry, "properties": {"name": name, "people": people}}
        for geometry, (name, _, _, people) in zip(geometries, ROWS, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


def kml(body):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'


def ods(rows, table=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    spaces += (
        ' xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    )

    def cell(value):
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        kind = 'office:value-type="string"'
        kind += (
            ' office:string-value="" calcext:value-type="error"' if value.startswith("#") else ""
        )
        return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Stops">{body}{table}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<m/>", "content.xml": content})


SHEET = "name,lon,lat,people\n" + each("{name},{lon},{lat},{people}\n")
STOPS_TXT = "stop_id,stop_name,stop_lat,stop_lon\n" + each("s{people},{name},{lat},{lon}\n")
PLACEMARKS = each(
    '<Placemark><name>{name}</name><ExtendedData><Data name="people"><value>{people}</value>'
    "</Data></ExtendedData><Point><coordinates>\n{lon}, {lat},0 </coordinates></Point></Placemark>"
)
WAYPOINTS = each('<wpt lat="{lat}" lon="{lon}"><name>{name}</name></wpt>')
GPX = f'<gpx xmlns="http://www.topografix.com/GPX/1/1">{WAYPOINTS}</gpx>'
