"""Places to serve, in a table apart from the stops."""

import logging
from dataclasses import replace
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, option, unknown
from ringstar_cli.inputs.names import Named
from ringstar_cli.inputs.options import PLACE_ROLES, RULE_ROLES, ReadOptions
from ringstar_cli.inputs.tables.grid import Grid, columns_called
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import METRICS
from ringstar_cli.problem.places import Places

log = logging.getLogger(__name__)


def shared_out(
    options: ReadOptions, stops: object, places: object
) -> tuple[ReadOptions, ReadOptions]:
    """The options for each of the two tables. A named column counts in whichever has it."""

    def has(table: object, heading: str) -> bool:
        return isinstance(table, Grid) and any(columns_called(row, heading) for row in table.start)

    for_stops: dict[str, Any] = {}
    for_places: dict[str, Any] = {}
    for role, heading in options.column_flags().items():
        if role == "weight" or (
            has(places, heading) and not has(stops, heading) and role not in RULE_ROLES
        ):
            for_stops[f"{role}_column"] = None
        elif role in RULE_ROLES or not has(places, heading):
            for_places[f"{role}_column"] = None
    for role, heading in (options.demand_column or {}).items():
        if role not in PLACE_ROLES:
            raise unknown("role", role, PLACE_ROLES, option("demand_column"))
        for_places[f"{role}_column"] = heading
    return replace(options, **for_stops), replace(options, **for_places)


def with_places(
    stops: Named, places: Instance, has_walks: bool, by_floor_area: bool = False
) -> Named:
    """The stops with places to serve, which bring the weights."""
    instance, points = stops.instance, places.coordinates
    if cause := _why_apart(instance, places):
        if not has_walks:
            raise InputError(
                f"{instance.name}: walks cannot be straight lines, since {cause}. Otherwise give "
                f"the walks with {option('assignment_matrix')}."
            )
        points = None
    elif points is not None and instance.coordinates is not None:
        _warn_if_elsewhere(instance, places)
    walks_of_sites = None  # they mean nothing to other places
    return Named(
        replace(
            instance,
            places=Places(places.labels, points, by_floor_area=by_floor_area),
            weights=places.weights,
            assignment_matrix=walks_of_sites,
        ),
        stops.names,
    )


def _why_apart(stops: Instance, places: Instance) -> str | None:
    """Why the two cannot be put on one map."""
    if stops.coordinates is None or places.coordinates is None:
        return f"the {'stops' if stops.coordinates is None else 'places'} have no coordinates"
    if stops.geographic != places.geographic:
        planar = "places" if stops.geographic else "stops"
        return f"only the {planar} are planar; name their coordinate system with {option('crs')}"
    is_same = stops.coordinates.shape[1] == places.coordinates.shape[1]
    if not is_same or (stops.geographic and stops.metric != places.metric):
        return f"the stops have {stops.metric} coordinates, and the places have not"
    return None


def _warn_if_elsewhere(stops: Instance, places: Instance) -> None:
    metric = METRICS["great_circle" if stops.geographic else "euclidean"]
    both = [each.positions for each in (stops, places) if each.positions is not None]
    centres = [np.quantile(points, 0.5, axis=0, method="nearest") for points in both]
    spread = max(metric(points, centre).max() for points, centre in zip(both, centres, strict=True))
    if 0 < 20 * spread < metric(*centres):
        log.warning("The places lie far from all stops. Are one table's coordinates swapped?")
