"""What a user asks of the one ring."""

import math
from dataclasses import asdict, dataclass, replace

from ringstar_cli.errors import InputError, at_most_one
from ringstar_cli.problem.units import Amount, amount_in


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """Bounds that must hold, and a preference among the rings that meet them."""

    max_ring: Amount | None = None  # text with a unit, until `in_unit` has made it a number
    max_assignment: float | None = None
    max_stops: int | None = None
    alpha: float | None = None
    shorter: bool = False  # than the present loop, at no more assignment cost
    nearer: bool = False  # the other way round

    def __post_init__(self) -> None:
        if self.shorter or self.nearer:
            at_most_one(**{key: None if it is False else it for key, it in asdict(self).items()})
        if not isinstance(self.max_ring, str):
            _check_bound("ring", self.max_ring)
        _check_bound("assignment", self.max_assignment)
        if self.max_stops is not None and self.max_stops < 1:
            raise InputError(
                f"No ring has {self.max_stops} stops: the depot alone is 1, at ring cost 0."
            )
        if self.alpha is not None and not 0 <= self.alpha <= 10:
            raise InputError(f"Alpha must be from 0 to 10, not {self.alpha:g}.")

    def in_unit(self, unit: str) -> "Criteria":
        """The same with the bound on the ring as a number in the ring's unit."""
        if self.max_ring is None:
            return self
        return replace(self, max_ring=amount_in(unit, self.max_ring, "max_ring"))

    @property
    def cost_bounds(self) -> tuple[float, float]:
        """The bounds on the ring cost and the assignment cost."""
        ring, assignment = (
            math.inf if each is None else float(each)
            for each in (self.max_ring, self.max_assignment)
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


def _check_bound(name: str, bound: float | None) -> None:
    if bound is not None and not 0 <= bound < math.inf:
        raise InputError(f"The bound on the {name} cost must be a number from 0 up, not {bound:g}.")
