"""What a walker minimises."""

from ringstar_cli.kernels.costs import Costs
from ringstar_cli.kernels.runtime.compiler import inline_kernel
from ringstar_cli.kernels.runtime.state import State
from ringstar_cli.kernels.tables.walks import STRANDED


class Aim(State):
    """Weight x ring + assignment, plus penalties past a corner."""

    weight: float = 1.0
    ring: int = 0  # the corner
    assignment: int = 0
    ring_penalty: float = 0.0
    assignment_penalty: float = 0.0


@inline_kernel
def has_faults(costs: Costs, ring: int, assignment: int) -> bool:
    """Whether a ring with these costs crosses a missing link or leaves a place with no stop."""
    return ring >= costs.ring_limit or (costs.is_listed and assignment >= STRANDED)


@inline_kernel
def fault_price(costs: Costs, aim: Aim) -> float:
    """More than any two rings without faults differ by."""
    by_ring = (aim.weight + aim.ring_penalty) * costs.ring_limit
    return 2 * (by_ring + (1 + aim.assignment_penalty) * costs.most_assignment)


@inline_kernel
def value(costs: Costs, aim: Aim, ring: int, assignment: int) -> float:
    """How bad a pair of costs is. Faults count first."""
    penalty = 0.0
    if has_faults(costs, ring, assignment):
        missing, stranded = ring // costs.ring_limit, assignment // STRANDED
        ring, assignment = ring - missing * costs.ring_limit, assignment - stranded * STRANDED
        penalty = (missing + stranded) * fault_price(costs, aim)
    return worth(aim, ring, assignment, penalty)


@inline_kernel
def worth(aim: Aim, ring: int, assignment: int, penalty: float) -> float:
    """How bad a pair of true costs is, with some penalty."""
    longer, farther = ring - aim.ring, assignment - aim.assignment
    penalty += aim.ring_penalty * max(longer, 0) + aim.assignment_penalty * max(farther, 0)
    return aim.weight * longer + farther + penalty
