"""A solver that is any program: its command, and the files that the command names."""

import hashlib
import os
import platform
import re
import shlex
import shutil
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ringstar_cli.algorithms.outside.solver import SolverError
from ringstar_cli.algorithms.registry import parameter_name
from ringstar_cli.errors import InputError, quoted, unknown
from ringstar_cli.inputs.tables.text import is_file

if TYPE_CHECKING:
    from ringstar_cli.algorithms.outside.referee import Referee

_PLACEHOLDER = re.compile(r"\{(\{\w+\})\}|\{([A-Za-z_]\w*)\}")  # {{name}} stands for {name}
_OURS = ("instance", "seed", "seconds", "evaluations", "ready")
_ENDLESS_SECONDS, _ENDLESS_EVALUATIONS = 1_000_000, 2_000_000_000  # both fit any integer type
_MOST_TEXT_BYTES = 1_000_000  # a larger file is data, not source
_SHELL_WORDS = {"|", "||", "&&", "&", ";", ">", ">>", "<", "2>", "2>&1"}


class Program:
    """The command is split into words before any value is filled in, and no shell sees it."""

    how_to_offer = "It must print a ring per line, and flush its output."

    def __init__(self, command: str | Sequence[str | os.PathLike[str]]) -> None:
        self._words = _split(command) if isinstance(command, str) else list(map(str, command))
        if not self._words:
            raise InputError("A program's command is empty.")
        self.origin = shlex.join(self._words)
        self._home, self._machine = Path.cwd(), platform.node()
        first, found = self._words[0], _located(self._words[0])
        # An interpreter is each machine's own. Any other file that a word names travels.
        self._is_installed = found == sys.executable or found == shutil.which(Path(found).name)
        self._executable = _digest(Path(found).read_bytes())
        self._files = {} if self._is_installed else {first: Path(found).read_bytes()}
        for word in filter(is_file, self._words[1:]):
            self._files[word] = Path(found if word == first else word).read_bytes()
        contents = [self._words, self._executable, list(map(_digest, self._files.values()))]
        self.digest = _digest(repr(contents).encode())
        self.texts = {"command": self.origin}
        self.texts |= {word: _as_text(content) for word, content in self._files.items()}
        names = (match[2] for word in self._words for match in _PLACEHOLDER.finditer(word))
        self._placeholders = {parameter_name(name) for name in names if name}

    def check(self, parameters: Mapping[str, Any]) -> None:
        """The parameters must be just those that the command has a place for."""
        wanted = self._placeholders - set(_OURS)
        if unwanted := parameters.keys() - wanted:
            name = min(unwanted)
            cause = "we fill that in" if name in _OURS else f"it has no {{{name}}}"
            raise InputError(f"{quoted(self.origin)} takes no parameter {name}: {cause}.")
        if missing := wanted - parameters.keys():
            name = min(missing)
            error = unknown("placeholder", name, _OURS, quoted(self.origin))
            raise InputError(
                f"{error} Or set a parameter of that name, or write {{{{{name}}}}} for braces."
            )

    def search(self, referee: "Referee", parameters: Mapping[str, Any]) -> dict[str, Any]:
        """One run."""
        from ringstar_cli.algorithms.outside.instance_file import write_instance
        from ringstar_cli.algorithms.outside.supervision import supervise

        budget = referee.budget
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
            values = {
                **parameters,
                "instance": Path(name, "instance.txt"),
                "seed": referee.seed,
                "seconds": f"{budget.seconds or _ENDLESS_SECONDS:.12g}",
                "evaluations": budget.evaluations or _ENDLESS_EVALUATIONS,
                "ready": "ready",
            }
            if "instance" in self._placeholders:
                write_instance(referee.instance, values["instance"])
            paths = self._paths(Path(name))
            words = [paths.get(word) or _filled(word, values) for word in self._words]
            folder = self._home if self._home.is_dir() else Path(name)
            supervise(referee, words, folder, "ready" in self._placeholders)
        return {"costing_cpu_seconds": referee.watch.own_cpu_seconds}

    def _paths(self, scratch: Path) -> dict[str, str]:
        """What to say for each file: its own name if it is here and unchanged, or else a copy's."""
        paths = {}
        first = self._words[0]
        if self._is_installed:
            found = shutil.which(first) or shutil.which(Path(first).name) or first
            paths[first] = found
            is_home = platform.node() == self._machine and is_file(found)
            if is_home and _digest(Path(found).read_bytes()) != self._executable:
                raise SolverError(f"{found} has changed since the command began.")
        for word, content in self._files.items():
            path = self._home / word
            if is_file(path) and path.read_bytes() == content:
                paths[word] = str(path) if word == first else word
                continue
            copy = scratch / _digest(str(path.parent).encode()) / path.name
            copy.parent.mkdir(exist_ok=True)
            copy.write_bytes(content)
            copy.chmod(0o700)
            paths[word] = str(copy)
        return paths


def _split(command: str) -> list[str]:
    try:
        words = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
    except ValueError as error:
        raise InputError(f"The command {quoted(command)}: {str(error).lower()}.") from None
    for_a_shell = _SHELL_WORDS & set(words) & set(command.split())
    if for_a_shell and not re.search(r"['\"]", command):
        raise InputError(
            f"No shell runs {quoted(command)}, so '{min(for_a_shell)}' needs a script of yours."
        )
    return words


def _located(program: str) -> str:
    if found := shutil.which(program):
        return found
    if not is_file(program):
        raise InputError(f"There is no program {quoted(program)}.")
    if os.access(program, os.X_OK):
        raise InputError(f"Write ./{program} for a program in this folder.")
    raise InputError(f"{program} is not executable. Use chmod +x, or name its interpreter first.")


def _filled(word: str, values: Mapping[str, Any]) -> str:
    def text(match: re.Match[str]) -> str:
        value = match[1] or values[parameter_name(match[2])]
        return str(value).lower() if isinstance(value, bool) else str(value)

    return _PLACEHOLDER.sub(text, word)


def _as_text(content: bytes) -> str:
    if len(content) > _MOST_TEXT_BYTES or b"\0" in content:
        return f"Not kept: {len(content):,} bytes, of digest {_digest(content)}."
    return content.decode(errors="backslashreplace")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
