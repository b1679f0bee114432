"""Writing files so that each appears whole or not at all, and guarding a folder."""

import hashlib
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from ringstar_cli.errors import InputError, option

_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)  # by Windows
_RESULTS = (
    *("ladder.json", "study.json", "batch.json", "sources.json", "exact.json", "run.json"),
    *("front.csv", "rings.npz", "indicators.csv", "pairwise.csv", "report.html"),
)


class NewerFormatError(InputError):
    """A stored file comes from a later release. It is not damaged, and must not be replaced."""


def safe_name(text: str) -> str:
    """A file name for any text. Different texts get different names."""
    name = re.sub(r"[^\w-]+", "_", text).strip("_-")[:40]
    if name == text and name and not _RESERVED.fullmatch(name):
        return name
    return f"{name or 'x'}-{hashlib.sha256(text.encode(errors='replace')).hexdigest()[:6]}"


def write_synced(path: Path, content: bytes) -> None:
    """Write a file through to the disk."""
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def write_whole(path: Path, content: bytes | str) -> None:
    """Replace a file in one step; a failure leaves the old one."""
    write_together(
        path.parent, {path.name: content.encode() if isinstance(content, str) else content}
    )


def write_together(folder: Path, files: dict[str, bytes]) -> None:
    """Put files in place, in order, only once all of them are written."""
    partials = {name: folder / f".{name}.partial" for name in files}
    name = ""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            write_synced(partials[name], content)
        for name, partial in partials.items():
            partial.replace(folder / name)
    except OSError as error:
        for partial in partials.values():
            with suppress(OSError):
                partial.unlink()
        raise OSError(error.errno, error.strerror, str(folder / name)) from None


def to_json(value: Any) -> str:
    """JSON as this package stores it."""
    return json.dumps(value, indent=1, allow_nan=False) + "\n"


def read_versioned(path: Path, newest: int) -> dict[str, Any]:
    """A stored JSON object whose `format_version` this release can read."""
    try:
        stored = json.loads(path.read_bytes())
    except FileNotFoundError:
        raise InputError(f"{path} is missing") from None
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"{path} cannot be read ({error})") from None
    if not isinstance(stored, dict) or not isinstance(stored.get("format_version"), int):
        raise InputError(f"{path} has no format_version")
    if stored["format_version"] > newest:
        raise NewerFormatError(
            f"{path} has format version {stored['format_version']}, and this release reads up to "
            f"{newest}. Upgrade ringstar."
        )
    return stored


def refuse_other_results(
    folder: Path, replaceable: tuple[str, ...] = (), can_overwrite: bool = False
) -> None:
    """Raise if a folder holds results, other than those that the caller may replace."""
    for name in _RESULTS:
        if name not in replaceable and (folder / name).exists():
            advice = f", or add {option('overwrite', True)}" if can_overwrite else ""
            raise InputError(
                f"{folder} already holds results ({name}). Choose another {option('out')}{advice}."
            )


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make a folder and keep other commands out of it. The lock dies with its process."""
    lock = FileLock(folder / ".lock")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0.2)
    except Timeout:
        raise InputError(
            f"{folder} is in use by another ringstar command. Wait for it, or choose another "
            f"{option('out')}."
        ) from None
    except (FileExistsError, NotADirectoryError):
        raise InputError(f"{folder} cannot be a folder: a file is in the way.") from None
    except (PermissionError, FileNotFoundError) as error:
        raise InputError(
            f"Cannot write to {folder}: {error.strerror}. Choose another {option('out')}."
        ) from None
    try:
        yield
    finally:
        lock.release()
