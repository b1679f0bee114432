"""Every keyword gives the same instance through every command and every function."""

import json
from dataclasses import fields
from pathlib import Path

import pandas as pd
import pytest

import ringstar_cli as rs
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.problem.rules import RULE_OPTIONS
from ringstar_cli.workflows import load as loading

# A value for every keyword. The loader is replaced, so they need not make sense together.
VALUES = {"demand_column": {"name": "pupil"}, "require": ["A"], "forbid": ["B"], "max_stops": 3}
VALUES |= {"max_snap": 9.0, "table_size": 9, "distances": "unrounded", "share_stops": True}
KEYWORDS = [each.name for each in fields(ReadOptions) if each.name != "rules"] + [*RULE_OPTIONS]

COMMANDS = [
    "solve sites.csv",
    "exact sites.csv --front",
    "matrices sites.csv --out costs",
    "verify . --instance sites.csv",
    "compare --instances sites.csv --algorithms pils --evaluations 9",
    "tune pils --instances sites.csv --evaluations 9 --grid anchors=2,3",
]
FUNCTIONS = {
    "load": lambda **keywords: rs.load("sites.csv", **keywords),
    "from_frame": lambda **keywords: rs.from_frame(pd.DataFrame(), **keywords),
    "compare": lambda **keywords: rs.compare("sites.csv", "pils", evaluations=9, **keywords),
}


class ReachedError(Exception):
    pass


def value_of(name):
    return True if getattr(ReadOptions, name, None) is False else VALUES.get(name, "5")


def as_flags(keywords):
    words = []
    for name, value in keywords.items():
        words.append("--" + name.replace("_", "-"))
        if isinstance(value, dict):
            words += [f"{role}={heading}" for role, heading in value.items()]
        elif value is not True:
            words += value if isinstance(value, list) else [value]
    return words


def spelled(options):
    """The options as text, since a flag gives a Path or a float where a keyword gave text."""
    values = {**vars(options), **options.rules}
    return {name: str(values[name]).removesuffix(".0") for name in KEYWORDS}


@pytest.fixture
def options_read_by(monkeypatch):
    def stop(source, options, name):
        raise ReachedError(options)

    def run(function, *words, **keywords):
        with pytest.raises(ReachedError) as reached:
            function(*words, **keywords)
        return spelled(reached.value.args[0])

    monkeypatch.setattr(loading, "read_instance", stop)
    return run


@pytest.mark.parametrize("face", [*COMMANDS, *FUNCTIONS])
def test_every_keyword_reaches_the_one_loader(ringstar, options_read_by, face):
    keywords = {name: value_of(name) for name in KEYWORDS}
    if face in FUNCTIONS:
        read = options_read_by(FUNCTIONS[face], **keywords)
    else:
        read = options_read_by(ringstar, *face.split(), *as_flags(keywords))
    assert read == {name: str(value).removesuffix(".0") for name, value in keywords.items()}


@pytest.mark.parametrize("function", ["load", "compare"])
def test_streets_that_do_not_exist_are_refused(function):
    Path("sites.csv").write_text("name,lat,lon\nA,52,5\nB,52.01,5\nC,52,5.01\n")
    with pytest.raises(rs.InputError, match=r"nowhere\.osm"):
        FUNCTIONS[function](streets="nowhere.osm")


def test_a_batch_and_a_single_run_solve_the_same_instance(ringstar):
    Path("sites.csv").write_text("name,x,y\nA,0,0\nB,0,4\nC,3,4\nD,3,0\n")
    keywords = {"depot": "B", "max_walk": 4, "require": ["C"], "stop_cost": 1.5, "end": "any"}
    FUNCTIONS["compare"](runs=1, workers=1, out="batch", **keywords)
    ringstar("solve", "sites.csv", "--evaluations", 9, "--out", "single", *as_flags(keywords))
    records = [json.loads(path.read_text()) for path in Path().rglob("run.json")]
    checksums = [record["instance_checksum"] for record in records]
    assert checksums == [FUNCTIONS["load"](**keywords).checksum] * 2


def test_a_file_of_a_run_stands_for_its_folder(ringstar):
    ringstar("solve", "eil51", "--algorithm", "seea", "--evaluations", 200, "--out", "run")
    for name in ("run.json", "front.csv", "rings.npz"):
        assert rs.load(f"run/{name}").size == 51


def test_a_sheet_named_like_a_file_of_a_run_is_read_as_a_sheet():
    Path("front.csv").write_text("name,x,y\nA,0,0\nB,0,3\nC,4,0\n")
    assert rs.load("front.csv").labels == ("A", "B", "C")
