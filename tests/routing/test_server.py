"""Real osrm-routed, and a stand-in for the ways in which servers fail. All are on loopback."""

import json
import socket
from base64 import b64encode
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import permutations
from threading import Thread

import numpy as np
import pytest

from ringstar_cli import InputError, load, solve
from ringstar_cli.routing import paths
from ringstar_cli.routing.osrm import pacing, retries, server
from ringstar_cli.routing.osrm.answers import DISTANCE, DURATION
from ringstar_cli.routing.osrm.router import Router
from tests.routing import grid

POINT = np.array([[10.0, 0.01]])
WAYPOINTS = [{"location": [10.0, 0.01]}]
TABLE = {"code": "Ok", "durations": [[7.5]], "sources": WAYPOINTS, "destinations": WAYPOINTS}
HANG_UP = None, ""


def assert_alike(served, embedded):
    assert served.checksum == embedded.checksum and len(served.streets.streets) == 0
    for leg in permutations(range(len(grid.STOPS)), 2):
        lengths = [grid.length(each.streets.path(*leg)) for each in (served, embedded)]
        assert lengths[0] == pytest.approx(lengths[1], abs=1)


def test_a_server_with_its_default_limits_gives_what_the_file_gives(town, serve, extract):
    homes = dict(enumerate(np.random.default_rng(1).uniform(0, 700, (130, 2))))
    stops = {f"S{i}": (405 + i * 2.5, 100 * (i % 8)) for i in range(110)} | {"Isle": (50, -500)}
    servers = {"streets": serve(extract, "car"), "walk_streets": serve(extract, "foot")}
    assert_alike(town(stops, homes, **servers), town(stops, homes))


def test_tighter_limits_are_found_out(town, serve, large_extract):
    limits = "--max-table-size", 3, "--max-viaroute-size", 3, "--default-radius", 50
    car, foot = (serve(large_extract, profile, *limits) for profile in ("car", "foot"))
    more = {"Isle": (50, -500), "Abroad": (-9000, 0)}, {"Farm": (-400, 250)}
    served = town(*more, streets=f"{car}/route/v1/driving/", walk_streets=f"{foot}/", kerb=True)
    assert_alike(served, town(*more, streets=large_extract, kerb=True))


def test_walking_needs_a_server_that_walks(town, serve, extract):
    car = serve(extract, "car")
    with pytest.raises(InputError, match=r"travels at 2\d km/h, so it is no server for walking"):
        town(streets=car, walk_streets=car)
    assert town(streets=car, walk_streets=car, walk_profile="car").assignment_matrix.max() < 4
    assert len(town(streets=car, walk_streets=extract).streets.streets) > 0


def test_a_server_that_fails_after_the_search_loses_no_run(
    town, serve, extract, monkeypatch, caplog
):
    monkeypatch.setattr(paths, "MOST_AHEAD", 1)
    result = solve(town(streets=serve(extract, "car"), walk_streets=extract), evaluations=1000)

    def fail(*_):
        raise InputError("It is gone.")

    monkeypatch.setattr(server.Server, "_get", fail)
    assert (result.save("run") / "explore.html").exists()
    assert "Some legs are drawn straight. It is gone." in caplog.text


def test_a_request_so_long_that_the_server_hangs_up_is_halved(serve, extract, pauses):
    address = serve(extract, "car", "--max-table-size", 1000, "--max-header-size", 4096)
    points = grid.degrees(np.random.default_rng(1).uniform(0, 700, (300, 2)))
    bold, modest = (Router(server.server_at(address, "car"), side) for side in (300, 50))
    tables = [router.table(points, points, [DURATION]) for router in (bold, modest)]
    assert bold.side == 75 and np.array_equal(tables[0].costs, tables[1].costs)


@pytest.fixture
def pauses(monkeypatch):
    """The seconds between attempts, which are noted and not waited."""
    noted = []
    monkeypatch.setattr(retries, "sleep", noted.append)
    return noted


@pytest.fixture
def scripted(pauses):
    """Starts a server that gives some replies in turn, and then repeats the last."""
    started = []

    def start(*replies):
        requests = []

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                requests.append(self)
                status, body, *headers = replies[min(len(requests), len(replies)) - 1]
                if status is None:
                    return
                self.send_response(status)
                for header in headers:
                    self.send_header(*header)
                self.end_headers()
                self.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

            def log_message(self, *_):
                pass

        started.append(ThreadingHTTPServer(("127.0.0.1", 0), Handler))
        Thread(target=started[-1].serve_forever, args=[0.01], daemon=True).start()
        return f"127.0.0.1:{started[-1].server_port}", requests

    yield start
    for each in started:
        each.shutdown()
        each.server_close()


def cost_at(address, measure=DURATION):
    return Router(server.server_at(address, "car"), 100).table(POINT, POINT, [measure]).costs.item()


def test_passing_failures_are_tried_again(scripted):
    cut_short = 200, '{"code"', ("Content-Length", "99")
    busy = 429, {"message": "Too Many Requests"}, ("Retry-After", "0")
    host, requests = scripted((503, ""), busy, cut_short, (200, TABLE))
    assert cost_at(f"http://{host}") == 7.5 and len(requests) == 4


def test_a_broken_connection_is_tried_five_more_times(scripted, pauses):
    host, _ = scripted(*[HANG_UP] * 5, (200, TABLE))
    assert cost_at(f"http://{host}") == 7.5 and pauses == [0.25, 0.5, 1, 2, 4]


@pytest.mark.parametrize(
    ("asked", "pause"),
    [
        ("0.5", 0.5),
        ("3600", 60),
        ("Wed, 21 Oct 2015 07:28:00 GMT", 0),
        ("Fri, 01 Jan 2100 00:00:00 GMT", 60),
        ("soon", 0.25),
        ("-1", 0.25),
        ("nan", 0.25),
    ],
)
def test_the_server_may_name_the_pause(scripted, pauses, asked, pause):
    host, _ = scripted((429, "", ("Retry-After", asked)), (200, TABLE))
    assert cost_at(f"http://{host}") == 7.5 and pauses == [pause]


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ({"durations": [[-5]]}, "a duration of -5"),
        ({"durations": [[np.nan]]}, "a duration of nan"),
        ({"durations": [[np.inf]]}, "a duration of inf"),
        ({"durations": [[2**31 - 1]]}, "a duration of 2.1"),
        ({"durations": [[10**400]]}, "a duration of over 300 digits"),
        ({"durations": [["7"]]}, "the duration '7', which is no number"),
        ({"durations": [[True]]}, "the duration 'True', which is no number"),
        ({"sources": [{"location": [np.nan, 0]}]}, "a point at longitude nan"),
        ({"sources": [{"location": [10, None]}]}, "a point at longitude 10 and latitude nan"),
        ({"destinations": [{"location": [10, 91]}]}, "a point at longitude 10 and latitude 91"),
        ({"destinations": [{"location": [10**400, 0]}]}, "a coordinate of over 300 digits"),
        ({"sources": WAYPOINTS * 2}, "2 waypoints for 1"),
    ],
)
def test_impossible_numbers_in_a_table_are_refused(scripted, part, message):
    host, _ = scripted((200, TABLE | part))
    with pytest.raises(InputError, match=f"not as OSRM does: it gives {message}"):
        cost_at(f"http://{host}")


@pytest.mark.parametrize("line", [[], [[10, 0], [np.nan, 0]], [[10, 0], [10**400, 0]]])
def test_an_impossible_way_is_refused(scripted, line):
    leg = {"steps": [{"geometry": {"coordinates": line}}]}
    host, _ = scripted((200, {"code": "Ok", "routes": [{"legs": [leg]}]}))
    with pytest.raises(InputError, match="not as OSRM does: it gives"):
        Router(server.server_at(f"http://{host}", "car"), 100).paths(POINT.repeat(2, axis=0))


@pytest.mark.parametrize(("measure", "cost"), [(DURATION, -0.1), (DISTANCE, -2.4)])
def test_a_slightly_negative_cost_is_zero(scripted, measure, cost):
    host, _ = scripted((200, TABLE | {f"{measure}s": [[cost]]}))
    assert cost_at(f"http://{host}", measure) == 0


@pytest.mark.parametrize(
    "host", ["localhost", "127.0.0.1", "[::1]", "192.168.1.7", "10.0.0.2", "osrm", "maps.internal"]
)
def test_this_machine_and_private_networks_are_local(host):
    assert pacing.is_local(host)


@pytest.mark.parametrize("host", ["example.org", "localhost.example.org", "1.2.3.4", "[2600::1]"])
def test_other_hosts_are_not_local(host):
    assert not pacing.is_local(host)


@pytest.mark.parametrize(("is_local", "waits"), [(True, []), (False, [1, 1])])
def test_only_a_server_that_is_not_local_is_paced(scripted, monkeypatch, caplog, is_local, waits):
    waited = []
    monkeypatch.setattr(pacing, "is_local", lambda _: is_local)
    monkeypatch.setattr(pacing, "_last_request", {})
    monkeypatch.setattr(pacing, "sleep", waited.append)
    monkeypatch.setattr(pacing, "monotonic", lambda: sum(waited))
    host, _ = scripted((503, ""), (200, TABLE))
    cost_at(f"http://{host}/routed-car")
    cost_at(f"http://{host}/routed-foot")
    assert waited == waits
    assert caplog.text.count("Public OSRM servers forbid") == (0 if is_local else 1)


@pytest.mark.parametrize(
    ("reply", "message", "attempts"),
    [
        (HANG_UP, r"cannot be reached \(the answer broke off", 6),
        ((502, "<html>"), "still answers HTTP 502 Bad Gateway after 6 attempts", 6),
        ((400, {"code": "InvalidQuery", "message": "malformed"}), "InvalidQuery: malformed", 1),
        ((400, {"code": "NoSegment"}), "answers NoSegment", 2),
        ((400, {"code": "TooBig"}), "answers TooBig", 1),
        ((404, "<html>"), "HTTP 404 Not Found, and not as OSRM does", 1),
        ((403, ""), "A password or a key", 1),
        ((200, "<html>"), "not as OSRM does", 1),
        ((200, {"code": "Ok"}), "not as OSRM does", 1),
        ((200, TABLE | {"durations": [[1, 2]]}), "not as OSRM does", 1),
        ((301, "", ("Location", "/new/table/v1/car/1,1;2,2")), "redirects to /new. If", 1),
    ],
)
def test_lasting_failures_are_named(scripted, reply, message, attempts):
    host, requests = scripted(reply)
    with pytest.raises(InputError, match=f"http://{host} .*{message}"):
        cost_at(f"http://{host}")
    assert len(requests) == attempts


@pytest.mark.parametrize(
    "reply", [(200, TABLE | {"durations": [[None]]}), (400, {"code": "NoTable"})]
)
def test_no_route_is_a_missing_link(scripted, reply):
    assert cost_at(f"http://{scripted(reply)[0]}") == np.inf


def test_a_password_and_a_key_are_sent_but_never_shown(scripted):
    host, requests = scripted((401, ""))
    with pytest.raises(InputError) as error:
        cost_at(f"http://me:se%40cret@{host}/routed-car?key=hidden")
    assert requests[0].headers["Authorization"] == "Basic " + b64encode(b"me:se@cret").decode()
    assert requests[0].path.startswith("/routed-car/table/v1/car/10.000000,0.010000;")
    assert requests[0].path.endswith("&key=hidden")
    assert "cret" not in str(error.value) and "hidden" not in str(error.value)


def test_a_port_where_nothing_listens_is_named(scripted):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match=r"cannot be reached \(.*refused"):
            cost_at(f"http://127.0.0.1:{closed.getsockname()[1]}")


def test_one_server_alone_is_refused_before_it_is_asked(scripted, sheets):
    host, requests = scripted((200, TABLE))
    with pytest.raises(InputError, match=r"walking needs its own.*walk_streets="):
        load(sheets()[0], streets=f"http://{host}")
    with pytest.raises(InputError, match="has the form http://"):
        load(sheets()[0], streets=f"ftp://{host}")
    assert not requests
