"""An instance's two costs, from the streets."""

import logging
from dataclasses import replace

import numpy as np

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.streets import StreetMap, lines_of
from ringstar_cli.routing.extracts.extract import Extract, streets_around
from ringstar_cli.routing.networks import UNITS, Network, networks_of
from ringstar_cli.routing.osrm.answers import DISTANCE, DURATION
from ringstar_cli.routing.osrm.router import Router, even_slices
from ringstar_cli.routing.osrm.service import Report
from ringstar_cli.routing.paths import traced_map
from ringstar_cli.routing.snapping import DRIVING, Points, off_network, warn_of_islands
from ringstar_cli.routing.walks import check_size, walks_between

log = logging.getLogger(__name__)

_MEASURES = [DURATION, DISTANCE]


def on_streets(
    instance: Instance, options: ReadOptions, max_walk: float | None, report: Report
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
    costs = _drives(stops, driven, router, report)
    streets = traced_map(background, router, stops.positions, costs, report)
    ring, walks, units = instance.ring_matrix, instance.assignment_matrix, instance.matrix_units
    if options.ring_matrix is None:
        measure, per_unit = UNITS[driven.unit]
        ring = (costs[_MEASURES.index(measure)] / per_unit).round(6)
        units = driven.unit, units[1]
        log.info("Ring costs: along the streets, by %s, in %s.", driven.profile, driven.unit)
    if walked is not None and places is not None:
        walks = walks_between(places, stops, max_walk, walked, report)
        units = units[0], walked.unit
        log.info("Walks: along the paths, by %s, in %s.", walked.profile, walked.unit)
    return replace(
        instance, ring_matrix=ring, assignment_matrix=walks, matrix_units=units, streets=streets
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


def _drives(stops: Points, network: Network, router: Router, report: Report) -> Floats:
    """Seconds and metres between the stops."""
    from scipy.sparse.csgraph import connected_components

    size = len(stops.labels)
    costs, gaps = np.empty((len(_MEASURES), size, size)), np.zeros(size)
    for rows in even_slices(size, router.side):
        report("Routing the drives", rows.start / size)
        costs[:, rows], gaps[rows], _ = router.table(
            stops.positions[rows], stops.positions, _MEASURES
        )
    is_lost = off_network(stops, gaps, DRIVING, network, router)
    costs[:, is_lost, :] = np.inf
    costs[:, :, is_lost] = np.inf
    costs[:, np.arange(size), np.arange(size)] = 0
    if np.isinf(costs[0]).any():
        _, parts = connected_components(np.isfinite(costs[0]), connection="strong")
        mainland = np.bincount(parts[~is_lost]).argmax() if not is_lost.all() else -1
        warn_of_islands(stops, (parts != mainland) & ~is_lost, DRIVING)
    return costs
