"""What a vehicle does on the streets when it drives a ring."""

import numpy as np

from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.evaluation import legs
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import METRICS, Floats


def leg_lengths(instance: Instance, ring: Indexes) -> Floats | None:
    """The metres of each leg in travel order; None without streets, NaN where it is not known."""
    if (streets := instance.streets) is None:
        return None
    starts, ends = legs(instance, ring)
    if streets.drives is not None:
        return streets.drives[1, starts, ends].astype(float).round(1)
    pairs = zip(starts.tolist(), ends.tolist(), strict=True)
    return np.array([0.0 if a == b else _length(streets.path(a, b)) for a, b in pairs])


def _length(path: Floats | None) -> float:
    if path is None:
        return np.nan
    return round(1000 * float(METRICS["great_circle"](path[:-1], path[1:]).sum()), 1)
