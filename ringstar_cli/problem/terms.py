"""What a planner calls things. Without units, the textbook's terms have to do."""

from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.units import METRES, TIME_UNITS

_ANY_FILE = {"stops", "sites", "points", "nodes", "places", "candidates", "data", "instance"}


def measure_name(instance: Instance) -> str | None:
    """What ring costs measure, if their unit tells."""
    if instance.unit in TIME_UNITS:
        return "time"
    return "length" if instance.unit in METRES else None


def ring_cost_name(instance: Instance) -> str:
    """Such as "lap time"."""
    if (measure := measure_name(instance)) is None:
        return "ring cost"
    if instance.rules.is_fleet:
        return f"total {measure}"
    return f"journey {measure}" if instance.rules.is_open else f"lap {measure}"


def weight_name(instance: Instance) -> str:
    """What a share is a share of."""
    if instance.weights is None or (instance.weights == 1).all():
        return "places"
    if instance.places and instance.places.by_floor_area:
        return "floor area"
    return "people" if instance.walk_unit else "weight"


def count_name(instance: Instance) -> str:
    """The same after an amount, as in "of 4,241 people"."""
    name = weight_name(instance)
    return {"floor area": "m² of floor area", "weight": "by weight"}.get(name, name)


def has_names(instance: Instance) -> bool:
    """Whether the sites are more than numbered."""
    return instance.labels != numbered(instance.size)


def plain_names(instance: Instance) -> list[str]:
    """The sites' names without the ids that tell twins apart, for where a map does that."""
    plain = instance.aliases.plain or instance.labels
    return [name or label for name, label in zip(plain, instance.labels, strict=True)]


def default_title(instance: Instance) -> str:
    """Such as "Loop from Station", after the instance's name if that says anything."""
    if not has_names(instance):
        return instance.name
    rules, names = instance.rules, plain_names(instance)
    start = instance.depot if rules.start is None else rules.terminus
    end = rules.terminus if rules.start is None else instance.depot
    kind = "routes" if rules.is_fleet else "line" if rules.is_open else "loop"
    ends = [f"{word} {names[at]}" for word, at in (("from", start), ("to", end)) if at is not None]
    if instance.name.casefold() in _ANY_FILE:
        return " ".join([kind.title(), *ends])
    return " ".join([f"{instance.name[:1].upper()}{instance.name[1:]}:", kind, *ends])
