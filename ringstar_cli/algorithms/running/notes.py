"""What a clock decided in one run, and the text that `run.json` keeps it as."""

import base64
import json
import zlib
from dataclasses import dataclass, field

from ringstar_cli.errors import InputError

_MOST_BYTES = 100_000_000


class ReplayError(InputError):
    """A run's notes are damaged, or do not fit the search that reads them."""


@dataclass
class Notes:
    """A search asks its clock many questions, and nearly every answer is "go on"."""

    waits: list[int] = field(default_factory=list)  # how many such answers came before each "stop"
    numbers: list[int] = field(default_factory=list)  # readings, and slices given to lanes

    def text(self) -> str:
        """Both lists as JSON, compressed by zlib, in base 64."""
        plain = json.dumps([self.waits, self.numbers], separators=(",", ":"))
        return base64.b64encode(zlib.compress(plain.encode(), 9)).decode()


def read_notes(text: str) -> Notes:
    """The notes that `Notes.text` wrote."""
    try:
        unpacker = zlib.decompressobj()
        plain = unpacker.decompress(base64.b64decode(text, validate=True), _MOST_BYTES)
        waits, numbers = json.loads(plain)
        is_whole = unpacker.eof and not unpacker.unused_data
        if is_whole and all(type(each) is int and each >= 0 for each in [*waits, *numbers]):
            return Notes(waits, numbers)
    except (ValueError, TypeError, RecursionError, zlib.error):
        pass
    raise ReplayError("the clock's notes are damaged")
