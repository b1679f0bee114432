"""Whether a batch's tables and figures are up to date, so that a restart need not redraw them."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path

from ringstar_cli.storage.batch import MANIFEST, Batch
from ringstar_cli.storage.files import write_whole
from ringstar_cli.version import __version__

STAMP = ".published"


def _digest(batch: Batch) -> str:
    """It changes with the plan, the release, or any run that is added, removed or redone."""
    digest = hashlib.sha256(__version__.encode() + (batch.folder / MANIFEST).read_bytes())
    for folder in map(batch.arm_folder, batch.arms):
        digest.update(str(folder.stat().st_mtime_ns if folder.exists() else 0).encode())
    return digest.hexdigest()


def mark_published(batch: Batch, files: Sequence[Path]) -> None:
    """Note that these files show the batch as it is now."""
    names = [file.relative_to(batch.folder).as_posix() for file in files]
    write_whole(batch.folder / STAMP, json.dumps({"digest": _digest(batch), "files": names}))


def forget_published(batch: Batch) -> None:
    """Note that the batch is about to change."""
    (batch.folder / STAMP).unlink(missing_ok=True)


def is_published(batch: Batch) -> bool:
    """Whether every file is there and shows the batch as it is now."""
    try:
        stamp = json.loads((batch.folder / STAMP).read_bytes())
        return stamp["digest"] == _digest(batch) and all(
            (batch.folder / name).stat().st_size for name in stamp["files"]
        )
    except (OSError, ValueError, KeyError, TypeError):
        return False
