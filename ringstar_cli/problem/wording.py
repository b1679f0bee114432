"""Instances and costs in words, with units and no more digits than a reader needs."""

import math

from ringstar_cli.errors import plural
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.terms import measure_name, ring_cost_name


def amount_text(value: float, unit: str = "", digits: int = 5) -> str:
    """An amount to so many digits, but with all before the point; under a kilometre, in metres."""
    if unit == "km" and value < 1:
        value, unit = round(1000 * value), "m"
    is_whole = float(value).is_integer() or value >= 10 ** (digits - 1)
    return f"{value:,.{'0f' if is_whole else f'{digits}g'}} {unit}".rstrip()


def round_below(value: float) -> float:
    """The nearest of 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    factor = next((each for each in (5, 2) if each * power <= value), 1)
    return float(f"{factor * power:.1g}")


def length_text(instance: Instance, ring_cost: float) -> str:
    """A ring cost with its unit."""
    return amount_text(ring_cost, instance.unit, 4 if instance.unit else 5)


def walk_text(instance: Instance, walk: float) -> str:
    """A walk with its unit."""
    return amount_text(walk, instance.walk_unit, 3)


def load_text(load: float) -> str:
    """The weight that a stop serves."""
    return amount_text(load, "", 4)


def share_text(share: float) -> str:
    """A percentage. Rounding never turns nearly everyone into everyone."""
    return "100%" if share > 1 - 1e-9 else f"{min(share, 0.999):.1%}"


def kind_text(instance: Instance) -> str:
    """What a solution is called."""
    if instance.rules.is_fleet:
        return "plan"
    return "line" if instance.rules.is_open else "ring"


def cost_text(instance: Instance, ring_cost: float) -> str:
    """A ring cost after what it is, such as a lap time, or without a unit that of a ring."""
    name = "total" if instance.rules.is_fleet else kind_text(instance)
    if measure_name(instance):
        name = ring_cost_name(instance)
    return f"{name} {length_text(instance, ring_cost)}"


def size_text(instance: Instance) -> str:
    """How large an instance is."""
    if instance.places is None:
        return plural(instance.size, "node")
    return f"{plural(instance.size, 'candidate stop')}, {plural(instance.place_count, 'place')}"


def distances_text(instance: Instance) -> str:
    """A sentence on where the costs come from."""
    if instance.distances:
        how = "rounded as TSPLIB prescribes" if instance.distances == "tsplib" else "unrounded"
        return f"Distances are {how}."
    straight = "great circles" if instance.geographic else "straight lines"
    if instance.ring_matrix is None:
        which = "Distances" if instance.assignment_matrix is None else "Ring costs"
        return f"{which} are {straight}, unrounded."
    source = "follow the streets" if instance.streets else "come from a matrix"
    if instance.assignment_matrix is None and instance.places:
        return f"Ring costs {source}, and walks are {straight}."
    return f"Costs {source}."
