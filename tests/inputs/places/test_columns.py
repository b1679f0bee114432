"""Headings, coordinates, names and incomplete rows."""

import numpy as np
import pytest

import ringstar_cli as rs
from tests.inputs.samples import NAMES, PEOPLE, SHEET, assert_the_four, each, load, save

BODY = each("{name};{lon};{lat};{people}\n")


@pytest.mark.parametrize(
    "header",
    [
        "Haltestellenname;Längengrad;Breitengrad;Fahrgäste",
        "Nom de l'arrêt;Longitude WGS84;Latitude WGS84;Élèves",
        "Parada;Longitud;Latitud;Población",
        "Naam;Lengtegraad;Breedtegraad;Inwoners",
        "Nazwa;Długość geograficzna;Szerokość geograficzna;Ludność",
        "Название;Долгота;Широта;Население",
        "バス停名;経度(度);緯度(度);人口",
        "站点名称;经度;纬度;人数",
        "FacilityName;decimalLongitude;decimalLatitude;POP",
    ],
)
def test_headings(header):
    assert_the_four(load("s.csv", f"{header}\n{BODY}"))


@pytest.mark.parametrize(
    "template",
    [
        '"{lat}, {lon}"',
        '"({lat},{lon})"',
        "{lat} {lon}",
        "POINT ({lon} {lat})",
        "SRID=4326;POINT Z({lon} {lat} 9)",
    ],
)
def test_both_coordinates_in_one_cell(template):
    assert_the_four(
        load("s.csv", "name,where,people\n" + each(f"{{name}},{template},{{people}}\n"))
    )


def test_a_heading_can_put_the_longitude_first():
    assert_the_four(load("s.csv", "name;Lng/Lat;people\n" + each("{name};{lon},{lat};{people}\n")))


def test_degrees_minutes_and_seconds():
    for text in ("lat,lon\n33°51'36\"S,70°40'12\"W\n", "gps\n33°51.6'S 70°40.2'W\n"):
        assert load("s.csv", text).coordinates[0] == pytest.approx([-70.67, -33.86])


@pytest.mark.parametrize("page", ["cp1252", "cp932", "gbk"])
def test_the_degree_sign_of_a_code_page(page):
    instance = load("s.csv", "lat,lon\n33°30'S,70°15'W\n".encode(page))
    assert instance.coordinates.tolist() == [[-70.25, -33.5]]


def test_accents_match_however_they_are_composed():
    assert_the_four(load("s.csv", SHEET.replace("ô", "o\u0302")))
    assert rs.load("s.csv", depot="Co\u0302te Haute").depot == 2


def test_unknown_headings_are_listed_with_the_options():
    wide = (
        "who;p;q;"
        + ";".join(f"m{at}" for at in range(12))
        + "\n"
        + each("{name};{lon};{lat}" + ";5" * 12 + "\n")
    )
    with pytest.raises(rs.InputError, match=r"'who', 'p', 'q', 'm0'.*'m11'.*lat_column="):
        load("s.csv", wide)
    assert_the_four(rs.load("s.csv", lon_column="p", lat_column="q"), None)


def test_other_columns_do_no_harm():
    text = "code,town,Schulname,lon,lat,people,,\n" + each(
        "7,Leigh,{name},{lon},{lat},{people},,ask\n"
    )
    assert_the_four(load("s.csv", text))
    assert_the_four(
        load("s.csv", "name,lon,lat,address\n" + each('{name},{lon},{lat},"1 Low St,\nLeigh"\n')),
        None,
    )


def test_planar_degrees_get_a_warning_and_other_planes_do_not(caplog):
    rng = np.random.default_rng(0)
    for scale in (1, 10, 100, 1000):
        load("s.csv", "x,y\n" + "".join(f"{x},{y}\n" for x, y in scale * rng.random((9, 2))))
    assert not caplog.text
    assert not load("s.csv", "name;X;Y;people\n" + BODY).geographic
    assert "lon_column='X' and lat_column='Y'" in caplog.text
    assert_the_four(rs.load("s.csv", lon_column="X", lat_column="Y"))
    assert_the_four(rs.load("s.csv", crs="EPSG:4326"))


@pytest.mark.parametrize(
    ("row", "hint"), [("0,0", "at 0, 0"), ("-22.5,53.5", "misplaced"), ("-2.9,53.9", None)]
)
def test_a_site_absurdly_far_away(row, hint, caplog):
    load("s.csv", SHEET + f"E,{row},1\n")
    assert ("line 6" in caplog.text and hint in caplog.text) if hint else not caplog.text


def test_incomplete_rows_are_named_together_and_can_be_skipped():
    text = SHEET.replace("\nDray", "\nE,,,1\nF,-2.3,53.5,NA\nG,,,2\nDray")
    with pytest.raises(
        rs.InputError, match=r"lines 5, 7: latitude is empty; line 6: .*skip_incomplete=True"
    ):
        load("s.csv", text)
    assert_the_four(rs.load("s.csv", skip_incomplete=True))
    costs = np.arange(49).reshape(7, 7) * (1 - np.eye(7))
    kept = costs[np.ix_([0, 1, 2, 6], [0, 1, 2, 6])]
    for matrix in (costs, kept):
        np.savetxt("m.txt", matrix)
        assert np.array_equal(
            rs.load("s.csv", skip_incomplete=True, ring_matrix="m.txt").ring_matrix, kept
        )


TWINS = "stop_id,stop_name,x,y\nn,Mill,0,0\ns,Mill,0,1\n77,Quay,5,5\n"


def test_twins_are_told_apart_and_can_each_be_chosen():
    assert load("s.csv", TWINS).labels == ("Mill (n)", "Mill (s)", "Quay")
    assert [rs.load("s.csv", depot=name).depot for name in ("mill (S)", "s", "2", "77")] == [
        1,
        1,
        1,
        2,
    ]
    with pytest.raises(rs.InputError, match=r"Choose 'Mill \(n\)', 'Mill \(s\)'"):
        rs.load("s.csv", depot="Mill")
    text = "name,x,y\nA,0,0\nA (1),1,1\nA,2,2\n,3,3\n"
    assert load("s.csv", text).labels == ("A (1)*", "A (1)", "A (2)", "4")


def test_costs_match_twins_by_id_only():
    save("m.csv", ",77,s,n\n77,0,1,2\ns,3,0,4\nn,5,6,0\n")
    assert load("s.csv", TWINS, ring_matrix="m.csv").ring_matrix.tolist() == [
        [0, 6, 5],
        [4, 0, 3],
        [2, 1, 0],
    ]
    with pytest.raises(rs.InputError, match=r"line 2: 'Mill' could be any of.*id_column="):
        rs.load("s.csv", ring_matrix=save("m.csv", "from,to,cost\nMill,Quay,1\nQuay,Mill,1\n"))


def test_a_column_flag_serves_the_table_that_has_it():
    save("homes.csv", "pupil,tag,p,q,kids\n" + each("{name},t{people},{lon},{lat},{people}\n"))
    options = {"lon_column": "p", "lat_column": "q", "weight_column": "kids", "name_column": "tag"}
    town = load(
        "s.csv",
        "tag,lat,lon,people\nS,53.5,-2.2,\n",
        demand="homes.csv",
        demand_column={"name": "pupil"},
        **options,
    )
    assert (town.labels, town.place_labels, town.weights.tolist()) == (("S",), NAMES, PEOPLE)


@pytest.mark.parametrize(
    ("heading", "is_weight"),
    [
        ("PUPIL_COUNT", True),
        ("No. of students", True),
        ("TotalPop", True),
        ("pop_2021", True),
        ("Student No", False),
        ("pop_density", False),
    ],
)
def test_a_count_of_people_is_a_weight(heading, is_weight):
    weights = load("s.csv", f"x,y,{heading}\n0,0,30\n1,1,2\n").weights
    assert (weights is not None) == is_weight


def test_a_negative_weight_makes_a_row_incomplete():
    text = "name,x,y,people\na,0,0,4\nb,1,1,-9999\nc,2,0,7\n"
    with pytest.raises(rs.InputError, match=r"line 3: the weight -9999 is negative.*skip_incompl"):
        load("s.csv", text)
    assert rs.load("s.csv", skip_incomplete=True).weights.tolist() == [4, 7]
