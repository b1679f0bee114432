"""Instances and costs in words, with units and no more digits than a reader needs."""

from ringstar_cli.errors import plural
from ringstar_cli.problem.instance import Instance


def amount_text(value: float, unit: str = "", digits: int = 5) -> str:
    """An amount to so many digits, but with all before the point; under a kilometre, in metres."""
    if unit == "km" and value < 1:
        value, unit = round(1000 * value), "m"
    is_whole = float(value).is_integer() or value >= 10 ** (digits - 1)
    return f"{value:,.{'0f' if is_whole else f'{digits}g'}} {unit}".rstrip()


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
    """A ring cost after what it is: that of a ring, of a line, or of all routes together."""
    name = "total" if instance.rules.is_fleet else kind_text(instance)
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
