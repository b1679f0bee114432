"""The points of the best known fronts, which come with the package.

`index.json` describes each front. Its file holds the steps from point to point as whole numbers,
in units of the last decimal, packed with xz.
"""

import lzma
import math
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from ringstar_cli.problem.metrics import Floats
from ringstar_cli.storage.files import read_versioned, to_json, write_together

FORMAT_VERSION = 1
FOLDER = Path(__file__).parent / "fronts"
_INDEX = "index.json"
_STEP = np.dtype("<i8")


@dataclass(frozen=True)
class ShippedFront:
    """What is known of one instance under one kind of distances."""

    instance: str
    distances: str
    checksum: str  # of the instance
    size: int
    decimals: int  # to which the costs are rounded
    proved_within: float | None  # a share of both costs: 0 for a complete front, None if unproved

    @property
    def file(self) -> str:
        """The name of the file with its points."""
        return f"{self.instance}-{self.distances}.xz"

    @property
    def proof_text(self) -> str:
        """What is proved of it, in a few words that claim no more."""
        if self.proved_within is None:
            return "not proved"
        if self.proved_within == 0:
            return "proved complete"
        hundredths = math.ceil(round(self.proved_within * 1e4, 6))
        return f"proved within {max(hundredths, 1) / 100:g}%"

    def points(self, folder: Path = FOLDER) -> Floats:
        """By rising ring cost."""
        planes = np.frombuffer(lzma.decompress((folder / self.file).read_bytes()), np.uint8)
        by_step = np.ascontiguousarray(planes.reshape(_STEP.itemsize, -1).T)
        steps = by_step.view(_STEP).reshape(2, self.size).T
        return np.ascontiguousarray(steps.cumsum(axis=0) / 10**self.decimals)


def shipped_fronts(folder: Path = FOLDER) -> dict[str, ShippedFront]:
    """By the checksum of their instance."""
    if not (folder / _INDEX).exists():
        return {}
    fronts = read_versioned(folder / _INDEX, FORMAT_VERSION)["fronts"]
    return {each["checksum"]: ShippedFront(**each) for each in fronts}


def save_shipped(front: ShippedFront, points: Floats, folder: Path) -> None:
    """Add or replace one front."""
    whole = np.rint(points * 10**front.decimals).astype(_STEP)
    steps = np.ascontiguousarray(np.diff(whole, axis=0, prepend=0).T, _STEP)
    planes = steps.view(np.uint8).reshape(-1, _STEP.itemsize).T  # like bytes pack best together
    fronts = shipped_fronts(folder) | {front.checksum: front}
    index = {"format_version": FORMAT_VERSION, "fronts": list(map(asdict, fronts.values()))}
    files = {front.file: lzma.compress(planes.tobytes()), _INDEX: to_json(index).encode()}
    write_together(folder, files)
