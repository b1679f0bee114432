"""The prices of too much load and too much time, which keep a plan near its limits.

Their swings shake a plan of a few routes out of its habits. In one of many routes, a low price lets
them all overflow at once, and mending that wrecks the plan. So the least price grows with them.
"""

from ringstar_cli.algorithms.pils.fleet.planner import Planner
from ringstar_cli.kernels.runtime.compiler import inline_kernel
from ringstar_cli.kernels.runtime.state import State

_STEPS, _FACTOR, _WANTED_SHARE = 100, 1.25, 0.5  # of the steps over a limit
_CHEAPEST, _DEAREST = 0.05, 1e6
_LEAST_PER_ROUTE, _HIGHEST_LEAST = 0.04, 8.0  # times what load or time costs within the limits


class Pricing(State):
    """Steps since the prices were last set."""

    steps: int = 0
    overloaded: int = 0
    overtime: int = 0


@inline_kernel
def set_prices(pricing: Pricing, planner: Planner) -> None:
    """An excess gets dearer while the plan mostly has it, and cheaper while it mostly has not."""
    plan, limits = planner.plan, planner.plan.limits
    pricing.steps += 1
    pricing.overloaded += plan.overload > 0
    pricing.overtime += plan.overtime > 0
    if pricing.steps == _STEPS:
        least = min(_LEAST_PER_ROUTE * plan.used, _HIGHEST_LEAST)
        per_load = plan.time / limits.usual_leg * limits.usual_load / max(planner.riders.load, 1)
        planner.load_price = _repriced(planner.load_price, pricing.overloaded, least * per_load)
        planner.time_price = _repriced(planner.time_price, pricing.overtime, least)
        pricing.steps = pricing.overloaded = pricing.overtime = 0


@inline_kernel
def _repriced(price: float, steps_over: int, least: float) -> float:
    price = price * _FACTOR if steps_over > _WANTED_SHARE * _STEPS else price / _FACTOR
    return min(max(price, least, _CHEAPEST), _DEAREST)
