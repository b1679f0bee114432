"""Extracts as they come, and the cache of prepared networks."""

import bz2
import gzip
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path
from threading import Event
from types import SimpleNamespace

import numpy as np
import pytest

from ringstar_cli import InputError, extras, load
from ringstar_cli.problem.streets import FOOTPATH
from ringstar_cli.routing.extracts import cache, preparation, tables
from ringstar_cli.routing.extracts import extract as extracts
from ringstar_cli.routing.extracts.cache import cache_root, cached_folder
from ringstar_cli.routing.osrm.router import Router
from tests.routing import grid


def quiet(*_):
    pass


def fill(folder):
    (folder / "data").write_text("whole")


def as_pbf(path):
    import osmium

    with osmium.SimpleWriter("copy.osm.pbf") as writer:
        osmium.apply(path, writer)
    return Path("copy.osm.pbf").read_bytes()


@pytest.mark.parametrize(
    "content",
    [
        as_pbf,
        lambda path: bz2.compress(path.read_bytes()),
        lambda path: gzip.compress(path.read_bytes()),
        lambda _: grid.write_osm(Path("x"), *grid.osm_parts()[::-1]).read_bytes(),
    ],
    ids=["pbf", "bz2", "gzip", "ways first"],
)
def test_the_content_decides_and_not_the_name(town, extract, content):
    Path("-my map ü").write_bytes(content(extract))
    instance = town(streets="-my map ü")
    assert instance.checksum == town().checksum
    assert len(instance.streets.streets) == len(grid.streets(grid.SMALL))
    assert (instance.streets.kinds == FOOTPATH).sum() == 1


def test_ways_may_lack_their_nodes(town, tmp_path):
    nodes, ways, turn = grid.osm_parts()
    clipped = grid.write_osm(tmp_path / "clipped.osm", nodes[:-1], ways, turn)
    assert len(town(streets=clipped).streets.streets) == len(ways) - 2


def test_a_useless_extract_is_named_and_leaves_nothing_behind(town, extract, tmp_path):
    nodes, ways, _ = grid.osm_parts()
    paths = [way.replace("residential", "footway") for way in ways]
    Path("cut.osm").write_bytes(extract.read_bytes()[:5000])
    Path("cut.osm.pbf").write_bytes(as_pbf(extract)[:-40])
    Path("edited.osm").write_bytes(extract.read_bytes().replace(b'"7"', b'"-7"'))
    Path("bad.lua").write_text("this is no Lua")
    for options, message in (
        ({"streets": "cut.osm"}, "cut.osm cannot be read as an OpenStreetMap"),
        ({"streets": "cut.osm.pbf"}, "cut.osm.pbf cannot be read as an OpenStreetMap"),
        ({"streets": grid.write_osm(tmp_path / "bare.osm", nodes)}, "holds no streets"),
        ({"streets": grid.write_osm(tmp_path / "park.osm", nodes, paths)}, "car: it has no street"),
        ({"streets": "edited.osm"}, "negative ids.*osmium renumber"),
        ({"ring_profile": "bad.lua"}, r"profile bad: .*bad\.lua:1"),
    ):
        with pytest.raises(InputError, match=message):
            town(**options)
    assert not list(cache.cache_root().glob(".*partial*"))


def test_only_the_streets_around_the_sites_are_kept(extract):
    whole = extracts.open_extract(extract).streets(quiet)
    around = extracts.streets_around(whole, grid.degrees([(2880, 300)]))
    assert len(around.streets) == 7 + 8  # those at x = 700, and those that lead there
    assert all(np.isclose(grid.metres(line)[:, 0].max(), 700, atol=0.1) for line in around.streets)


def test_a_network_is_prepared_once_for_any_copy(town, extract, monkeypatch):
    before = town()
    monkeypatch.delattr(preparation, "_failure")
    Path("copy.osm").write_bytes(extract.read_bytes())
    assert town(streets="copy.osm").checksum == before.checksum
    Path("copy.osm").write_bytes(extract.read_bytes().replace(b"oneway", b"note"))
    with pytest.raises(NameError, match="_failure"):
        town(streets="copy.osm")


def test_tables_are_remembered_unless_damaged_or_too_many(town, monkeypatch):
    asked, ask = [], Router.table
    monkeypatch.setattr(Router, "table", lambda *question: asked.append(1) or ask(*question))
    homes = {"New": (333, 444)}
    first = town((), homes).checksum
    assert asked
    asked.clear()
    assert town((), homes).checksum == first and not asked
    for path in cache.cache_root().glob("*/tables/*.npz"):
        path.write_bytes(path.read_bytes()[:-9])
    monkeypatch.setattr(tables, "MOST_BYTES", 0)
    assert town((), homes).checksum == first and len(asked) == 2
    assert not list(town().streets.router.folder.iterdir())


@pytest.mark.parametrize(
    ("version", "message"),
    [
        ((3, 11), r"Python 3.12 or later, and this is 3.11.*pip install '\.\[streets\]'"),
        ((3, 13), r"needs the extra.*install 'osmium>=4,<5' 'osrm-bindings>="),
    ],
)
def test_without_osrm_the_remedy_is_named(sheets, tmp_path, monkeypatch, version, message):
    def absent(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(extras.metadata, "version", absent)
    monkeypatch.setattr(extracts, "sys", SimpleNamespace(version_info=version))
    with pytest.raises(InputError, match=message):
        load(sheets()[0], streets=grid.write_osm(tmp_path / "grid.osm", *grid.osm_parts()))


def test_a_full_disk_is_not_blamed_on_the_extract(town, monkeypatch):
    Path("failing.lua").write_text("error('cannot write')")
    monkeypatch.setattr(preparation.shutil, "disk_usage", lambda _: SimpleNamespace(free=0))
    with pytest.raises(OSError, match="No space left on device"):
        town(ring_profile="failing.lua")


def test_a_second_command_waits_for_the_first():
    has_begun, is_waiting, fills = Event(), Event(), []

    def slow(folder):
        fills.append(folder)
        has_begun.set()
        assert is_waiting.wait(60)
        fill(folder)

    with ThreadPoolExecutor() as pool:
        first = pool.submit(cached_folder, "shared", slow, quiet)
        assert has_begun.wait(60)
        second = cached_folder("shared", slow, lambda *_: is_waiting.set())
    assert first.result() == second and len(fills) == 1 and (second / "data").exists()


def test_what_a_killed_command_left_is_cleared_away(tmp_path, monkeypatch):
    dying = (
        "import os; from ringstar_cli.routing.extracts.cache import cached_folder\n"
        "cached_folder('net', lambda f: ((f / 'data').write_text('half'), os._exit(9)), print)"
    )
    environment = os.environ | {"RINGSTAR_CACHE": str(tmp_path)}
    assert subprocess.run([sys.executable, "-c", dying], env=environment).returncode == 9
    monkeypatch.setattr(cache, "cache_root", lambda: tmp_path / "streets")
    assert list(tmp_path.glob("streets/.*partial*"))
    assert (cached_folder("net", fill, quiet) / "data").read_text() == "whole"
    assert not list(tmp_path.glob("streets/.*partial*"))


def test_a_damaged_folder_is_made_again():
    data = cached_folder("damaged", fill, quiet) / "data"
    for damage in (data.unlink, lambda: data.write_text("who")):
        damage()
        assert (cached_folder("damaged", fill, quiet) / "data").read_text() == "whole"


def test_a_cache_that_cannot_be_written_gives_way_to_a_passing_one(tmp_path, monkeypatch, caplog):
    (tmp_path / "file").touch()
    monkeypatch.setenv("RINGSTAR_CACHE", str(tmp_path / "file"))
    assert cache_root().is_dir() and "RINGSTAR_CACHE" in caplog.text
