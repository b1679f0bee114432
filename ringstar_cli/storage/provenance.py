"""What a batch keeps for people to read: the commands that made it, and its solvers' source.

Nothing ever runs these files.
"""

import re
import shlex
import sys
from collections.abc import Mapping
from pathlib import Path

from ringstar_cli.storage.files import write_whole

COMMANDS, SOLVERS = PROVENANCE = "commands.txt", "solvers.txt"
_ADDRESS = re.compile(r"(?P<scheme>\w+://)(?:[^/\s]*@)?(?P<place>[^?\s]*)(?:\?\S*)?")


def command_line() -> str:
    """What started this process, without any password or key in an address."""
    script = Path(sys.argv[0] if sys.argv else "")
    is_ours = script.stem == "ringstar" or script.parent.name == "ringstar_cli"
    words = ["ringstar", *sys.argv[1:]] if is_ours else sys.orig_argv
    return shlex.join(_ADDRESS.sub(r"\g<scheme>\g<place>", word) for word in words)


def keep_command(folder: Path) -> None:
    """Add this process's command to those of a batch."""
    _add_once(folder / COMMANDS, f"{command_line()}\n")


def keep_source(folder: Path, name: str, digest: str, texts: Mapping[str, str]) -> None:
    """Add one version of a solver's source, given as texts by their titles."""
    parts = [f"--- {title}\n{text.rstrip()}\n\n" for title, text in texts.items()]
    _add_once(folder / SOLVERS, "".join([f"=== {name}, digest {digest}\n\n", *parts]))


def _add_once(path: Path, text: str) -> None:
    old, new = path.read_bytes() if path.exists() else b"", text.encode(errors="backslashreplace")
    if b"\n" + new not in b"\n" + old:
        write_whole(path, old + new)
