"""Tables kept on disk, since a planner tries many rules on the same stops and places."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ringstar_cli.errors import InputError
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.routing.osrm.router import Router, Table
from ringstar_cli.storage.arrays import read_npz, to_npz
from ringstar_cli.storage.files import write_whole

MOST_BYTES = 300_000_000  # per network; the oldest tables go first


@dataclass(kw_only=True)
class RememberingRouter(Router):
    """For a prepared network only: a server's map may change at any time."""

    folder: Path

    def table(self, sources: Floats, targets: Floats, measures: Sequence[str]) -> Table:
        """From the folder if it is there, and whole."""
        question = repr((len(sources), list(measures), self.at_kerb)).encode()
        digest = hashlib.sha256(question + sources.tobytes() + targets.tobytes()).hexdigest()
        path = self.folder / f"{digest[:32]}.npz"
        with suppress(InputError):
            return Table(**read_npz(path, *Table._fields))
        table = super().table(sources, targets, measures)
        with suppress(OSError):  # a full disk, or another command at the same work
            write_whole(path, to_npz(**table._asdict()))
            _trim(self.folder)
        return table


def _trim(folder: Path) -> None:
    files = [(path.stat(), path) for path in folder.iterdir()]
    total = 0
    for status, path in sorted(files, key=lambda each: each[0].st_mtime, reverse=True):
        total += status.st_size
        if total > MOST_BYTES:
            path.unlink()
