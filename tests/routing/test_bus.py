"""The bus on real OSRM. Positions are metres east and north; U-turns are read off exports."""

import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import ringstar_cli as rs
from tests.routing import grid

STREET = {"highway": "residential"}
CORNERS = range(0, 601, 200)
BLOCKS = [([(x, y) for x in CORNERS], STREET) for y in CORNERS]
BLOCKS += [([(x, y) for y in CORNERS], STREET) for x in CORNERS]
# Short cuts across blocks, each with two stops that it would bring together.
SHORT_CUTS = {
    "aisle": ((0, 0), {"highway": "service", "service": "parking_aisle"}),
    "driveway": ((200, 0), {"highway": "service", "service": "driveway"}),
    "track": ((400, 0), {"highway": "track", "motor_vehicle": "yes"}),
    "low bridge": ((0, 200), {"highway": "primary", "maxheight": "2.8"}),
    "weak bridge": ((200, 200), {"highway": "primary", "maxweight": "7.5"}),
    "busway": ((400, 200), {"highway": "busway"}),
    "bus gate": ((0, 400), {"highway": "primary", "access": "no", "psv": "yes"}),
    "contraflow": ((200, 400), {"highway": "primary", "oneway": "-1", "busway": "opposite_lane"}),
}
OUTSKIRTS = [
    ([(600, 0), (900, 0)], STREET),
    ([(600, 200), (900, 200)], STREET),  # it ends in a turning circle
    ([(600, 400), (900, 400)], {"highway": "service", "access": "no", "bus": "yes"}),
    ([(0, 600), (0, 800), (200, 800), (600, 800), (600, 600)], STREET),
    ([(0, 800), (50, 810), (550, 810), (600, 800)], {"highway": "trunk", "tunnel": "yes"}),
    ([(0, 0), (-50, -100), (-10, -10), (-10, 590), (0, 600)], {"highway": "motorway"}),
]
NODE_TAGS = {(900, 200): {"highway": "turning_circle"}}
ON_THE_LINE = {"Depot": (100, 0), "A": (300, 0), "B": (400, 300), "C": (100, 400), "D": (500, 600)}


def write_streets(path, ways, node_tags):
    def tagged(tags):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())

    ids = {at: n for n, at in enumerate(sorted({at for line, _ in ways for at in line}), 1)}
    nodes = [
        '<node id="{}" lon="{:.7f}" lat="{:.7f}">'.format(n, *grid.degrees(at))
        + f"{tagged(node_tags.get(at, {}))}</node>"
        for at, n in ids.items()
    ]
    lines = [
        f'<way id="{n}">'
        + "".join(f'<nd ref="{ids[at]}"/>' for at in line)
        + f"{tagged(tags)}</way>"
        for n, (line, tags) in enumerate(ways, 1)
    ]
    return grid.write_osm(path, nodes, lines)


@pytest.fixture(scope="session")
def streets(osrm, tmp_path_factory):
    cuts = [([(x, y), (x + 200, y + 200)], tags) for (x, y), tags in SHORT_CUTS.values()]
    path = tmp_path_factory.mktemp("bus") / "town.osm"
    return write_streets(path, BLOCKS + OUTSKIRTS + cuts, NODE_TAGS)


@pytest.fixture
def bus(streets):
    def load(stops, **options):
        sheet = grid.write_sheet(Path("stops.csv"), stops)
        return rs.load(sheet, **{"streets": streets, "ring_profile": "bus"} | options)

    return load


def exported(ring):
    rs.save_ring(ring, "ring.geojson", overwrite=True)
    features = json.loads(Path("ring.geojson").read_text())["features"]
    return grid.metres(features[0]["geometry"]["coordinates"])


def u_turns_in(line):
    """Where a closed line goes back the way it came."""
    steps = [
        (b, (b - a) / np.linalg.norm(b - a)) for a, b in pairwise(line) if abs(b - a).max() > 0.5
    ]
    return [at.round().tolist() for (at, a), (_, b) in pairwise([*steps, steps[0]]) if a @ b < -0.9]


def fullest(instance):
    return rs.solve(instance, evaluations=5000).pick(max_assignment=0)


def test_python_warns_of_a_cars_u_turns_too(streets, caplog):
    grid.write_sheet(Path("stops.csv"), {"Depot": (100, 0), "A": (300, 0)})
    rs.solve(rs.load("stops.csv", streets=streets), evaluations=99)
    assert "ring_profile='bus'" in caplog.text


def test_a_car_turns_round_at_stops_and_is_warned_of(streets, ringstar):
    grid.write_sheet(Path("stops.csv"), {"Depot": (100, 0), "A": (300, 0)})
    solved = ringstar("solve", "stops.csv", "--streets", streets, "--evaluations", 99, "--out", "r")
    assert "--ring-profile bus" in solved.stderr
    assert "0.4 km at a mean of 25 km/h, with 2 U-turns" in solved.stdout
    ring = rs.load_run("r").pick(max_assignment=0)
    assert u_turns_in(exported(ring)) == [[300, 0], [100, 0]]


def test_no_ring_of_a_bus_turns_round_and_each_states_its_line(bus, ringstar):
    instance = bus(ON_THE_LINE, stop_cost=0.4, require="C")
    assert instance.labels == tuple(ON_THE_LINE)
    folder = rs.solve(instance, evaluations=5000).save("run")
    stored = rs.load_run(folder)
    for ring in map(stored.ring, range(len(stored.to_frame()))):
        line = exported(ring)
        assert u_turns_in(line) == []
        length = np.linalg.norm(np.diff(line, axis=0), axis=1).sum() / 1000
        said = json.loads(ringstar("pick", folder, "--max-ring", ring.ring_cost, "--json").stdout)
        assert (said["u_turns"], said["length_km"]) == (0, pytest.approx(length, abs=0.01))
        assert said["mean_speed_kmh"] == pytest.approx(60 * length / ring.ring_cost, abs=0.1)
    ringstar("verify", folder)
    again = rs.solve(rs.load(folder, forbid="B"), evaluations=5000).pick(max_ring=99)
    assert sorted(again.stops) == ["A", "C", "D", "Depot"]
    assert u_turns_in(exported(again)) == []


def test_a_pole_is_served_from_its_own_kerb_and_the_line_keeps_to_the_street(bus):
    line = exported(fullest(bus({"South side": (100, -6), "North side": (300, 6)})))
    passes = [(a[0], b[0]) for a, b in pairwise(line) if abs(a[1]) < 0.5 and abs(b[1]) < 0.5]
    assert line[1, 0] > line[0, 0] and any(abs(to - 300) < 2 and start > to for start, to in passes)
    assert not np.any((abs(line[:, 1]) > 1) & (abs(line[:, 1]) < 20))
    assert u_turns_in(line) == []


@pytest.mark.parametrize("name", SHORT_CUTS)
def test_a_bus_takes_only_the_short_cuts_that_are_for_it(bus, name):
    (x, y), _ = SHORT_CUTS[name]
    stops = {"From": (x, y), "To": (x + 200, y + 200)}
    instance = bus(stops, ring_unit="m", end="To")
    is_taken = instance.ring_matrix[0, 1] < 300
    assert is_taken == (name in ("busway", "bus gate", "contraflow"))


def test_a_bus_turns_round_only_where_it_can(bus, caplog):
    ends = {"Circle": (850, 200), "Station": (900, 400), "Mouth": (640, 0), "Dead end": (850, 0)}
    instance = bus(ON_THE_LINE | ends)
    ring = rs.solve(instance, evaluations=5000).pick(max_ring=99)
    assert set(ring.stops) == {*ON_THE_LINE, *ends} - {"Dead end"}
    assert "where a bus cannot turn round: 1 site ('Dead end')" in caplog.text
    assert sorted(u_turns_in(exported(ring))) == [[900, 200], [900, 400]]
    assert ring.journey.u_turns == 2


@pytest.mark.parametrize("profile", ["car", "bus", "bicycle"])
def test_a_stop_is_not_put_in_a_tunnel_or_on_a_motorway(bus, profile):
    stops = {"Above": (300, 809), "Next": (400, 800), "Beside": (-9, 350), "On": (0, 300)}
    metres = bus(stops, ring_profile=profile, ring_unit="m").ring_matrix
    assert min(metres[0, 1], metres[1, 0]) == pytest.approx(100, abs=3)
    assert min(metres[2, 3], metres[3, 2]) == pytest.approx(50, abs=3)


def test_a_stop_stays_in_a_tunnel_where_the_map_has_one(osrm):
    tunnel = ([(0, 0), (100, 100), (200, 200)], {"highway": "primary", "tunnel": "yes"})
    tags = {(100, 100): {"highway": "bus_stop"}}
    path = write_streets(Path("underground.osm"), [*BLOCKS, tunnel], tags)
    sheet = grid.write_sheet(Path("stops.csv"), {"Deep": (100, 100), "Out": (300, 200)})
    metres = rs.load(sheet, streets=path, ring_unit="m").ring_matrix
    assert metres[0, 1] == pytest.approx(241, abs=2)


def test_the_page_draws_the_line_that_pick_exports(bus, open_page):
    result = rs.solve(bus(ON_THE_LINE), evaluations=5000)
    page = open_page(result.save("run") / "explore.html")
    with page.expect_download() as download:
        page.get_by_role("button", name="GeoJSON").click()
    features = json.loads(Path(download.value.path()).read_text())["features"]
    assert grid.metres(features[0]["geometry"]["coordinates"]) == pytest.approx(
        exported(result.pick()), abs=0.2
    )


def test_the_pace_multiplies_the_driving_and_not_the_stops(bus):
    usual, slow = (fullest(bus(ON_THE_LINE, stop_cost=1, pace=pace)) for pace in (1, 1.3))
    assert slow.ring_cost - 4 == pytest.approx(1.3 * (usual.ring_cost - 4))
    with pytest.raises(rs.InputError, match="a factor from"):
        bus(ON_THE_LINE, pace=0)


@pytest.mark.parametrize("profile", ["bus", "bicycle"])
def test_where_traffic_keeps_left_the_kerb_is_on_the_left(osrm, monkeypatch, profile):
    monkeypatch.setattr(grid, "ORIGIN", np.array([-1.48, 52.51]))
    path = write_streets(Path("england.osm"), BLOCKS, {})
    sheet = grid.write_sheet(Path("stops.csv"), {"West": (50, 6), "East": (150, 6)})
    metres = rs.load(
        sheet, streets=path, ring_profile=profile, kerb=True, ring_unit="m"
    ).ring_matrix
    assert metres[0, 1] < 100 < metres[1, 0]


def test_a_server_gives_a_bus_the_same_costs(bus, streets, serve):
    stops = ON_THE_LINE | {"Pole": (300, 194), "Mouth": (640, 0)}
    asked = bus(stops, streets=serve(streets, "bus"), walk_streets=streets)
    assert asked.checksum == bus(stops).checksum
