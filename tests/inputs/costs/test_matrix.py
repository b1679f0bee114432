import pytest

import ringstar_cli as rs
from tests.inputs.samples import load, save
from tests.support import matrices

RING = [[0, 1.5, 2], [1.5, 0, 3], [2, 3, 0]]
ONE_WAY = [[0, 1, 2], [7, 0, 3], [2, 5, 0]]


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("0,1.5,2\n1.5,0,3\n2,3,0\n", "123"),
        ("0 1.5 2\n1.5 0 3\n2 3 0\n", "123"),
        ("Minutes by car\n\n0;1,5;2\n1,5;0;3\n2;3;0\n", "123"),
        (",a,b,c\na,0,1.5,2\nb,1.5,0,3\nc,2,3,0\n", "abc"),
        ("from,c,a,b\na,2,,1.5\nb,3,1.5,-\nc,,2,3\n", "abc"),
        ("a,b,c\n0,1.5,2\n1.5,0,3\n2,3,0\n", "abc"),
        ("Nord,Ost,Walk\n0,1.5,2\n1.5,0,3\n2,3,0\n", ["Nord", "Ost", "Walk"]),
        ("Start,End,Km\n0,1.5,2\n1.5,0,3\n2,3,0\n", ["Start", "End", "Km"]),
        ("a,b,c\na,0,1.5,2\nb,1.5,0,3\nc,2,3,0\n", "abc"),
        ("a,0,1.5,2\nb,1.5,0,3\nc,2,3,0\n", "abc"),
        (",7,8,9\n7,0,1.5,2\n8,1.5,0,3\n9,2,3,0\n", "789"),
        ("id,7,8,9\n7,0,1.5,2\n8,1.5,0,3\n9,2,3,0\n", "789"),
        ("7,8,9\n0,1.5,2\n1.5,0,3\n2,3,0\n", "789"),
        ("7,0,1.5,2\n8,1.5,0,3\n9,2,3,0\n", "789"),
    ],
)
def test_one_matrix_for_both_costs(text, labels):
    instance = load("m.csv", text)
    assert [costs.tolist() for costs in matrices(instance)] == [RING, RING]
    assert instance.labels == tuple(labels)


def test_matrices_are_matched_to_sites_by_name():
    save("s.csv", "name,people\na,1\nb,10\nc,1\n")
    save("r.csv", ",C,B,A\nC,0,3,2\nB,3,0,1.5\nA,2,1.5,0\n")
    save("a.csv", "0,1,2\n7,0,3\n2,5,0\n")
    ring, assignment = matrices(rs.load("s.csv", ring_matrix="r.csv", assignment_matrix="a.csv"))
    assert (ring.tolist(), assignment.tolist()) == (RING, [[0, 1, 2], [70, 0, 30], [2, 5, 0]])
    save("s.csv", "name,x,y\na,1,1\nb,1,2\nd,1,3\n")
    with pytest.raises(rs.InputError, match=r"r\.csv, line 2: unknown label 'C'"):
        rs.load("s.csv", ring_matrix="r.csv")


def test_an_asymmetric_ring_matrix_stays_so_unless_asked():
    save("m.csv", "0,1,2\n7,0,3\n2,5,0\n")
    assert [costs.tolist() for costs in matrices(rs.load("m.csv"))] == [ONE_WAY, ONE_WAY]
    ring, assignment = matrices(rs.load("m.csv", symmetrise="mean"))
    assert (ring.tolist(), assignment.tolist()) == ([[0, 4, 2], [4, 0, 4], [2, 4, 0]], ONE_WAY)


def test_a_dat_file_with_any_white_space():
    save("c.dat", "3 0 1.5\t2\n\n1.5 0 3 2 3 0\n0 1 2 7\n0 3 2 5 0")
    assert [costs.tolist() for costs in matrices(rs.load("c.dat"))] == [RING, ONE_WAY]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("m.csv", "0,1,2\n1,0,-3\n2,3,0\n", "line 2: .*negative.*write inf"),
        ("m.csv", "0,1,2\n1,0,\n2,3,0\n", "line 2: .*empty"),
        ("m.csv", "0,1,2\n1,0,NA\n2,3,0\n", "line 2: .*not a number. Write inf"),
        ("m.csv", "0,1,2\n1,0,3\n", "line 2: .*ends after 2 rows"),
        ("m.csv", ",a,b\na,0,1\nb,1,0\nsum,1,1\n", "line 4: the matrix is not square"),
        ("m.csv", "km,a,b\na,0,1\nb,1,0\nsum,1,1\n", "line 4: the matrix is not square"),
        ("m.csv", ",a,a\na,0,1\na,1,0\n", "line 3: .*repeated"),
        ("m.csv", "c,b,a,\n2,1,0,a\n3,0,1,b\n0,3,2,c\n", "line"),
        ("c.dat", "2\n0 1\n1 0\n0 1\n1", "line 5: 2 nodes need 8 costs"),
        ("c.dat", "2\n0 1\n1 0\n0 x\n1 0", "line 4: .*'x' is not a number"),
        ("c.dat", "2000000\n0 1", "line 1: too many nodes"),
    ],
)
def test_mistakes_name_line_and_cause(name, text, message):
    with pytest.raises(rs.InputError, match=message):
        load(name, text)


@pytest.mark.parametrize(
    "text",
    [
        "7.1 46.2 12.5\n7.2 46.1 3\n7.3 46.4 40\n7.5 46.3 4\n",
        "1,20,35\n2,41,18\n3,9,27\n",
        "Weir,46.2,7.1\nOld Lock,46.1,7.2\n",
        "Our stops\nWeir,46.2,7.1\nLock,46.1,7.2\nTor,46,7\nWharf,46.3,7\nFord,46,7.4\n",
    ],
)
def test_points_without_a_header_are_no_matrix(text):
    with pytest.raises(rs.InputError, match="found no header, only data"):
        load("p.csv", text)


def test_quoted_labels_may_run_over_lines():
    a, b, c = '"Weir Hall\n4, Mill St"', '"Old Lock\n12 Tow Path"', '"The Tor\nTop Rd"'
    instance = load("m.csv", f"km,{a},{b},{c}\n{a},0,1.5,2\n{b},1.5,0,3\n{c},2,3,0\n")
    assert (instance.labels[0], instance.ring_matrix.tolist()) == ("Weir Hall 4, Mill St", RING)
