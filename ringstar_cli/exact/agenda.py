"""Which boxes to work on next.

The whole front is first bounded loosely and then ever more tightly, so that stopping at any time
leaves a bound. A piece that runs out of time waits, and comes back smaller and with more time.
"""

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.exact.boxes import FrontProof
from ringstar_cli.exact.pieces import Piece
from ringstar_cli.exact.problem import Marks
from ringstar_cli.problem.metrics import Floats

_TOLERANCES = np.array([0.05, 0.0099, 0.002, 0.0])
_LEAST_SPACINGS = 4  # a tolerance of fewer boxes costs nearly as much as none
_BOXES, _MOST_BOXES = 16, 400  # in a piece
_WIDTH = 10  # of a piece, in tolerances
_TRIES_PER_STAGE = 2  # after which a hard piece lets the next stage begin
_FIRST_SECONDS, _MORE_TIME = 15.0, 3  # and the factor at each further try
_HAIR = 1e-6  # a gap that passes a tolerance by this share has met it


class Agenda:
    """Hands out the pieces of a front, and remembers which were hard."""

    def __init__(self, proof: FrontProof) -> None:
        self._proof = proof
        self._postponed: list[Piece] = []
        self._given_up: list[Piece] = []

    def postpone(self, piece: Piece) -> None:
        """Note that a piece ran out of time."""
        self._postponed.append(piece)

    def give_up(self, piece: Piece) -> None:
        """Never hand out a piece's boxes again."""
        self._given_up.append(piece)

    def next_piece(self, busy: list[Piece], seconds: float) -> Piece | None:
        """The most urgent piece that nobody works on."""
        corners, gaps = self._proof.corners(), self._proof.gaps()
        stages, tries = _stages(corners, gaps), np.zeros(len(corners))
        for piece in self._postponed:
            tries += _inside(corners, piece) & (_TOLERANCES[stages] == piece.tolerance)
        turns = np.where(gaps > 0, _TRIES_PER_STAGE * stages + tries, np.inf)
        for piece in (*busy, *self._given_up):
            turns[_inside(corners, piece)] = np.inf
        if turns.min(initial=np.inf) == np.inf:
            return None
        first = int(turns.argmin())
        tolerance, tried = float(_TOLERANCES[stages[first]]), int(tries[first])
        reach = np.searchsorted(corners[:, 0], corners[first, 0] * (1 + _WIDTH * tolerance))
        count = int(np.clip(reach - first, _BOXES, _MOST_BOXES)) >> tried
        # A box beyond an end of the front goes alone, as it bounds only one cost.
        is_alike = (turns == turns[first]) & (stages == stages[first]) & _is_inner(corners)
        count = min(count, int(np.append(is_alike[first:], False).argmin()))
        boxes = corners[first : first + max(count, 1)]
        return Piece(boxes, tolerance, min(_FIRST_SECONDS * _MORE_TIME**tried, seconds))


def _stages(corners: Floats, gaps: Floats) -> NDArray[np.intp]:
    """For each box, the first tolerance that is worth proving and not yet proved."""
    rings = np.log(corners[_is_inner(corners), 0])
    spacing = np.median(np.diff(rings)) if len(rings) > 1 else np.inf
    is_due = (gaps[:, None] > _TOLERANCES * (1 + _HAIR)) & (_LEAST_SPACINGS * spacing < _TOLERANCES)
    is_due[:, -1] = True
    return np.asarray(is_due.argmax(axis=1))


def _is_inner(corners: Floats) -> Marks:
    return np.asarray(np.all(corners < np.inf, axis=1))


def _inside(corners: Floats, piece: Piece) -> Marks:
    """Which boxes are a piece's, or have come from them."""
    return np.asarray(np.all(corners <= piece.corners.max(axis=0), axis=1))
