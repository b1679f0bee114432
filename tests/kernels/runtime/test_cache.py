"""Machine code is reused until something that it depends on changes, and never when damaged."""

import importlib
import sys
from pathlib import Path

import pytest
from numba.core import config

from ringstar_cli.kernels.runtime import cache

HEADER = """
from typing import NamedTuple
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import State
"""
SOURCES = {
    "__init__": "",
    "values": "FACTOR = 3\nUNUSED = 5",
    "helpers": """
from toy.values import FACTOR

OFFSET = 100

class Box(State):
    width: int
    height: int

class Pair(NamedTuple):
    left: int
    right: int

@inline_kernel
def scaled(number, times=1):
    return FACTOR * number * times  # a remark

@kernel
def uncalled():
    return 7
""",
    "main": """
{imports}

@kernel
def answer(box, pair):
    return {prefix}scaled(box.width) + {prefix}OFFSET + pair.left
""",
}
IMPORTS = {
    "": "from toy.helpers import OFFSET, scaled",
    "helpers.": "from toy import helpers",
    "toy.helpers.": "import toy.helpers",
    "other.": "from . import helpers as other",
}
FIRST_ANSWER = 3 * 2 + 100 + 10


@pytest.fixture(autouse=True)
def _toy_package(tmp_path, monkeypatch, kernel_files):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    Path("toy").mkdir()
    write_toy()


def write_toy(prefix="helpers."):
    for name, source in SOURCES.items():
        text = HEADER + source.format(imports=IMPORTS[prefix], prefix=prefix)
        Path("toy", f"{name}.py").write_text(text)


def edit(name, old, new):
    file = Path("toy", f"{name}.py")
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


def run_afresh():
    """The kernel's answer after a new import, and whether its code came from the cache."""
    importlib.invalidate_caches()
    try:
        main, helpers = map(importlib.import_module, ("toy.main", "toy.helpers"))
        answer = main.answer(helpers.Box(width=2, height=9), helpers.Pair(left=10, right=20))
        return answer, bool(main.answer.stats.cache_hits)
    finally:
        for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
            del sys.modules[name]


def test_the_second_run_compiles_nothing():
    assert [run_afresh(), run_afresh()] == [(FIRST_ANSWER, False), (FIRST_ANSWER, True)]


@pytest.mark.parametrize("prefix", IMPORTS)
def test_an_edited_callee_is_compiled_again_however_it_was_imported(prefix):
    write_toy(prefix)
    run_afresh()
    edit("helpers", "FACTOR * number", "FACTOR - number")
    assert run_afresh() == (FIRST_ANSWER - 5, False)


@pytest.mark.parametrize(
    ("name", "old", "new", "change"),
    [
        ("main", "+ pair", "- pair", -20),
        ("helpers", "OFFSET = 100", "OFFSET = 101", 1),
        ("values", "FACTOR = 3", "FACTOR = 4", 2),
        ("helpers", "times=1", "times=2", 6),
        ("helpers", "@inline_kernel", "@kernel", 0),
        ("helpers", "width: int\n    height", "height: int\n    width", 0),
        ("helpers", "left: int\n    right", "right: int\n    left", 0),
    ],
)
def test_an_edit_to_what_a_kernel_depends_on_compiles_it_again(name, old, new, change):
    run_afresh()
    edit(name, old, new)
    assert run_afresh() == (FIRST_ANSWER + change, False)


def test_edits_that_a_kernel_cannot_reach_keep_its_code():
    run_afresh()
    edit("values", "UNUSED = 5", "UNUSED = 6")
    edit("helpers", "return 7", "return 8")
    edit("helpers", "# a remark", "# another")
    assert run_afresh() == (FIRST_ANSWER, True)


def test_another_runtime_compiles_again(monkeypatch):
    run_afresh()
    monkeypatch.setattr(cache, "folder_digest", lambda folder: "another")
    assert run_afresh() == (FIRST_ANSWER, False)


def test_code_with_index_checks_is_kept_apart(monkeypatch):
    run_afresh()
    monkeypatch.setattr(config, "BOUNDSCHECK", not config.BOUNDSCHECK)
    assert run_afresh() == (FIRST_ANSWER, False)


def zero_a_block(stored):
    """It lies within the machine code, so the file still unpickles."""
    return stored[:512] + bytes(512) + stored[1024:]


@pytest.mark.parametrize("damage", [zero_a_block, lambda data: data[:-9], lambda _: b""])
def test_a_damaged_file_is_compiled_again_and_replaced(kernel_files, damage):
    run_afresh()
    [file] = kernel_files.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [run_afresh(), run_afresh()] == [(FIRST_ANSWER, False), (FIRST_ANSWER, True)]


def test_kernels_run_without_a_folder_to_keep_them_in(monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: None)
    assert [run_afresh(), run_afresh()] == [(FIRST_ANSWER, False)] * 2
