import math
import subprocess
import sys

import numpy as np
import pytest
import tsplib95

import ringstar_cli as rs
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from tests.support import matrices


def write(tmp_path, text, name="t.tsp"):
    (tmp_path / name).write_text(text)
    return name


def with_nodes(kind, rows):
    nodes = "".join(f"{i} {' '.join(map(str, row))}\n" for i, row in enumerate(rows, 1))
    return (
        f"TYPE: TSP\nDIMENSION: {len(rows)}\nEDGE_WEIGHT_TYPE: "
        f"{kind}\nNODE_COORD_SECTION\n{nodes}EOF"
    )


def nint(value):
    return int(value + 0.5)


def att(a, b):
    root = math.sqrt(math.dist(a, b) ** 2 / 10)
    return nint(root) + (nint(root) < root)


def geo(a, b):
    (lat1, lon1), (lat2, lon2) = (
        [3.141592 * (int(x) + 5 * (x - int(x)) / 3) / 180 for x in p] for p in (a, b)
    )
    q1, q2, q3 = math.cos(lon1 - lon2), math.cos(lat1 - lat2), math.cos(lat1 + lat2)
    return int(6378.388 * math.acos(0.5 * ((1 + q1) * q2 - (1 - q1) * q3)) + 1)


def gaps(a, b):
    return [abs(x - y) for x, y in zip(a, b, strict=True)]


def xray(a, b, speeds):
    phi, chi, theta = gaps(a, b)
    return nint(100 * max(np.array([min(phi, abs(phi - 360)), chi, theta]) / speeds))


SPECIFICATION = {
    "EUC_2D": lambda a, b: nint(math.dist(a, b)),
    "EUC_3D": lambda a, b: nint(math.dist(a, b)),
    "CEIL_2D": lambda a, b: math.ceil(math.dist(a, b)),
    "MAN_2D": lambda a, b: nint(sum(gaps(a, b))),
    "MAN_3D": lambda a, b: nint(sum(gaps(a, b))),
    "MAX_2D": lambda a, b: max(map(nint, gaps(a, b))),
    "MAX_3D": lambda a, b: max(map(nint, gaps(a, b))),
    "ATT": att,
    "GEO": geo,
    "XRAY1": lambda a, b: xray(a, b, [1, 1, 1]),
    "XRAY2": lambda a, b: xray(a, b, [1.25, 1.5, 1.15]),
}


@pytest.mark.parametrize("kind", SPECIFICATION)
def test_every_edge_weight_type(tmp_path, kind):
    axes = 3 if "3D" in kind or "XRAY" in kind else 2
    rows = np.random.default_rng(0).uniform(-89, 89, (20, axes)).round(2).tolist()
    expected = [[0 if a is b else SPECIFICATION[kind](a, b) for b in rows] for a in rows]
    assert matrices(rs.load(write(tmp_path, with_nodes(kind, rows))))[0].tolist() == expected


def test_halves_round_up(tmp_path):
    assert (
        matrices(rs.load(write(tmp_path, with_nodes("EUC_2D", [(0, 0), (2.5, 0)]))))[0][0, 1] == 3
    )


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_every_matrix_layout(tmp_path, layout, numbers):
    head = f"dimension : 4\nEDGE_WEIGHT_TYPE: explicit\nEDGE_WEIGHT_FORMAT: {layout}\nODD_KEY: 1\n"
    text = head + "EDGE_WEIGHT_SECTION\n" + numbers.replace(" ", "\n", 2)
    assert matrices(rs.load(write(tmp_path, text)))[0].tolist() == [
        [0, 1, 2, 3],
        [1, 0, 4, 5],
        [2, 4, 0, 6],
        [3, 5, 6, 0],
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("DIMENSION: 3", "DIMENSION: 4", "line 7: .*ends after 3 nodes"),
        ("DIMENSION: 3", "DIMENSION: 2", "line 7: more nodes than DIMENSION 2"),
        ("DIMENSION: 3", "DIMENSION: 99999999999", "line 2: too many nodes"),
        ("3 5 6", "2 5 6", "line 7: node id 2 is repeated from line 6"),
        ("3 5 6", "3 nan 6", "line 7: coordinate 'nan' is not a number"),
        ("3 5 6", "3 5", "line 7: expected a node id and 2 coordinates"),
        ("EUC_2D", "EUC2D", "line 3: .*Did you mean 'EUC_2D'"),
        ("TYPE: TSP", "TYPE: HCP", "line 1: TYPE 'HCP'"),
        ("TYPE: TSP", "Once upon a time", "line 1: 'Once upon a time'"),
    ],
)
def test_mistakes_name_line_and_cause(tmp_path, old, new, message):
    text = with_nodes("EUC_2D", [(1, 2), (3, 4), (5, 6)]).replace(old, new)
    with pytest.raises(rs.InputError, match=f"t.tsp, {message}"):
        rs.load(write(tmp_path, text))


@pytest.mark.parametrize(("name", "size"), INSTANCE_SIZES.items())
def test_bundled_instances_are_found_in_any_case(name, size):
    instance = rs.load(name.upper())
    assert (instance.name, instance.size) == (name, size)


ONE_WAY = (
    "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    "EDGE_WEIGHT_SECTION\n9999 1 2\n7 9999 3\n2 5 9999\nEOF\n"
)
ROUTING = with_nodes("EUC_2D", [(0, 0), (3, 4), (6, 8)]).replace("TSP", "CVRP")[:-3] + (
    "CAPACITY : 9\nDEMAND_SECTION\n1 4\n3 5\n2 0\nDEPOT_SECTION\n 2\n -1\nEOF\n"
)


@pytest.mark.parametrize("text", [with_nodes("ATT", [(1, 2), (30, 4.5), (5, 60)]), ROUTING])
def test_a_tsplib95_problem_loads_as_its_file_does(tmp_path, text):
    problem = tsplib95.parse(text + "\n")
    instance = rs.load(problem)
    assert instance.checksum == rs.load(write(tmp_path, text)).checksum
    assert matrices(instance)[0][0, 2] == problem.get_weight(1, 3)


def test_a_damaged_tsplib95_problem_is_refused():
    text = with_nodes("EUC_2D", [(1, 2), (3, 4)]) + "\n"
    for old, new in (("DIMENSION: 2", "DIMENSION: 3"), ("3 4", "nan 4"), ("3 4", "3")):
        with pytest.raises(rs.InputError, match="coordinates"):
            rs.load(tsplib95.parse(text.replace(old, new)))


def test_a_matrix_too_large_for_tsplib95_gives_its_costs(tmp_path):
    costs = np.random.default_rng(0).integers(10**6, size=600 * 599 // 2)
    text = ONE_WAY.split("9999")[0].replace(": 3", ": 600").replace("FULL_MATRIX", "UPPER_ROW")
    text += " ".join(map(str, costs))
    assert rs.load(write(tmp_path, text)).checksum == rs.load(tsplib95.parse(text)).checksum


def test_reading_imports_no_networkx_and_leaves_tsplib95_whole():
    script = (
        "import sys; from ringstar_cli.workflows.load import load; load('eil51');"
        "assert 'networkx' not in sys.modules; import tsplib95;"
        f"assert len(tsplib95.parse({ROUTING!r}).get_graph()) == 3"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_symmetrising_leaves_the_assignment_costs_one_way(tmp_path):
    ring, assignment = matrices(rs.load(write(tmp_path, ONE_WAY, "t.atsp"), symmetrise="mean"))
    assert ring.tolist() == [[0, 4, 2], [4, 0, 4], [2, 4, 0]]
    assert assignment.tolist() == [[0, 1, 2], [7, 0, 3], [2, 5, 0]]


def test_a_routing_problem_gives_depot_and_weights(tmp_path, caplog):
    caplog.set_level("INFO", "ringstar_cli")
    instance = rs.load(write(tmp_path, ROUTING, "t.vrp"))
    assert (instance.depot, instance.weights.tolist()) == (1, [4, 0, 5])
    assert "capacity is not read" in caplog.text
    with pytest.raises(rs.InputError, match="the depot 7 in DEPOT_SECTION is no node"):
        rs.load(write(tmp_path, ROUTING.replace(" 2\n -1", "7"), "t.vrp"))


def test_unrounded_distances_are_offered_where_rounding_wipes_out_the_costs(tmp_path, caplog):
    rs.load("eil51")
    assert not caplog.text
    name = write(tmp_path, with_nodes("EUC_2D", [(0, 0), (0.18, 0.24), (0.4, 0.1)]))
    assert matrices(rs.load(name))[0][0, 1] == 0
    assert "distances='unrounded' keeps them" in caplog.text
    assert matrices(rs.load(name, distances="unrounded"))[0][0, 1] == pytest.approx(0.3)
    with pytest.raises(rs.InputError, match="Did you mean 'unrounded'"):
        rs.load(name, distances="unround")
