"""Trouble that is no fault of the command ends it with status 1, and one line."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import COMMAND

# Ctrl-C comes as a library is imported, which turns it into another error or lets it pass.
INTERRUPTED_IMPORT = """
import runpy, signal, sys

class Finder:
    def find_spec(self, name, *_):
        if name == {library!r}:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise {error}

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Finder())
runpy.run_module("ringstar_cli", run_name="__main__")
"""


@pytest.mark.parametrize(
    ("library", "error"), [("typer", "KeyboardInterrupt"), ("numpy", "ImportError")]
)
def test_ctrl_c_during_start_up_shows_no_traceback(library, error):
    code = INTERRUPTED_IMPORT.format(library=library, error=error)
    words = [sys.executable, "-c", code, "solve", "eil51"]
    done = subprocess.run(words, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, "Interrupted.\n")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a full device")
@pytest.mark.parametrize("words", [["--help"], ["--version"], ["matrices", "eil51", "--out", "m"]])
def test_standard_output_on_a_full_disk(words, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, *words], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (1, "Error: [Errno 28] No space left on device.\n")
