"""An instance's two costs, from the streets."""

import logging
from dataclasses import replace

import numpy as np

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.problem.directions import Directions
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.streets import StreetMap, lines_of
from ringstar_cli.routing.drives import drives_between
from ringstar_cli.routing.extracts.extract import Extract, streets_around
from ringstar_cli.routing.networks import UNITS, Network, networks_of
from ringstar_cli.routing.osrm.answers import DURATION
from ringstar_cli.routing.osrm.service import Report
from ringstar_cli.routing.paths import traced_map
from ringstar_cli.routing.snapping import Points
from ringstar_cli.routing.walks import check_size, walks_between

log = logging.getLogger(__name__)


def on_streets(
    instance: Instance,
    options: ReadOptions,
    max_walk: float | None,
    report: Report,
) -> Instance:
    """The instance with its map, and with the costs that the options give no matrix for."""
    stops, places = _points(instance)
    driven, walked = networks_of(options)
    if walked is not None:
        if places is None:
            raise _not_on_the_globe(instance, "places")
        check_size(places, stops, max_walk)
    all_points = np.concatenate([stops.positions, (places or stops).positions])
    background = _background([driven, walked], all_points, report)
    router = driven.router(report)
    depot = instance.depot if options.depot is None else instance.site(options.depot, "depot")
    drives = drives_between(stops, depot, driven, router, report)
    streets = traced_map(background, router, drives, driven, report)
    directions = None
    ring, walks, units = instance.ring_matrix, instance.assignment_matrix, instance.matrix_units
    if options.ring_matrix is None:
        measure, per_unit = UNITS[driven.unit]
        seconds, metres = drives.costs
        ring = ((seconds * driven.pace if measure == DURATION else metres) / per_unit).round(6)
        if len(drives.two_way):
            directions = Directions(drives.two_way, ring)
            ring = directions.least_costs()
        units = driven.unit, units[1]
        log.info("Ring costs: along the streets, by %s, in %s.", driven.profile, driven.unit)
    if walked is not None and places is not None:
        walks = walks_between(places, stops, max_walk, walked, report)
        units = units[0], walked.unit
        log.info("Walks: along the paths, by %s, in %s.", walked.profile, walked.unit)
    return replace(
        instance,
        ring_matrix=ring,
        directions=directions,
        assignment_matrix=walks,
        matrix_units=units,
        streets=streets,
    )


def _points(instance: Instance) -> tuple[Points, Points | None]:
    """OSRM keeps six decimals."""
    if instance.positions is None or not instance.geographic:
        raise _not_on_the_globe(instance, "sites")
    noun = "site" if instance.places is None else "stop"
    stops = Points(noun, instance.labels, instance.positions.round(6))
    if instance.places is None:
        return stops, stops
    if instance.place_positions is None:
        return stops, None
    return stops, Points("place", instance.place_labels, instance.place_positions.round(6))


def _not_on_the_globe(instance: Instance, which: str) -> InputError:
    return InputError(
        f"{instance.name}: {option('streets')} needs the latitude and longitude of the {which}. "
        f"If they have x and y, name their system with {option('crs')}."
    )


def _background(networks: list[Network | None], points: Floats, report: Report) -> StreetMap:
    for network in networks:
        if network is not None and isinstance(network.source, Extract):
            return streets_around(network.source.streets(report), points)
    return StreetMap(lines_of([]), np.zeros(0, np.int8), np.zeros((0, 2), np.int32), lines_of([]))
