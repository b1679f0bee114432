"""Well-known binary in two dimensions, as pyogrio and GeoPandas hand it over."""

import struct

from ringstar_cli.inputs.geometry.shapes import (
    COLLECTION,
    Shape,
    ShapeError,
    check_depth,
)

_POINT = b"\1\1\0\0\0"


def wkb_shape(data: bytes | None) -> Shape:
    """The shape that some bytes describe."""
    if not data:
        raise ShapeError("the geometry is empty")
    try:
        if data.startswith(_POINT):
            return "POINT", struct.unpack_from("<2d", data, 5)
        return _shape(data, 0, 0)[0]
    except struct.error:
        raise ShapeError("the geometry is damaged") from None


def _shape(data: bytes, at: int, depth: int) -> tuple[Shape, int]:
    """The shape that starts at a byte, and where it ends."""
    check_depth(depth)
    order = "<" if data[at : at + 1] == b"\1" else ">"
    code, count = struct.unpack_from(f"{order}II", data, at + 1)
    if code == 1:
        return ("POINT", struct.unpack_from(f"{order}2d", data, at + 5)), at + 21
    if not 1 < code <= 7:
        raise ShapeError("the geometry is no point, line or polygon")
    if code == 2:
        return ("LINESTRING", count), at + 9 + 16 * count
    at, members = at + 9, list[object]()
    for _ in range(count):
        if code == 3:
            [size] = struct.unpack_from(f"{order}I", data, at)
            flat = struct.unpack_from(f"{order}{2 * size}d", data, at + 4)
            members.append(list(zip(flat[::2], flat[1::2], strict=True)))
            at += 4 + 16 * size
        else:
            member, at = _shape(data, at, depth + 1)
            members.append(member)
    return ("POLYGON" if code == 3 else COLLECTION, members), at
