"""Follows a tutorial of the manual as it is written, but at a smaller budget."""

import re
import shlex
import shutil
from pathlib import Path

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def enter_copy(text, folder, monkeypatch):
    """Works in a copy of the example that the text changes to."""
    example = ROOT / re.search(r"^cd (\S+)", text, re.MULTILINE)[1]
    shutil.copytree(example, folder, ignore=shutil.ignore_patterns("runs"), dirs_exist_ok=True)
    monkeypatch.chdir(folder)


def follow(text, ringstar, evaluations):
    """Runs each command but `cd`, and returns their results."""
    script = "".join(blocks(text, "sh")).replace("\\\n", " ")
    script = re.sub(r"--runs \d+", "--runs 2", script)
    script = re.sub(r"--(time|evaluations) \S+", f"--evaluations {evaluations}", script)
    commands = [shlex.split(line) for line in script.splitlines() if not line.startswith("cd ")]
    assert {program for program, *_ in commands} == {"ringstar"}
    return [ringstar(*words) for _, *words in commands]
