"""What a user asks of the one ring."""

import math
from dataclasses import dataclass

from ringstar_cli.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """Bounds that must hold, and a preference among the rings that meet them."""

    max_ring: float | None = None
    max_assignment: float | None = None
    max_stops: int | None = None
    alpha: float | None = None

    def __post_init__(self) -> None:
        for name, bound in (("ring", self.max_ring), ("assignment", self.max_assignment)):
            if bound is not None and not 0 <= bound < math.inf:
                raise InputError(
                    f"The bound on the {name} cost must be a number from 0 up, not {bound:g}."
                )
        if self.max_stops is not None and self.max_stops < 1:
            raise InputError(
                f"No ring has {self.max_stops} stops: the depot alone is 1, at ring cost 0."
            )
        if self.alpha is not None and not 0 <= self.alpha <= 10:
            raise InputError(f"Alpha must be from 0 to 10, not {self.alpha:g}.")

    @property
    def cost_bounds(self) -> tuple[float, float]:
        """The bounds on the ring cost and the assignment cost."""
        ring, assignment = (
            math.inf if each is None else each for each in (self.max_ring, self.max_assignment)
        )
        return ring, assignment

    @property
    def weights(self) -> tuple[float, float] | None:
        """What to minimise within the bounds: the cost that is left free. None means the knee."""
        if self.alpha is not None:
            return self.alpha, 10 - self.alpha
        limits_ring = self.max_ring is not None or self.max_stops is not None
        if limits_ring == (self.max_assignment is not None):
            return None
        return (0.0, 1.0) if limits_ring else (1.0, 0.0)
