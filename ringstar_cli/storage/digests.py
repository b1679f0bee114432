"""A published study keeps no run folders, but a digest per instance with each run's record."""

import gzip
import json
import zlib
from pathlib import Path
from typing import Any

from ringstar_cli.errors import InputError
from ringstar_cli.storage.files import NewerFormatError

FORMAT_VERSION = 2  # version 1 knew only rounded distances
DIGESTS, SUFFIX = "digests", ".json.gz"


def digest_files(root: Path) -> list[Path]:
    """The digests at or below a path."""
    found = [root] if root.is_file() else sorted(root.rglob(f"*{SUFFIX}"))
    return [path for path in found if path.name.endswith(SUFFIX) and path.parent.name == DIGESTS]


def read_digest(path: Path) -> dict[str, Any]:
    """A digest's `format_version` and its `experiments` by name."""
    try:
        stored = json.loads(gzip.decompress(path.read_bytes()))
        is_newer = stored["format_version"] > FORMAT_VERSION
    except (OSError, EOFError, zlib.error, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} is damaged ({error})") from None
    if is_newer:
        raise NewerFormatError(f"{path} comes from a later release. Upgrade ringstar.")
    return dict(stored)
