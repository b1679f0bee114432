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
from ringstar_cli.kernels.tables.ticks import aligned_table, padded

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
    survives: Int32s


def new_fitness(capacity: int, kappa: float) -> Fitness:
    """Room for the fitness of `capacity` points."""
    x, y, x_up, x_down, y_up, y_down, loss = aligned_table(7, padded(capacity), np.float64(0))
    return Fitness(
        kappa=kappa,
        x=x,
        y=y,
        x_up=x_up,
        x_down=x_down,
        y_up=y_up,
        y_down=y_down,
        loss=loss[:capacity],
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
def _lesser(one: float, other: float) -> float:
    """One instruction; `min` takes three, to look for NaN."""
    return one if one < other else other


@inline_kernel
def pressure(fitness: Fitness, a: int, b: int) -> float:
    """What point a adds to the loss of point b."""
    if fitness.far_out:
        exponent = min(fitness.x[b] - fitness.x[a], fitness.y[b] - fitness.y[a])
        return math.exp(min(exponent, 2 * _SAFE_EXPONENT))
    return _lesser(fitness.x_up[b] * fitness.x_down[a], fitness.y_up[b] * fitness.y_down[a])


@kernel
def compute_losses(fitness: Fitness, count: int) -> None:
    """Equation 6 for every point. O(count^2), vectorised."""
    for at in range(count):
        fitness.loss[at] = 0.0
    paired = 0 if fitness.far_out else count - count % 2
    for source in range(0, paired, 2):
        _add_pressures(fitness, source, source + 1, count)
    for source in range(paired, count):
        for at in range(count):
            fitness.loss[at] += pressure(fitness, source, at) if at != source else 0.0


@inline_kernel
def _add_pressures(fitness: Fitness, one: int, other: int, count: int) -> None:
    """Add to every loss what two points press on it. One pass for both halves the stores."""
    x_one, y_one = fitness.x_down[one], fitness.y_down[one]
    x_other, y_other = fitness.x_down[other], fitness.y_down[other]
    for at in range(count):
        x_up, y_up, loss = fitness.x_up[at], fitness.y_up[at], fitness.loss[at]
        loss += _lesser(x_up * x_one, y_up * y_one) if at != one else 0.0
        loss += _lesser(x_up * x_other, y_up * y_other) if at != other else 0.0
        fitness.loss[at] = loss


@inline_kernel
def _delete(fitness: Fitness, point: int, count: int) -> None:
    """Take a point's pressure off the others."""
    loss = fitness.loss
    if fitness.far_out:
        for at in range(count):
            loss[at] -= pressure(fitness, point, at)
    else:
        x_down, y_down = fitness.x_down[point], fitness.y_down[point]
        for at in range(count):
            loss[at] -= _lesser(fitness.x_up[at] * x_down, fitness.y_up[at] * y_down)
    loss[point], fitness.survives[point] = _EXEMPT, 0


@inline_kernel
def _worst(fitness: Fitness, count: int) -> int:
    """The bits of losses order as the losses do, and a maximum of whole numbers vectorises."""
    worst = 0
    for at in range(count):
        bits = int(np.float64(fitness.loss[at]).view(np.int64))
        ranked = with_index(float_key(max(bits, 0)), at)
        worst = max(worst, 0 if bits == _EXEMPT_BITS else ranked)
    return index_of(worst)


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
    survives = fitness.survives
    for at in range(count):
        survives[at] = 1
    one, other = extreme(ring, assignment, count), extreme(assignment, ring, count)
    fitness.loss[one] = fitness.loss[other] = _EXEMPT
    for _ in range(count - keep):
        _delete(fitness, _worst(fitness, count), count)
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
