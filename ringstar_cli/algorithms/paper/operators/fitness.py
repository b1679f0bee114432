"""Equation 6: fitness from the additive epsilon indicator, for IBEA and IBMOLS.

With costs scaled and divided by kappa to (x, y), individual a presses on b with
exp(-I(a, b) / kappa) = min(exp(xb - xa), exp(yb - ya)). An individual's `loss`, the negative of its
fitness, is the sum of the pressures on it. Each exponential splits into a factor per individual,
so a pair costs two products and no `exp`.
"""

import math

import numpy as np

from ringstar_cli.algorithms.paper.operators.sorting import float_key, index_of, with_index
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Float64s, Int32s, Int64s, State

_SAFE_EXPONENT = 300.0  # products of two factors, and their sums, stay finite
_EXEMPT = -np.inf  # the loss of a point that cannot be deleted, or is already
_EXEMPT_BITS = int(np.array(_EXEMPT).view(np.int64))


class Fitness(State):
    """The losses of a set of points."""

    kappa: float
    ring_centre: float = 0.0
    ring_factor: float = 1.0
    assignment_centre: float = 0.0
    assignment_factor: float = 1.0
    far_out: bool = False  # a point lies so far outside the bounds that its factors overflow
    x: Float64s
    y: Float64s
    x_up: Float64s  # exp(x)
    x_down: Float64s  # exp(-x)
    y_up: Float64s
    y_down: Float64s
    loss: Float64s
    loss_bits: Int64s  # the same memory: whole numbers order as losses do, and vectorise
    survives: Int32s


def new_fitness(capacity: int, kappa: float) -> Fitness:
    """Room for the fitness of `capacity` points."""
    x, y, x_up, x_down, y_up, y_down, loss = np.zeros((7, capacity))
    return Fitness(
        kappa=kappa,
        x=x,
        y=y,
        x_up=x_up,
        x_down=x_down,
        y_up=y_up,
        y_down=y_down,
        loss=loss,
        loss_bits=loss.view(np.int64),
        survives=np.zeros(capacity, np.int32),
    )


@inline_kernel
def _bounds(values: Int64s, count: int) -> tuple[float, int]:
    """The centre and the range of some costs; the range is 1 if all are equal."""
    low = high = values[0]
    for at in range(count):
        low, high = min(low, values[at]), max(high, values[at])
    return (low + high) / 2, max(high - low, 1)


@kernel
def rescale(fitness: Fitness, ring: Int64s, assignment: Int64s, count: int) -> None:
    """Scale each cost by its range over these points, and place them."""
    fitness.ring_centre, ring_range = _bounds(ring, count)
    fitness.assignment_centre, assignment_range = _bounds(assignment, count)
    fitness.ring_factor = 1 / (ring_range * fitness.kappa)
    fitness.assignment_factor = 1 / (assignment_range * fitness.kappa)
    fitness.far_out = False
    for at in range(count):
        place(fitness, at, ring[at], assignment[at])


@inline_kernel
def place(fitness: Fitness, at: int, ring: int, assignment: int) -> None:
    """Set one point under the current scale."""
    x = (ring - fitness.ring_centre) * fitness.ring_factor
    y = (assignment - fitness.assignment_centre) * fitness.assignment_factor
    if max(abs(x), abs(y)) > _SAFE_EXPONENT:
        fitness.far_out = True
    x_up, y_up = math.exp(x), math.exp(y)
    fitness.x[at], fitness.x_up[at], fitness.x_down[at] = x, x_up, 1 / x_up
    fitness.y[at], fitness.y_up[at], fitness.y_down[at] = y, y_up, 1 / y_up


@inline_kernel
def pressure(fitness: Fitness, a: int, b: int) -> float:
    """What point a adds to the loss of point b."""
    if fitness.far_out:
        exponent = min(fitness.x[b] - fitness.x[a], fitness.y[b] - fitness.y[a])
        return math.exp(min(exponent, 2 * _SAFE_EXPONENT))
    return min(fitness.x_up[b] * fitness.x_down[a], fitness.y_up[b] * fitness.y_down[a])


@inline_kernel
def _press_on_all(fitness: Fitness, source: int, count: int, sign: float) -> None:
    loss, own = fitness.loss, fitness.loss[source]
    if fitness.far_out:
        for at in range(count):
            loss[at] += sign * pressure(fitness, source, at)
    else:
        x_down, y_down = fitness.x_down[source], fitness.y_down[source]
        for at in range(count):
            loss[at] += sign * min(fitness.x_up[at] * x_down, fitness.y_up[at] * y_down)
    loss[source] = own


@kernel
def compute_losses(fitness: Fitness, count: int) -> None:
    """Equation 6 for every point. O(count^2), vectorised."""
    for at in range(count):
        fitness.loss[at] = 0.0
    for source in range(count):
        _press_on_all(fitness, source, count, 1.0)


@kernel
def extreme(primary: Int64s, secondary: Int64s, count: int) -> int:
    """The first of the points that are least in one cost, and then in the other."""
    best = 0
    for at in range(1, count):
        if (primary[at], secondary[at]) < (primary[best], secondary[best]):
            best = at
    return best


@kernel
def delete_worst(fitness: Fitness, ring: Int64s, assignment: Int64s, count: int, keep: int) -> None:
    """Environmental selection: delete the worst point and update the others, until `keep` remain.

    The two extreme points are never deleted, and among equals the latest goes first. The
    survivors' losses move to the front, in order, as the individuals will.
    """
    survives, bits = fitness.survives, fitness.loss_bits
    for at in range(count):
        survives[at] = 1
    one, other = extreme(ring, assignment, count), extreme(assignment, ring, count)
    fitness.loss[one] = fitness.loss[other] = _EXEMPT
    for _ in range(count - keep):
        worst = 0
        for at in range(count):
            ranked = with_index(float_key(max(bits[at], 0)), at)
            worst = max(worst, 0 if bits[at] == _EXEMPT_BITS else ranked)
        worst = index_of(worst)
        survives[worst] = 0
        _press_on_all(fitness, worst, count, -1.0)
        fitness.loss[worst] = _EXEMPT
    fitness.loss[one] = _loss_among_survivors(fitness, one, count)
    fitness.loss[other] = _loss_among_survivors(fitness, other, count)
    kept = 0
    for at in range(count):
        fitness.loss[kept] = fitness.loss[at]
        kept += survives[at]


@kernel
def _loss_among_survivors(fitness: Fitness, target: int, count: int) -> float:
    loss = 0.0
    for source in range(count):
        presses = fitness.survives[source] & (source != target)
        loss += pressure(fitness, source, target) if presses else 0.0
    return loss
