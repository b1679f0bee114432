"""Lists of pairs, OSRM's table, and costs from places to stops."""

import json
from math import inf

import numpy as np
import pytest

import ringstar_cli as rs
from tests.inputs.samples import load, save

SITES = "id,name,x,y\n11,a,0,0\n12,b,3,4\n13,c,6,8\n"
COSTS = [[0, 1.5, inf], [4, 0, 2], [3, 7, 0]]
PAIRS = [(2, 1), (0, 1), (1, 2), (2, 0), (1, 0)]


def listed(header, template):
    return f"{header}\n" + "".join(
        template.format(
            a="abc"[i], b="abc"[j], i=11 + i, j=11 + j, m=1 + i, n=1 + j, o=i, p=j, c=COSTS[i][j]
        )
        + "\n"
        for i, j in PAIRS
    )


LISTS = {
    "plain": (listed("from,to,minutes", "{a},{b},{c}"), {}, "min"),
    "no header": (listed("", "{a} {b} {c}"), {}, ""),
    "other headings": (listed("here;there;km", "{a};{b};{c}").replace(".", ","), {}, "km"),
    "QGIS": (listed("InputID,TargetID,Distance", "{i}.0,{j}.0,{c}"), {}, ""),
    "QNEAT3": (
        listed("origin_id,destination_id,entry_cost,total_cost", "{i},{j},1,{c}")
        + "11,13,NULL,NULL\n",
        {"cost_column": "total_cost"},
        "",
    ),
    "ArcGIS": (
        listed(
            "ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_Minutes,Shape_Length",
            "9,{a} - {b},4{m},5{n},1,{c},8",
        ),
        {},
        "min",
    ),
    "ArcGIS by number": (listed("OriginOID,DestinationOID,Total_Time", "{m},{n},{c}"), {}, ""),
    "ArcGIS with both ids": (
        listed("OriginID,OriginOID,DestinationID,DestinationOID,Total_Time", "{n},{i},{m},{j},{c}"),
        {},
        "",
    ),
    "ArcGIS as text": (listed("OID_,OriginID,DestinationID,Total_Time", "7,{i},{j},{c}"), {}, ""),
    "ArcGIS cut short": (
        listed(
            "FID,OriginID,OriginOID,Destinatio,Destinat_1,Destinat_2,Total_Minu",
            "0,{n},{i},{m},{j},1,{c}",
        ),
        {},
        "min",
    ),
    "r5py": (listed(",from_id,to_id,travel_time", "0,{o},{p},{c}") + "0,0,2,\n0,0,0,0\n", {}, ""),
    "flagged": (listed("v,u,w", "{j},{i},{c}"), {"from_column": "u", "to_column": "v"}, ""),
    "durations": (listed("from,to,time", "{a},{b},0:00:0{c}"), {}, "s"),
    "matrix": ("sec,a,b,c,notes\na,,1.5,inf,\nb,4,,2,by ferry\nc,3,7,,\n", {}, "s"),
    "numbered matrix": (",1,2,3\n1,,1.5,Inf\n2,4,,2\n3,3,7,\n", {}, ""),
    "OSRM": (
        json.dumps({"durations": [], "distances": COSTS}).replace("Infinity", "null"),
        {"cost_column": "distances"},
        "m",
    ),
}


@pytest.mark.parametrize("form", LISTS)
def test_each_form_gives_the_same_costs(form, caplog):
    caplog.set_level("INFO", "ringstar_cli")
    text, options, unit = LISTS[form]
    instance = load("s.csv", SITES, ring_matrix=save("m.csv", text), **options)
    assert (instance.ring_matrix.tolist(), instance.unit) == (COSTS, unit)
    assert "1 of 6 links are missing" in caplog.text
    alone = rs.load("m.csv", **options)
    order = np.argsort(alone.labels)
    assert alone.ring_matrix[np.ix_(order, order)].tolist() == COSTS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,min,km\na,b,1,2\n", "cost_column=: 'min', 'km'"),
        ("from,to,cost\na,b,1\nb,a,1\na,b,2\n", "line 4: 'a' to 'b' has another cost in line 2"),
        ("from,to,cost\na,b,1\nb,d,1\n", "line 3: unknown label 'd'"),
        ("from,to,cost\na,b,1\nb,a\n", "line 3: the row ends early"),
        ("from,to,cost\na,b,-1\n", "line 2: the cost -1 is negative"),
        ("from,to,cost\na,b,0:01:00\nb,a,5\n", "line 2: .*other costs are plain numbers"),
        ('{"code": "TooBig", "message": "Too many"}', "it says 'Too many'"),
        ('{"durations": [[0]], "distances": [[0]]}', "cost_column='durations' or"),
    ],
)
def test_mistakes(text, message):
    with pytest.raises(rs.InputError, match=f"m.csv.*{message}"):
        load("s.csv", SITES, ring_matrix=save("m.csv", text))


def test_osrm_alone_brings_the_places():
    ends = [{"location": [9.5, 47.1]}, {"location": [9.6, 47.2]}]
    table = load(
        "t.json", json.dumps({"durations": [[0, 5], [9, 0]], "sources": ends, "destinations": ends})
    )
    assert (table.positions.tolist(), table.geographic) == ([[9.5, 47.1], [9.6, 47.2]], True)


WALKS = [[5, inf, 1], [2, 3, inf]]


@pytest.mark.parametrize(
    "text",
    [
        "5,inf,1\n2,3,inf\n",
        "a,b,c\n5,inf,1\n2,3,inf\n",
        "h,5,inf,1\nk,2,3,inf\n",
        "Walks\n\n,c,a,b,note\nK,inf,2,3,steep\nH,1,5,inf,\n",
        "home,13,11,12\nk,inf,2,3\nh,1,5,inf\n",
        ",h,k\na,5,2\nb,inf,3\nc,1,inf\n",
        "home,stop,seconds\nk,b,3\nh,c,1\nk,a,2\nh,a,5\n",
        "from,to,cost\nb,k,3\nc,h,1\na,k,2\na,h,5\n",
        '{"durations": [[5, null, 1], [2, 3, null]]}',
    ],
)
def test_walks_from_places_to_stops(text):
    save("homes.csv", "name,pupils\nh,2\nk,10\n")
    town = load("s.csv", SITES, demand="homes.csv", assignment_matrix=save("w.csv", text))
    assert town.walks(np.arange(2)[:, None], np.arange(3)).tolist() == WALKS
    assert town.assignment_costs(np.array(1), np.array(1)) == 30


def test_walks_of_the_wrong_shape_are_refused():
    save("homes.csv", "x,y\n1,1\n2,2\n")
    with pytest.raises(rs.InputError, match="has 5 rows, but there are 2 places"):
        load("s.csv", SITES, demand="homes.csv", assignment_matrix=save("w.csv", "1,2,3\n" * 5))


def test_a_misspelt_name_gets_a_warning_with_its_twin(caplog):
    names = ["North Gate", "Weir", "Old Lock", "Wharf"]
    text = "from,to,km\n" + "".join(f"{a},{b},1\n" for a in names for b in names if a != b)
    load("m.csv", text)
    assert "only ever" not in caplog.text
    load("m.csv", text.replace("Old Lock,Weir", "Old Lok,Weir"))
    assert "'Old Lok' is only ever an origin" in caplog.text
    assert "Did you mean 'Old Lock'?" in caplog.text


def test_a_list_under_unknown_headings_is_told_the_options():
    save("homes.csv", "name\nh\nk\n")
    walks = save("w.csv", "metres,stop,home,pupils\n5,a,h,2\n2,a,k,9\n1,c,h,2\n3,b,k,9\n")
    with pytest.raises(rs.InputError, match="from_column=, to_column= and cost_column="):
        load("s.csv", SITES, demand="homes.csv", assignment_matrix=walks)
    columns = {"from_column": "home", "to_column": "stop", "cost_column": "metres"}
    town = rs.load("s.csv", demand="homes.csv", assignment_matrix=walks, **columns)
    assert town.walks(np.arange(2)[:, None], np.arange(3)).tolist() == WALKS


def test_falling_back_on_the_numbers_of_arcgis_gets_a_warning(caplog):
    text = "NAME,ORIGINID,DESTINATIONID,DESTINATIONRANK,TOTAL_TIME\n"
    text += "a - x - b,1,2,1,5\nb - a - x,2,1,1,6\n"
    assert load("m.csv", text).ring_matrix.tolist() == [[0, 5], [6, 0]]
    assert "OriginID need not be the id of your input" in caplog.text
