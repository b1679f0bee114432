"""A batch keeps its commands and its solvers' source."""

import sys
from pathlib import Path

import ringstar_cli as rs
from ringstar_cli.storage.provenance import command_line, keep_command
from ringstar_cli.tasks.solvers import outside_solvers

SOLVER = "def search(task):\n    task.offer([0, 1])  # the only ring\n"


def first_ring():
    return [0, 1]


def search(task):
    task.offer(first_ring())


def test_a_batch_keeps_its_command_and_source(monkeypatch):
    monkeypatch.setattr("ringstar_cli.report.study.publish.write_figures", lambda *_: [])
    monkeypatch.setattr(sys, "argv", ["/bin/ringstar", "compare", "--instances", "my town.csv"])
    Path("mine.py").write_text(SOLVER)
    solvers = {"mine": "mine.py:search"}
    rs.compare("eil51", "mine", solvers=solvers, runs=1, evaluations=5, out="batch")
    assert Path("batch/commands.txt").read_text() == "ringstar compare --instances 'my town.csv'\n"
    assert SOLVER in Path("batch/solvers.txt").read_text()


def test_each_command_is_kept_once(monkeypatch):
    for runs in ("20", "2", "20"):
        monkeypatch.setattr(sys, "argv", ["ringstar", "--runs", runs])
        keep_command(Path())
    assert Path("commands.txt").read_text() == "ringstar --runs 20\nringstar --runs 2\n"


def test_a_password_or_key_in_an_address_is_not_kept(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["ringstar", "--streets=http://me:pw@localhost/osrm?key=7"])
    assert command_line() == "ringstar --streets=http://localhost/osrm"


def test_a_function_is_kept_with_what_it_calls():
    [solver] = outside_solvers([("mine", search)])
    assert list(solver.code.texts) == ["search", "first_ring"]
    assert "return [0, 1]" in solver.code.texts["first_ring"]


def test_a_program_is_kept_with_the_text_files_that_it_names():
    Path("mine.py").write_text(SOLVER)
    Path("table.bin").write_bytes(b"\0\1")
    [solver] = outside_solvers([], [("mine", [sys.executable, "mine.py", "table.bin"])])
    assert solver.code.texts["mine.py"] == SOLVER
    assert solver.code.texts["table.bin"].startswith("Not kept: 2 bytes")
