"""Rings and instances as `.npz` files."""

import io
import json
import zipfile
import zlib
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.errors import InputError
from ringstar_cli.problem.directions import Directions
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.links import Links
from ringstar_cli.problem.naming import Aliases
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.rules import rules_from
from ringstar_cli.storage.files import NewerFormatError

# An instance is written in the lowest version that holds it, so that earlier releases can read it.
# Version 2 added places, rules, one-way and missing links, and unrounded TSPLIB distances.
# Version 3 added the rules that are not named here, and a bus's directions.
_TEXTBOOK, _GENERAL, INSTANCE_FORMAT_VERSION = 1, 2, 3
_RULES_OF_VERSION_2 = {"max_walk", "required", "forbidden", "stop_costs", "max_stops", "end"}
_LINK_ARRAYS = ("walk_rows", "walk_columns", "walk_costs")
_INSTANCE_ARRAYS = ("coordinates", "weights", "ring_matrix", "assignment_matrix")
_QUICK_COMPRESSION = 3  # of zlib's 1 to 9
_BULKY_SIZE = 1_000_000  # numbers
_SAMPLE_STEP = 997  # a prime, so that a sample does not keep to one column


def to_npz(**arrays: NDArray[Any]) -> bytes:
    """Like `np.savez_compressed`, but several times faster, and equal for equal arrays."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(
        buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=_QUICK_COMPRESSION
    ) as archive:
        for name, array in arrays.items():
            # Fractions hardly shrink, and many of them take seconds to try.
            is_bulky = (
                array.dtype.kind == "f" and array.size > _BULKY_SIZE and _is_fractional(array)
            )
            archive.compression = zipfile.ZIP_STORED if is_bulky else zipfile.ZIP_DEFLATED
            with archive.open(f"{name}.npy", "w", force_zip64=True) as file:
                np.lib.format.write_array(file, array, allow_pickle=False)
    return buffer.getvalue()


def _is_fractional(array: NDArray[Any]) -> bool:
    sample = array.flat[::_SAMPLE_STEP]
    return bool(np.mean(sample != np.rint(sample)) > 0.5)


def read_npz(path: Path, *required: str) -> dict[str, NDArray[Any]]:
    """All arrays of a file."""
    try:
        with path.open("rb") as file, np.lib.npyio.NpzFile(file, allow_pickle=False) as archive:
            return {name: archive[name] for name in (*archive.files, *required)}
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{path} is missing or damaged ({error}).") from None


def instance_to_npz(instance: Instance) -> bytes:
    """An instance, complete enough to verify and draw its rings without the original file."""
    places, walks, rules = instance.places, instance.assignment_matrix, instance.rules.given()
    header = {
        "format_version": _version(instance),
        "name": instance.name,
        "labels": instance.labels,
        "aliases": asdict(instance.aliases),
        "depot": instance.depot,
        "metric": instance.metric,
        "rules": rules,
        "matrix_units": instance.matrix_units,
    }
    arrays = {name: getattr(instance, name) for name in _INSTANCE_ARRAYS}
    if isinstance(walks, Links):
        arrays |= {name: getattr(walks, name.removeprefix("walk_")) for name in _LINK_ARRAYS}
        del arrays["assignment_matrix"]
    if places is not None:
        header |= {"places": places.labels, "left_out": places.left_out}
        header["left_out_weight"] = places.left_out_weight
        header["by_floor_area"] = places.by_floor_area
        arrays["place_coordinates"] = places.coordinates
    if (directions := instance.directions) is not None:
        arrays |= {"two_way": directions.two_way, "directed_costs": directions.costs}
    present = {name: array for name, array in arrays.items() if array is not None}
    return to_npz(header=np.array(json.dumps(header)), **present)


def _version(instance: Instance) -> int:
    if instance.rules.given().keys() - _RULES_OF_VERSION_2 or instance.directions:
        return INSTANCE_FORMAT_VERSION
    is_general = instance.beyond_textbook() or instance.distances == "unrounded"
    return _GENERAL if is_general else _TEXTBOOK


def read_instance_npz(path: Path) -> Instance:
    """The instance that `instance_to_npz` stored, in this or an earlier release."""
    arrays = read_npz(path, "header")
    header = json.loads(str(arrays["header"]))
    if header["format_version"] > INSTANCE_FORMAT_VERSION:
        raise NewerFormatError(f"{path} comes from a later release. Upgrade ringstar.")
    parts: dict[str, Any] = {name: arrays.get(name) for name in _INSTANCE_ARRAYS}
    if "places" in header:
        parts["places"] = Places(
            tuple(header["places"]),
            arrays.get("place_coordinates"),
            tuple(header["left_out"]),
            header.get("left_out_weight"),
            header.get("by_floor_area", False),
        )
    if "two_way" in arrays:
        parts["directions"] = Directions(arrays["two_way"], arrays["directed_costs"])
    if _LINK_ARRAYS[0] in arrays:
        shape = len(header.get("places", header["labels"])), len(header["labels"])
        parts["assignment_matrix"] = Links(shape, *(arrays[name] for name in _LINK_ARRAYS))
    return Instance(
        header["name"],
        tuple(header["labels"]),
        header["depot"],
        header["metric"],
        rules=rules_from(header.get("rules", {})),
        matrix_units=tuple(header.get("matrix_units", ("", ""))),
        aliases=_aliases(header["aliases"]) if "aliases" in header else Aliases(),
        **parts,
    )


def _aliases(stored: dict[str, Any]) -> Aliases:
    return Aliases(
        plain=tuple(stored["plain"]),
        ids=tuple(stored["ids"]),
        others=tuple(map(tuple, stored["others"])),
        incomplete=tuple(stored["incomplete"]),
        outside=tuple(stored.get("outside", ())),
        sides=tuple(stored.get("sides", ())),
    )
