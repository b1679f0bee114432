import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve kroA10", "Did you mean 'kroA100'"),
        ("solve missing.tsp", "missing.tsp: no such file"),
        ("solve .", "is a folder"),
        ("solve eil51 --algorithm nsga", "Did you mean 'nsga2'"),
        ("solve eil51 --time soon", "'soon' is not a duration"),
        ("solve eil51 --time 1s --evaluations 5", "exclude each other"),
        ("solve eil51 --evaluations 0", "Evaluations must be"),
        ("solve eil51 --algorithm seea --noise 0.1", "unknown parameter of seea 'noise'"),
        ("solve eil51 --algorithm acs --delta 2", "less than or equal to 1"),
        ("solve eil51 --algorithm seea --workers 2", "only pils"),
        ("solve eil51 --clock cpu --evaluations 5", "needs a budget of time"),
        ("compare --instances eil51 --clock sun", "Choose from wall, cpu"),
        ("solve eil51 --config none.yaml", "none.yaml: no such file"),
        ("solve eil51 --x-column a", "does not apply"),
        ("compare --instances eil51,EIL51", "Two instances are named"),
        ("compare --instances eil51 --time-scale 0", "--time-scale must be"),
        ("compare --instances eil51 --time-scale nan", "--time-scale must be"),
        ("tune pcs --instances eil51", "--grid"),
        ("study table16", "Did you mean 'table"),
        ("assess nowhere", "no such file"),
        ("plot .", "holds no run"),
        ("pick .", "is not a run"),
        ("verify .", "holds no run"),
        ("exact eil51", "Say what to prove"),
        ("exact eil51 --alpha 11", "from 0 to 10"),
        ("exact pr1002 --alpha 5", "up to 500"),
    ],
)
def test_a_mistake_gets_status_2_and_a_short_message(ringstar, line, message):
    result = ringstar(*line.split(), status=2)
    assert message in result.stderr
    assert len(result.stderr.splitlines()) == 1
    assert not list(Path().iterdir())


SOLVE = "solve", "eil51", "--evaluations", 500


def test_each_run_gets_a_new_folder(ringstar):
    ringstar(*SOLVE)
    ringstar(*SOLVE)
    assert sorted(path.name for path in Path("runs").iterdir()) == ["eil51-pils", "eil51-pils-2"]


def test_a_run_is_replaced_only_on_request(ringstar):
    ringstar(*SOLVE, "--out", "run")
    assert "--overwrite" in ringstar(*SOLVE, "--out", "run", status=2).stderr
    refused = ringstar("compare", "--instances", "eil51", "--out", "run", status=2)
    assert "already holds" in refused.stderr
    ringstar(*SOLVE, "--seed", 7, "--out", "run", "--overwrite")
    assert '"seed": 7' in Path("run/run.json").read_text()


def test_help_loads_no_heavy_library():
    code = "import sys, ringstar_cli.commands.main; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "numba", "pandas", "pydantic"} & set(loaded)


def test_a_solver_that_fails_leaves_no_folder(ringstar):
    Path("mine.py").write_text("def search(task):\n    raise ValueError('no luck')\n")
    words = "solve", "eil51", "--solver", "x=mine.py:search", "--time", "1s", "--out", "run"
    assert "no luck" in ringstar(*words, status=1).stderr
    assert not Path("run").exists()
