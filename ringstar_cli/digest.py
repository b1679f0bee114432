"""Digests of the package's own source."""

import hashlib
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parent


@cache
def folder_digest(*folders: str) -> str:
    """A digest of all the source in some folders of the package, the same on any system."""
    files = [file for folder in folders for file in (_ROOT / folder).rglob("[!.]*.py")]
    texts = sorted(file.read_text(encoding="utf-8") for file in files)
    return hashlib.sha256("".join(texts).encode()).hexdigest()
