import shutil
from pathlib import Path

import pytest

from ringstar_cli import digest
from ringstar_cli.tasks import machine


@pytest.mark.parametrize(
    ("file", "decides_runs"),
    [
        ("problem/legs.py", True),
        ("kernels/tables/ticks.py", True),
        ("algorithms/pils/effort.py", True),
        ("report/text.py", False),
    ],
)
def test_the_solver_version_follows_all_code_that_decides_a_run(monkeypatch, file, decides_runs):
    released = machine.solver_digest()
    copy = Path(shutil.copytree(digest._ROOT, "copy", ignore=shutil.ignore_patterns("*.pyc")))
    (copy / file).write_text((copy / file).read_text("utf-8") + "EDITED = True\n", "utf-8")
    monkeypatch.setattr(digest, "_ROOT", copy)
    monkeypatch.setattr(machine, "folder_digest", digest.folder_digest.__wrapped__)
    assert (machine.solver_digest.__wrapped__() != released) == decides_runs
