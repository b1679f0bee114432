"""What a format's reader is given."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ringstar_cli.errors import InputError, listing, option, unknown
from ringstar_cli.inputs.limits import MAX_ELEMENTS, too_deep
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.inputs.tables.archives import Members
from ringstar_cli.inputs.tables.grid import Grid
from ringstar_cli.inputs.tables.text import decode, stem_of

_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding=["']((?!utf)[\w-]+)""", re.IGNORECASE)


@dataclass(frozen=True)
class File:
    """A file's unpacked bytes, and what is wanted of it. A folder has no bytes."""

    path: Path
    data: bytes
    options: ReadOptions
    fits: Callable[[Grid], bool]  # whether a workbook's sheet is of the wanted kind
    chooser: str | None = None  # the option that picks a sheet or layer, if not the usual one
    holds_costs: bool = False  # so that of a GIS file only the attributes count

    @property
    def name(self) -> str:
        """The name that the file gives an instance."""
        return stem_of(self.path)

    @cached_property
    def text(self) -> str:
        """The content as text."""
        declared = _XML_ENCODING.match(self.data)
        encoding = self.options.encoding or (declared[1].decode() if declared else None)
        text = decode(self.data, self.path, encoding)
        if not text or text.isspace():
            raise InputError(f"{self.path} is empty.")
        return text

    @cached_property
    def members(self) -> Members:
        """The files in a zip file or a folder."""
        return Members(self.path, self.data)

    @cached_property
    def json(self) -> Any:
        """The content as JSON."""
        if self.text.count("[") + self.text.count("{") > MAX_ELEMENTS:
            raise InputError(f"{self.path} passes the limit of {MAX_ELEMENTS:,} lists and objects.")
        try:
            return json.loads(self.text)
        except json.JSONDecodeError as error:
            hint = (
                " Is it one object a line? Save it as GeoJSON." if error.msg == "Extra data" else ""
            )
            raise InputError(
                f"{self.path}, line {error.lineno}: not readable as JSON ({error.msg}).{hint}"
            ) from None
        except ValueError:
            raise InputError(f"{self.path} holds a number that is too long.") from None
        except RecursionError:
            raise too_deep(self.path) from None

    def layer(self, names: Sequence[str], kind: str = "layer") -> str:
        """The layer that the user chose, or the only one."""
        wanted = self.options.part
        if not names:
            raise InputError(f"{self.path} holds no points or polygons.")
        if wanted is None and len(names) > 1:
            how = f"Choose one with {option(self.chooser or kind)}"
            if self.chooser == "":
                how = "Save the right one in a file of its own"
            raise InputError(f"{self.path} has several {kind}s. {how}: {listing(names, 50)}.")
        if wanted is None or wanted in names:
            return wanted or names[0]
        for name in names:
            if name.strip().casefold() == wanted.strip().casefold():
                return name
        raise unknown(kind, wanted, names, str(self.path))
