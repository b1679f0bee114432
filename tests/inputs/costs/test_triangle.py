"""Costs given once for each pair serve both ways."""

from math import inf

import numpy as np
import pytest

import ringstar_cli as rs
from tests.inputs.samples import load, save
from tests.support import matrices

FULL = [[0, 3, 8, 11], [3, 0, 5, 9], [8, 5, 0, 6.5], [11, 9, 6.5, 0]]
FORMS = {
    "lower": "km,a,b,c,d\na,0,,,\nb,3,0,,\nc,8,5,0,\nd,11,9,6.5,0\n",
    "lower, no diagonal": ",a,b,c,d\na\nb,3\nc,8,5\nd,11,9,6.5\n",
    "upper": "Chart\n\n,a,b,c,d\na,0,3,8,11\nb,,0,5,9\nc,,,0,6.5\nd,,,,0\n",
    "upper, dashes": ",a,b,c,d\na,-,3,8,11\nb,-,-,5,9\nc,-,-,-,6.5\nd,-,-,-,-\n",
    "upper, short": ",b,c,d\na,3,8,11\nb,,5,9\nc,,,6.5\n",
    "as R prints it": "  a b c\nb 3\nc 8 5\nd 11 9 6.5\n",
    "as R saves it": '"",a,b,c,d\na,NA,NA,NA,NA\nb,3,NA,NA,NA\nc,8,5,NA,NA\nd,11,9,6.5,NA\n',
    "names on the diagonal": "a\n3,b\n8,5,c\n11,9,6.5,d\n",
    "no header": "Distances\na;0\nb;3;0\nc;8;5;0\nd;11;9;6,5;0\n",
    "only a header": "a,b,c,d\n0\n3,0\n8,5,0\n11,9,6.5,0\n",
    "with notes": "km,a,b,c,d,note\na,0,,,,old\nb,3,0,,,new\nc,8,5,0,,\nd,11,9,6.5,0,by ferry\n",
    "barred diagonal": "km,a,b,c,d\na,inf\nb,3,inf\nc,8,5,inf\nd,11,9,6.5,inf\n",
    "numbered": ",1,2,3,4\n1,,3,8,11\n2,,,5,9\n3,,,,6.5\n4\n",
    "bare": "0 3 8 11\n0 5 9\n0 6.5\n0\n",
    "zeros": "0,3,8,11\n0,0,5,9\n0,0,0,6.5\n0,0,0,0\n",
    "pairs": "from,to,km\na,b,3\nb,c,5\nc,a,8\nd,a,11\nb,d,9\nc,d,6.5\n",
    "pairs, one twice": "from,to,km\na,b,3\nb,a,3\na,c,8\na,d,11\nb,c,5\nb,d,9\nc,d,6.5\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_a_triangle_serves_both_ways_for_both_costs(form, caplog):
    caplog.set_level("INFO", "ringstar_cli")
    alone = load("m.csv", FORMS[form])
    assert "triangle" in caplog.text
    assert alone.labels in (tuple("abcd"), tuple("1234"))
    beside = load("s.csv", "id,name\n1,a\n2,b\n3,c\n4,d\n", ring_matrix="m.csv")
    for instance in (alone, beside):
        assert [costs.tolist() for costs in matrices(instance)] == [FULL, FULL]


@pytest.mark.parametrize("has_header", [False, True])
def test_a_long_chart_with_spaces_in_its_names(has_header):
    full = np.abs(np.subtract.outer(np.arange(45) ** 2, np.arange(45) ** 2))
    names = [f"Stop no {at}" for at in range(45)]
    rows = [[names[at], *map(str, row[: at + 1])] for at, row in enumerate(full)]
    if has_header:
        rows.insert(0, ["km", *names])
    assert load("m.csv", "\n".join(map(",".join, rows))).ring_matrix.tolist() == full.tolist()


@pytest.mark.parametrize(("right", "wrong"), [("d,11,9", "d,11,"), ("a,0", "a,2")])
def test_a_chart_with_a_hole_or_a_cost_on_its_diagonal_is_refused(right, wrong):
    with pytest.raises(rs.InputError, match="is empty"):
        load("m.csv", FORMS["lower"].replace(right, wrong))


def test_a_way_back_that_is_said_to_be_missing_stays_so():
    text = "from,to,km\na,b,1\nb,c,2\nc,a,3\nb,a,inf\nc,b,inf\na,c,inf\n"
    assert load("m.csv", text).ring_matrix.tolist() == [[0, 1, inf], [inf, 0, 2], [3, inf, 0]]


@pytest.mark.parametrize("way", ["min", "mean"])
def test_symmetrising_roads_listed_one_way_loses_no_walk(way):
    roads = rs.load(save("m.csv", "from,to,km\na,b,1\nb,c,2\nc,d,3\nd,a,4\n"), symmetrise=way)
    both = [[0, 1, inf, 4], [1, 0, 2, inf], [inf, 2, 0, 3], [4, inf, 3, 0]]
    assert [costs.tolist() for costs in matrices(roads)] == [both, both]
