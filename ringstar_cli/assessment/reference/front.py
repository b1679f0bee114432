"""A front from outside a batch, which alone sets the scale of the indicators."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.assessment.indicators import Yardstick, bounds_of, shifts
from ringstar_cli.problem.front import nondominated_rows
from ringstar_cli.problem.metrics import Floats

_ROUNDING = 0.6  # of the last decimal: a half, and room for the error of a sum
_SUMMING_ERROR = 1e-9  # relative, as in `verify`


@dataclass(frozen=True, eq=False)
class Reference:
    """The reference set of one instance."""

    points: Floats
    origin: str  # "best", or the path that it was read from
    proof: str = "not proved"
    is_complete: bool = False
    decimals: int | None = None  # if its costs were rounded

    def yardstick(self) -> Yardstick:
        """What measures fronts against it."""
        return Yardstick(bounds_of([self.points]), self.points)

    def rounded_alike(self, front: Floats) -> Floats:
        """A front as coarse as the reference, so that one with the same rings is at distance 0."""
        if self.decimals is None:
            return front
        rounded = front.round(self.decimals)
        return rounded[nondominated_rows(rounded)]

    def passed_by(self, front: Floats) -> NDArray[np.intp]:
        """The rows that no reference point matches or beats; the farthest ahead first."""
        if self.decimals is None:
            raised = front * (1 + _SUMMING_ERROR)
        else:
            raised = front + _ROUNDING * 10.0**-self.decimals
        rows = np.flatnonzero(shifts(self.points, raised) > 0)
        bounds = bounds_of([self.points])
        leads = shifts(bounds.scaled(self.points), bounds.scaled(front[rows]))
        return rows[np.argsort(-leads, kind="stable")]
