"""The streets around an instance, and the way that a ring takes along them.

They are only drawn and exported: no cost depends on them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.directions import Directions
from ringstar_cli.problem.metrics import Floats

MAIN_ROAD, STREET, FOOTPATH = range(3)
DIRECT = -1
CREDIT = "© OpenStreetMap contributors"


@dataclass(frozen=True, eq=False)
class Lines:
    """Many polylines. Line i is `points[offsets[i]:offsets[i + 1]]`."""

    points: Floats = field(repr=False)  # a row each: longitude, latitude
    offsets: NDArray[np.int64] = field(repr=False)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, line: int) -> Floats:
        return self.points[self.offsets[line] : self.offsets[line + 1]]

    def __iter__(self) -> Iterator[Floats]:
        return map(self.__getitem__, range(len(self)))


def lines_of(lines: Sequence[Floats]) -> Lines:
    """Lines from the points of each."""
    offsets = np.cumsum([0, *map(len, lines)], dtype=np.int64)
    return Lines(np.concatenate([np.zeros((0, 2)), *lines]), offsets)


@dataclass(frozen=True, eq=False)
class StreetMap:
    """A leg that has no path here is drawn straight.

    For a bus, read "approach" for "stop" throughout: see `problem.directions`.
    """

    streets: Lines  # none, if the routes came from a server
    kinds: NDArray[np.int8] = field(repr=False)  # per street: MAIN_ROAD, STREET or FOOTPATH
    legs: NDArray[np.int32] = field(repr=False)  # a row each: from a stop, to the next
    paths: Lines  # per leg
    # Stops x stops: a stop that the leg passes, so that it has no path of its own; or DIRECT.
    vias: NDArray[np.int16] | None = field(default=None, repr=False)
    # Seconds and metres x stops x stops. Runs of earlier releases lack them.
    drives: NDArray[np.float32] | None = field(default=None, repr=False)
    profile: str = ""  # such as car or bus, if it is known
    pace: float = 1.0  # what the profile's driving times were multiplied by
    two_way: NDArray[np.intp] = field(default_factory=lambda: np.zeros(0, np.intp), repr=False)

    @cached_property
    def directions(self) -> Directions | None:
        """By the driving times, for an instance whose ring costs come from elsewhere."""
        if self.drives is None or len(self.two_way) == 0:
            return None
        return Directions(self.two_way, self.drives[0].astype(float))

    def path(self, start: int, end: int) -> Floats | None:
        """The way from one stop to another, if it is known."""
        legs = [self._leg_of.get(part) for part in self.parts(start, end)]
        paths = [self.paths[leg] for leg in legs if leg is not None]
        return np.concatenate(paths) if len(paths) == len(legs) else None

    def parts(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """The direct legs that make up a leg, in order."""
        ahead = [end]
        while ahead:
            via = DIRECT if self.vias is None else int(self.vias[start, ahead[-1]])
            if via == DIRECT:
                yield start, ahead[-1]
                start = ahead.pop()
            else:
                ahead.append(via)

    @cached_property
    def _leg_of(self) -> dict[tuple[int, ...], int]:
        return {tuple(pair): leg for leg, pair in enumerate(self.legs.tolist())}
