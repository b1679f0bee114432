"""The file in which a program gets its instance: words and numbers between white space."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from ringstar_cli.algorithms.outside.tables import nearest_stops, tables_of, weights_of
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.rules import FEWEST

# An instance is written in the lowest version that holds it, so that earlier programs can read it.
_ONE_ROUTE_FROM_THE_DEPOT, _ANY_ROUTES = 1, 2


def write_instance(instance: Instance, path: Path) -> None:
    """Each cost has the digits that read back as the very same double."""
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.writelines(f"{line}\n" for line in _lines(instance))


def _lines(instance: Instance) -> Iterator[str]:
    tables, rules = tables_of(instance), instance.rules
    is_plain = not rules.is_fleet and rules.start is None
    yield f"format_version {_ONE_ROUTE_FROM_THE_DEPOT if is_plain else _ANY_ROUTES}"
    yield f"stops {instance.size}"
    yield f"places {instance.place_count}"
    yield f"depot {instance.depot}"
    yield f"end {'ring' if rules.end is None else rules.end}"
    yield f"max_stops {min(rules.max_stops or instance.size, instance.size)}"
    for name, stops in (("required", set(rules.required)), ("forbidden", set(rules.forbidden))):
        yield _joined([name, len(stops), *sorted(stops)])
    yield f"stop_costs {_row(instance.stop_costs)}"
    yield "ring_costs"
    yield from map(_row, tables.ring)
    if tables.assignment is not None:
        yield "assignment_costs"
        yield from map(_row, tables.assignment)
    elif tables.links:
        yield f"assignment_links {len(tables.links.costs)}"
        yield from map(_joined, zip(*tables.links, strict=True))
    if not is_plain:
        yield from _lines_on_routes(instance)


def _lines_on_routes(instance: Instance) -> Iterator[str]:
    rules = instance.rules
    yield f"start {'depot' if rules.start is None else rules.start}"
    yield f"vehicles {rules.most_vehicles}"
    yield f"wants_fewest {int(rules.vehicles == FEWEST)}"
    for name, limit in (("capacity", rules.capacity), ("max_route", rules.max_route)):
        yield f"{name} {_row(np.array([np.inf if limit is None else limit]))}"
    yield f"boarding_cost {_row(np.array([rules.boarding_cost or 0.0]))}"
    yield f"share_stops {int(rules.share_stops)}"
    yield f"weights {_row(weights_of(instance))}"
    yield "nearest_stops"
    yield from (_joined([len(stops), *stops.tolist()]) for stops in nearest_stops(instance))


def _row(costs: Floats) -> str:
    """Whole costs are written as integers."""
    if np.all((costs == np.floor(costs)) & (costs < 2**53)):
        return _joined(costs.astype(np.int64).tolist())
    return _joined(repr(cost).removesuffix(".0") for cost in costs.tolist())


def _joined(words: Iterable[object]) -> str:
    return " ".join(map(str, words))
