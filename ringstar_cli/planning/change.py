"""Who gains and who loses if one ring takes the place of another. A mean hides both."""

from dataclasses import dataclass

import numpy as np

from ringstar_cli.problem.coverage import share_within
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.ring import Ring
from ringstar_cli.problem.units import METRES, TIME_UNITS, Amount, amount_in

_USUAL_TIME, _USUAL_LENGTH = "5min", "400m"  # the walks by which councils count coverage


@dataclass(frozen=True)
class Change:
    """Amounts of places are their weights. Gains and losses are in the walks' unit.

    A place that gets a known walk gains, and one that loses it loses, by an unknown amount.
    """

    gaining: float
    losing: float
    unchanged: float
    mean_gain: float | None  # among those who gain a known amount, if there are any
    mean_loss: float | None
    largest_loss: float | None
    within: float | None  # the walk of the two shares; None if the walks' unit is unknown
    share_before: float | None
    share_after: float | None


def change_between(before: Ring, after: Ring, within: Amount | None = None) -> Change:
    """Coverage is counted `within` a walk: by default the run's cover, or else a usual one."""
    instance, old, new = after.instance, before.walks, after.walks
    weights = np.ones(instance.place_count) if instance.weights is None else instance.weights
    is_known = (old < np.inf) & (new < np.inf) & (weights > 0)
    longer, known = new[is_known] - old[is_known], weights[is_known]
    walk = _counted_walk(instance, within)
    return Change(
        gaining=float(weights[new < old].sum()),
        losing=float(weights[new > old].sum()),
        unchanged=float(weights[new == old].sum()),
        mean_gain=_mean_of_positive(-longer, known),
        mean_loss=_mean_of_positive(longer, known),
        largest_loss=float(longer.max()) if (longer > 0).any() else None,
        within=walk,
        share_before=None if walk is None else share_within(instance, old, walk),
        share_after=None if walk is None else share_within(instance, new, walk),
    )


def _mean_of_positive(amounts: Floats, weights: Floats) -> float | None:
    counts = amounts > 0
    return float(np.average(amounts[counts], weights=weights[counts])) if counts.any() else None


def _counted_walk(instance: Instance, within: Amount | None) -> float | None:
    unit = instance.walk_unit
    if within is not None:
        return amount_in(unit, within, "within")
    if instance.rules.cover is not None:
        return instance.rules.cover
    if unit in (*TIME_UNITS, *METRES):
        return amount_in(unit, _USUAL_TIME if unit in TIME_UNITS else _USUAL_LENGTH, "within")
    return None
