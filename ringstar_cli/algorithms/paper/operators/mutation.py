"""Mutation: one of the three moves, applied to randomly chosen nodes."""

from ringstar_cli.algorithms.paper.operators.moves import Move, insert, remove, stay, two_opt
from ringstar_cli.kernels.rng import below, uniform
from ringstar_cli.kernels.runtime.compiler import inline_kernel
from ringstar_cli.kernels.runtime.state import State
from ringstar_cli.kernels.search import Search


class Rates(State):
    """The probabilities of section 3.4.3."""

    crossover: float = 0.0
    mutation: float = 1.0
    remove: float
    insert: float
    two_opt: float


@inline_kernel
def random_move(search: Search, rates: Rates, slot: int) -> Move:
    """A move drawn by its rate from those that can apply to this solution."""
    rng, size, count = search.rng, search.pool.size[slot], search.costs.size
    removing = rates.remove if size > 1 else 0.0
    inserting = rates.insert if size < count else 0.0
    reversing = rates.two_opt if size > 2 else 0.0
    total = removing + inserting + reversing
    if total == 0:
        return stay(search.pool, slot)
    draw = uniform(rng) * total
    if draw < removing:
        return remove(search, slot, 1 + below(rng, size - 1))
    if draw < removing + inserting:
        return insert(search, slot, size + below(rng, count - size))
    one, other = 1 + below(rng, size - 1), 1 + below(rng, size - 2)
    other += other >= one
    return two_opt(search, slot, min(one, other), max(one, other))
