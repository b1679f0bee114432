"""Descent on a walker's aim, one woken node at a time."""

from ringstar_cli.algorithms.pils.chains import Chain, shorten
from ringstar_cli.algorithms.pils.moves import apply, dropping, is_allowed, joinings
from ringstar_cli.algorithms.pils.tour import OFF_RING
from ringstar_cli.algorithms.pils.walker import Walker, may_evaluate, next_awake, report, value
from ringstar_cli.kernels.compiler import kernel


@kernel
def descend(walker: Walker, chain: Chain) -> None:
    """Examine the next woken node, and make the move that helps, if there is one."""
    node = next_awake(walker)
    walker.meter.effort += 20
    if walker.tour.place[node] == OFF_RING:
        moved = _try_joining(walker, node)
    else:
        moved = _try_dropping(walker, node) or shorten(walker, chain, node)
    if moved:
        report(walker)


@kernel
def _try_joining(walker: Walker, node: int) -> bool:
    if walker.locked_at[node] == walker.lock or not may_evaluate(walker, 3):
        return False
    options = joinings(walker, node)
    best, now = options[0], value(walker.aim, walker.tour.ring, walker.tour.assignment)
    least = now
    for option in options:
        if is_allowed(walker, option) and value(walker.aim, option.ring, option.assignment) < least:
            best, least = option, value(walker.aim, option.ring, option.assignment)
    if least < now:
        apply(walker, best)
    return least < now


@kernel
def _try_dropping(walker: Walker, stop: int) -> bool:
    option, tour = dropping(walker, stop), walker.tour
    if not is_allowed(walker, option) or not may_evaluate(walker, 1):
        return False
    helps = value(walker.aim, option.ring, option.assignment) < value(
        walker.aim, tour.ring, tour.assignment
    )
    if helps:
        apply(walker, option)
    return helps
