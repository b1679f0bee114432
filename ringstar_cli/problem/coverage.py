"""The share of the places, by weight, that have a stop within some walk."""

import numpy as np

from ringstar_cli.errors import plural
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats


def served_weight(instance: Instance) -> float:
    """The weight of the instance's places, or their number."""
    return float(instance.place_count if instance.weights is None else instance.weights.sum())


def whole_weight(instance: Instance) -> float:
    """The same with the places that were left out, which every share counts."""
    places, served = instance.places, served_weight(instance)
    if places is None or not places.left_out:
        return served
    if places.left_out_weight is not None:
        return served + places.left_out_weight
    return served * (1 + len(places.left_out) / instance.place_count)


def doubt_about_shares(instance: Instance) -> str:
    """A sentence, if the shares of this instance are estimates; else nothing."""
    places = instance.places
    if not places or not places.left_out or instance.weights is None:
        return ""
    if places.left_out_weight is not None:
        return ""
    return (
        f"This run does not record the weight of the {plural(len(places.left_out), 'place')} left "
        "out, so shares count each at the mean weight."
    )


def share_within(instance: Instance, walks: Floats, limit: float) -> float:
    """For the walks of all places."""
    is_near = walks <= instance.with_slack(limit)
    near = (
        np.count_nonzero(is_near) if instance.weights is None else instance.weights[is_near].sum()
    )
    return float(near / (whole_weight(instance) or 1))


def shares_covered(instance: Instance, assignment_costs: Floats) -> Floats:
    """Under the rule `cover`, what assignment costs mean."""
    return np.maximum(served_weight(instance) - assignment_costs, 0) / (whole_weight(instance) or 1)
