"""What must hold wherever the package is installed."""

import os
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from ringstar_cli import extras

ROOT = Path(__file__).parents[1]


def test_kernels_run_where_no_cache_folder_is_writable(tmp_path):
    (tmp_path / "file").touch()
    blocked = str(tmp_path / "file" / "below")
    code = (
        "from ringstar_cli.kernels import rng; from ringstar_cli.kernels.runtime import cache;"
        "print(cache.cache_folder(), rng.below(rng.seeded(1), 1))"
    )
    environment = os.environ | {
        "HOME": blocked,
        "XDG_CACHE_HOME": blocked,
        "RINGSTAR_CACHE": blocked,
    }
    result = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True
    )
    assert result.stdout == "None 0\n", result.stderr


@pytest.mark.parametrize("extra", extras.REQUIREMENTS)
def test_the_advice_for_an_extra_names_what_the_project_declares(extra):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = [each.partition(";")[0] for each in project["optional-dependencies"][extra]]
    assert list(extras.REQUIREMENTS[extra]) == declared


@pytest.mark.skipif(os.name != "posix", reason="reads the command as a POSIX shell does")
@pytest.mark.parametrize(
    ("mark", "content", "installer"),
    [
        ("pyvenv.cfg", "home = /usr\n", [sys.executable, "-m", "pip", "install"]),
        (
            "pyvenv.cfg",
            "home = /usr\nuv = 0.9\n",
            ["uv", "pip", "install", "--python", sys.executable],
        ),
        ("pipx_metadata.json", "{}", ["pipx", "runpip", "my tools", "install"]),
    ],
    ids=["venv", "uv", "pipx"],
)
def test_the_advice_suits_the_tool_that_made_the_environment(monkeypatch, mark, content, installer):
    environment = Path("my tools")
    environment.mkdir()
    (environment / mark).write_text(content)
    monkeypatch.setattr(sys, "prefix", str(environment))
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    assert shlex.split(extras.install_command("exact")) == [*installer, "pyscipopt>=6.3,<7"]
