"""Any bytes give a valid result or a clear error, never a traceback."""

import gzip
import io
import lzma
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

import ringstar_cli as rs
from ringstar_cli.config.settings import load_config
from ringstar_cli.inputs.formats.fronts import read_fronts
from tests.inputs.samples import STOPS_TXT, kml, ods, save, zipped
from tests.support import matrices


def saved(save, *content):
    buffer = io.BytesIO()
    save(buffer, *content)
    return buffer.getvalue()


def old_workbook():
    book = xlwt.Workbook()
    sheet = book.add_sheet("s")
    for at, value in enumerate(["x", "y", 1, 2, 3.5, 4]):
        sheet.write(*divmod(at, 2), value)
    return saved(book.save)


def small_workbook():
    book = openpyxl.Workbook()
    for row in (["name", "x", "y"], ["a", 1, 2], ["b", 3, 4]):
        book.active.append(row)
    return saved(book.save)


SEEDS = {
    "a.tsp": b"DIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 3.5 "
    b"4\n3 1 1\nEOF\n",
    "b.tsp": b"DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    b"EDGE_WEIGHT_SECTION\n0 1\n1 0\nDISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n",
    "sites.csv": b"id;name;lat;lon;people\n1;a;1,5;2;3\n2;b;4;5;6\n",
    "labelled.csv": b",a,b\na,0,1\nb,1,0\n",
    "chart.csv": b"km,a,b,c\na,0\nb,1,0\nc,2,3,0\n",
    "plain.txt": b"0 1 2\n1 0 3\n2 3 0\n",
    "course.dat": b"2\n0 1\n1 0\n0 2\n3 0\n",
    "packed.csv.gz": gzip.compress(b"x,y\n1,2\n3,4\n", mtime=0),
    "book.xlsx": small_workbook(),
    "book.xls": old_workbook(),
    "book.ods": zipfile.ZipFile(io.BytesIO(ods([["x", "y"], [1, 2], [3, 4]]))).read("content.xml"),
    "c.vrp": b"TYPE: CVRP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n"
    b"2 3 4\nDEMAND_SECTION\n1 0\n2 5\nDEPOT_SECTION\n2\n-1\n",
    "twins.csv": b"id,name,x,y,required,stop_cost\n1,a,0,0,x,2\n2,a,3,4,,\n",
    "angles.csv": "lat;lon\n5°3'2\" N;W 7 30\n5.1;-7\n".encode(),
    "located.csv": b"n;at\na;POLYGON ((0 0,4 0,4 3,0 0))\nb;GEOMETRYCOLLECTION (POINT (1 2))\n",
    "pair.csv": b'name,gps\na,"1.5, 2.5"\nb,"1.6, 2.4"\n',
    "pairs.csv": b"from,to,time\na,b,0:01:30\nb,a,0:02:00\nb,c,\nc,a,PT5S\n",
    "noted.csv": b"t,a,b,note\na,,inf,x\nb,1,,\n",
    "walks.csv": b",a,b\nh,1,2\nk,inf,3\nm,4,5\n",
    "walks.txt": b"from to cost\nh a 1\nk b 2\nm a 3\n",
    "table.json": b'{"durations":[[0,null],[1,0]],'
    b'"sources":[{"location":[1,2]},{"location":[1,3]}]}',
    "p.geojson": b'{"features":[{"id":1,"properties":{"name":"a"},"geometry":{"type":"Polygon",'
    b'"coordinates":[[[0,0],[4,0],[4,3]]]}},{"type":"Point","coordinates":[1,2]}]}',
    "p.kml": kml(
        "<Placemark><name>a</name><Point><coordinates>1,2,0</coordinates></Point></Placemark>"
        "<Placemark><Polygon><coordinates>0,0 4,0 4,3</coordinates></Polygon></Placemark>"
    ).encode(),
    "p.gpx": b'<gpx><wpt lat="1" lon="2"><name>a</name></wpt><wpt lat="2" lon="2"/></gpx>',
    "feed.zip": zipped({"stops.txt": STOPS_TXT}),
    "packed.csv.xz": lzma.compress(b"x,y\n1,2\n3,4\n"),
    "front.npy": saved(np.save, np.array([[0.0, 5], [2, 3]])),
    "front.txt": b"# f1 f2 set\n0 5 1\n2 3 1\n1 1 2\n",
    "front.dat": b"0 5 1\n2 3 1\n1 1 2\n",
    "front.csv": b"run,ring_cost,assignment_cost\n1,0,5\n1,2,3\n2,1,1\n",
    "front.pisa": b"0 5\n2 3\n\n1 1\n",
    "config.yaml": b"budgets: {eil51: 2s}\nalgorithms:\n  seea: &a {population: 5}\n  ibea: {<<: "
    b"*a}\ngrids:\n  acs: {delta: [0.6, 1]}\n",
}
WORDS = '" - . : 0 7 1e999 nan inf null x ² ٣ [ ] { ( ) < > / * &a ! # % ° EOF \0 \ufeff , ;'
PIECES = [*map(str.encode, [*WORDS.split(), *" \n\r\t"]), b"", b"\xff", b"\x81"]
EDITS = st.lists(
    st.tuples(
        st.integers(0, 10**4), st.sampled_from([0, 0, 1, 1, 2, 6, 10**4]), st.sampled_from(PIECES)
    ),
    min_size=1,
    max_size=4,
)


@pytest.mark.parametrize("name", SEEDS)
@settings(max_examples=120)
@given(edits=EDITS)
def test_damaged_files(tmp_path, name, edits):
    content, path = SEEDS[name], tmp_path / name
    for place, length, piece in edits:
        at = place % (len(content) + 1)
        content = content[:at] + piece + content[at + length :]
    try:
        check(path, content)
    except rs.InputError as error:
        assert name.split(".")[0] in str(error) or "no ring can exist" in str(error)


def check(path, content):
    if path.suffix == ".ods":
        kind = "application/vnd.oasis.opendocument.spreadsheet"
        content = zipped(
            {"mimetype": kind, "META-INF/manifest.xml": "<m/>", "content.xml": content}
        )
    path.write_bytes(content)
    if path.suffix == ".yaml":
        assert all(seconds > 0 for seconds in load_config([path]).user.budgets.values())
    elif path.stem == "front":
        assert all(np.all(run.points >= 0) and len(run.points) for run in read_fronts(path))
    elif path.stem == "walks":
        stops, homes = save("s.csv", "name,x,y\na,0,0\nb,1,1\n"), save("h.csv", "name\nh\nk\nm\n")
        town = rs.load(stops, demand=homes, assignment_matrix=path)
        assert np.all(town.walks(np.arange(3)[:, None], np.arange(2)) >= 0)
    else:
        instance = rs.load(path)
        assert instance.coordinates is None or np.isfinite(instance.coordinates).all()
        ring, assignment = matrices(instance)
        assert len(set(instance.labels)) == len(ring) > 0
        assert np.all(np.minimum(ring, assignment) >= 0)


@pytest.mark.parametrize("name", SEEDS)
def test_the_undamaged_files_are_valid(tmp_path, name):
    check(tmp_path / name, SEEDS[name])
