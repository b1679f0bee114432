"""Machine code on disk.

Numba's own cache misses an edit to a callee, and keeps an index that two machines with one home
can write at once. Here a file's name digests all that its code depends on, the processor
included, and the file appears whole or not at all. It starts with a checksum, because damaged
machine code would crash every run.
"""

import hashlib
import os
import pickle
import sys
import tempfile
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from platformdirs import user_cache_path

from ringstar_cli.digest import folder_digest
from ringstar_cli.kernels.runtime.fingerprint import code_digest

_CHECKSUM_BYTES = hashlib.sha256().digest_size


@cache
def cache_folder() -> Path | None:
    """A writable folder for machine code, or None."""
    try:
        folder = Path(os.environ.get("RINGSTAR_CACHE") or user_cache_path("ringstar")) / "kernels"
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return None
    return folder


class KernelCache(NullCache):
    """The compiled versions of one kernel."""

    def __init__(self, kernel: Callable[..., Any]) -> None:
        self._kernel = kernel

    def _file(self, signature: Any, context: Any) -> Path | None:
        decisive = (
            code_digest(self._kernel),
            [(kind.name, kind.key, getattr(kind, "fields", None)) for kind in signature],
            folder_digest("kernels/runtime"),
            context.codegen().magic_tuple(),  # the processor and its features
            numba.__version__,
            numba.config.BOUNDSCHECK,
            sys.implementation.cache_tag,
        )
        digest, folder = hashlib.sha256(repr(decisive).encode()).hexdigest(), cache_folder()
        return folder and folder / f"{self._kernel.__name__}-{digest[:24]}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The stored code. None if it is missing or damaged; it is then compiled and replaced."""
        file = self._file(signature, context)
        if file is None:
            return None
        try:
            stored = file.read_bytes()
        except OSError:
            return None
        checksum, code = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if checksum != hashlib.sha256(code).digest():
            return None
        return CompileResult._rebuild(context, *pickle.loads(code))

    def save_overload(self, signature: Any, result: Any) -> None:
        """Store the code. A full disk only costs a later compilation."""
        if file := self._file(signature, result.target_context):
            code = serialize.dumps(result._reduce())
            partial = file.with_name(f".{uuid.uuid4().hex}")
            with suppress(OSError):
                try:
                    partial.write_bytes(hashlib.sha256(code).digest() + code)
                    partial.replace(file)
                finally:
                    partial.unlink(missing_ok=True)
