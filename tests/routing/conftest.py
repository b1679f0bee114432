import os
import socket
import subprocess
import time
from contextlib import suppress
from importlib.util import find_spec

import pytest

from ringstar_cli import load
from ringstar_cli.routing.extracts import cache
from ringstar_cli.routing.extracts.extract import open_extract
from ringstar_cli.routing.extracts.preparation import prepared, profile_file, tool
from tests.routing import grid


@pytest.fixture(scope="session")
def osrm():
    """Without OSRM a test is skipped, but fails in CI."""
    if not find_spec("osrm"):
        cause = "the extra streets is not installed; it needs Python 3.12"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(cause)


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """Only the networks: the kernels stay in the usual cache."""
    root = tmp_path_factory.mktemp("networks")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cache, "cache_root", lambda: root)
        yield


@pytest.fixture(scope="session")
def extract(osrm, tmp_path_factory):
    return grid.write_osm(tmp_path_factory.mktemp("grid") / "grid.osm", *grid.osm_parts())


@pytest.fixture(scope="session")
def large_extract(osrm, tmp_path_factory):
    parts = grid.osm_parts(grid.LARGE)
    return grid.write_osm(tmp_path_factory.mktemp("grid") / "large.osm", *parts)


@pytest.fixture
def sheets(tmp_path):
    """Writes the stops and the homes, with more of each if need be."""

    def write(stops=(), homes=()):
        return (
            grid.write_sheet(tmp_path / "stops.csv", grid.STOPS | dict(stops)),
            grid.write_sheet(tmp_path / "homes.csv", grid.HOMES | dict(homes)),
        )

    return write


@pytest.fixture
def town(sheets, extract):
    """Loads the grid's instance."""

    def load_town(stops=(), homes=(), **options):
        stops, homes = sheets(stops, homes)
        return load(stops, **{"demand": homes, "streets": extract} | options)

    return load_town


@pytest.fixture
def serve(osrm):
    """Starts osrm-routed on loopback, and gives its address."""
    processes = []

    def start(path, profile, *flags):
        network = prepared(open_extract(path), profile_file(profile), lambda *_: None)
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        settings = f"--ip 127.0.0.1 --port {port} --threads 1 -l ERROR".split()
        processes.append(subprocess.Popen([tool("routed"), network, *settings, *map(str, flags)]))
        while processes[-1].poll() is None:
            with suppress(ConnectionRefusedError), socket.create_connection(("127.0.0.1", port)):
                return f"http://127.0.0.1:{port}"
            time.sleep(0.02)
        pytest.fail("osrm-routed did not start")

    yield start
    for process in processes:
        process.kill()
        process.wait()
