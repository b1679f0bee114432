"""Programs written against a release keep working in every later one."""

import hashlib
import inspect
import json
from functools import reduce
from pathlib import Path

import numpy as np
import pytest
import typer

import ringstar_cli as rs
from ringstar_cli.algorithms.registry import ALGORITHMS, PAPER_ALGORITHMS
from ringstar_cli.commands.main import app


@pytest.fixture(params=["v1", "v2"])
def released(request):
    return json.loads((Path(__file__).parent / request.param / "interface.json").read_text())


def test_every_flag_is_still_there(released):
    commands = typer.main.get_command(app).commands
    for name, flags in released["flags"].items():
        assert set(flags) <= {flag for each in commands[name].params for flag in each.opts}


def test_every_name_is_still_there(released):
    assert set(released["names"]) <= set(rs.__all__)
    for name, attributes in released["attributes"].items():
        kind = getattr(rs, name)
        declared = {field for base in kind.__mro__ for field in inspect.get_annotations(base)}
        assert set(attributes) <= {*dir(kind), *declared}
    for name, parameters in released["parameters"].items():
        assert set(parameters) <= set(ALGORITHMS[name].module.Parameters.model_fields)
    switches = {"kerb", "skip_unreachable", "skip_incomplete"}
    unset = {name: False if name in switches else None for name in released["load_options"]}
    assert rs.load("eil51", **unset).size == 51


def test_every_call_still_binds(released):
    for name, parameters in released["calls"].items():
        today = inspect.signature(reduce(getattr, name.split("."), rs))
        by_position = [each for each, kind in parameters if kind == "POSITIONAL_OR_KEYWORD"]
        by_keyword = {each: 0 for each, kind in parameters if kind == "KEYWORD_ONLY"}
        assert list(today.parameters)[: len(by_position)] == by_position, name
        today.bind(*by_position, **by_keyword)


def digest_of_a_run(instance, algorithm, decimals=None):
    result = rs.solve(instance, algorithm, evaluations=60_000, seed=7)
    points = result.to_frame().iloc[:, :2].to_numpy()
    if decimals is not None:
        points = np.round(points, decimals)
    rows = [[*point, result.ring(at).nodes.tolist()] for at, point in enumerate(points.tolist())]
    return hashlib.sha256(json.dumps(rows).encode()).hexdigest()[:16]


@pytest.mark.parametrize("algorithm", PAPER_ALGORITHMS)
def test_the_papers_algorithms_give_the_same_fronts(unpack, algorithm):
    unpack("v1")
    for source, digest in json.loads(Path("fronts.json").read_text())[algorithm].items():
        assert digest_of_a_run(rs.load(source), algorithm) == digest, source


@pytest.mark.parametrize("algorithm", PAPER_ALGORITHMS)
def test_they_give_the_same_fronts_on_unrounded_distances(unpack, algorithm):
    unpack("v2")
    for source, digest in json.loads(Path("fronts.json").read_text())[algorithm].items():
        assert digest_of_a_run(rs.load(source, distances="unrounded"), algorithm, 6) == digest
