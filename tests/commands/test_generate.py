"""Generated instances are the same as files and in Python, and stay the same."""

from pathlib import Path

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.workflows.load import instances_in


@pytest.mark.parametrize("kind", ["uniform", "clustered", "towns"])
def test_each_file_holds_the_instance_of_its_seed(ringstar, kind):
    result = ringstar("generate", kind, "--size", 30, "--seed", 9, "--count", 2, "--out", "train")
    files = instances_in("train")
    assert files == result.stdout.split()
    made = [rs.generate(kind, 30, seed=seed) for seed in (9, 10)]
    loaded = list(map(rs.load, files))
    assert [(it.name, it.checksum) for it in loaded] == [(it.name, it.checksum) for it in made]
    assert made[0].checksum != made[1].checksum


def test_the_instances_behind_the_benchmarks_never_change():
    assert rs.generate("uniform", 20).checksum.startswith("36f87a36de34")
    assert rs.generate("clustered", 200, clusters=5, seed=0).checksum.startswith("7f0fa15614b3")
    assert rs.generate("towns", 60, places=300).checksum.startswith("684c82e2afa0")


def test_an_edited_file_is_replaced_only_on_request(ringstar):
    [path] = ringstar("generate", "uniform").stdout.split()
    ringstar("generate", "uniform")
    Path(path).write_text("mine")
    assert "--overwrite" in ringstar("generate", "uniform", status=2).stderr
    assert Path(path).read_text() == "mine"
    ringstar("generate", "uniform", "--overwrite")
    assert rs.load(path).size == 100


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("town", "Did you mean 'towns'"),
        ("uniform --size 1", "--size takes a whole number from 2"),
        ("uniform --places 9", "--places goes with 'towns'"),
        ("clustered --size 5 --clusters 6", "from 1 to 5"),
        ("towns --seed -1", "--seed takes"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(ringstar, line, message):
    assert message in ringstar("generate", *line.split(), status=2).stderr
    assert not list(Path().iterdir())


def test_a_foreign_archive_with_a_header_is_refused():
    np.savez("other.npz", header=np.array("notes"))
    with pytest.raises(rs.InputError, match="no instance that ringstar stored"):
        rs.load("other.npz")
