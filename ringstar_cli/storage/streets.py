"""A run's street map as an `.npz` file."""

from pathlib import Path
from typing import Any

import numpy as np

from ringstar_cli.problem.streets import Lines, StreetMap
from ringstar_cli.storage.arrays import read_npz, to_npz
from ringstar_cli.storage.files import NewerFormatError

FORMAT_VERSION = 2  # added stops with two approaches; a map without any is still written as 1
_PER_DEGREE = 1e7  # OpenStreetMap's own resolution
_OPTIONAL = ("vias", "drives", "two_way")


def streets_to_npz(streets: StreetMap) -> bytes:
    """The contents of the file."""
    arrays: dict[str, Any] = {"kinds": streets.kinds, "legs": streets.legs}
    arrays |= {"profile": np.array(streets.profile), "pace": np.array(streets.pace)}
    for name in _OPTIONAL:
        if (array := getattr(streets, name)) is not None:
            arrays[name] = array
    for name, lines in (("street", streets.streets), ("path", streets.paths)):
        arrays[f"{name}_points"] = np.rint(lines.points * _PER_DEGREE).astype(np.int32)
        arrays[f"{name}_offsets"] = lines.offsets
    return to_npz(format_version=np.array(2 if len(streets.two_way) else 1), **arrays)


def read_streets_npz(path: Path) -> StreetMap:
    """The map that `streets_to_npz` stored."""
    arrays = read_npz(path, "format_version")
    if arrays["format_version"] > FORMAT_VERSION:
        raise NewerFormatError(f"{path} comes from a later release. Upgrade ringstar.")
    streets, paths = (
        Lines(arrays[f"{name}_points"] / _PER_DEGREE, arrays[f"{name}_offsets"])
        for name in ("street", "path")
    )
    optional = {name: arrays[name] for name in _OPTIONAL if name in arrays}
    profile, pace = str(arrays.get("profile", "")), float(arrays.get("pace", 1))
    return StreetMap(
        streets, arrays["kinds"], arrays["legs"], paths, profile=profile, pace=pace, **optional
    )
