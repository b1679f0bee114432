"""From a name, a path or a data frame to an instance."""

import gc
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ringstar_cli.errors import InputError, option, unknown
from ringstar_cli.inputs.bundled import INSTANCE_SIZES, bundled_instance
from ringstar_cli.inputs.costs.checks import settled
from ringstar_cli.inputs.costs.layout import has_same_labels
from ringstar_cli.inputs.costs.matching import Costs
from ringstar_cli.inputs.costs.reading import costs_in, sites_of, with_matrices
from ringstar_cli.inputs.distances import with_distances
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.formats.frame import frame_grid, is_frame
from ringstar_cli.inputs.formats.gtfs import boarding_places
from ringstar_cli.inputs.formats.recognise import read_file
from ringstar_cli.inputs.formats.tsplib.library import is_problem
from ringstar_cli.inputs.formats.tsplib.problem import instance_of
from ringstar_cli.inputs.names import Named, Names
from ringstar_cli.inputs.options import NO_COLUMN, ReadOptions
from ringstar_cli.inputs.osm.buildings import read_buildings
from ringstar_cli.inputs.osm.file import OsmFile, osm_file
from ringstar_cli.inputs.osm.proposals import with_proposals
from ringstar_cli.inputs.osm.stops import read_stops
from ringstar_cli.inputs.places.area import Area, area_of
from ringstar_cli.inputs.places.demand import shared_out, with_places
from ringstar_cli.inputs.places.header import header_row
from ringstar_cli.inputs.places.selection import in_area
from ringstar_cli.inputs.places.sheet import PLACES, SITES, STOPS, Purpose, read_sheet
from ringstar_cli.inputs.route import with_route
from ringstar_cli.inputs.rules import with_rules
from ringstar_cli.inputs.tables.grid import Grid
from ringstar_cli.inputs.tables.text import is_file, read_bytes, stem_of
from ringstar_cli.problem.instance import Instance

log = logging.getLogger(__name__)

Content = Grid | Costs | Instance | OsmFile


def bundled(name: str) -> Instance:
    """One of the paper's instances as it is. All that users give goes through `workflows.load`."""
    return read_instance(bundled_instance(name), ReadOptions(), name).instance


@contextmanager
def _uncollected() -> Iterator[None]:
    """Reading makes millions of objects and no cycles; looking for some would double its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_uncollected()
def read_instance(source: Any, options: ReadOptions, name: str) -> Named:
    """What the files say, before any streets or rules apply.

    The source is a bundled name, a path, a tsplib95 problem, or a data frame to be called `name`.
    """
    if isinstance(source, str | os.PathLike):
        source = _locate(source)
        name = stem_of(source.resolve() if source.is_dir() else source)
    elif is_problem(source):
        name = source.name or name
    area = area_of(options)
    content = _content(source, name, options, SITES)
    demand, places = _demand(content, options), None
    if demand is None:
        sites = _named(content, name, options, SITES)
        if options.propose_stops is not None:  # nobody lives at a proposed stop
            places = in_area(sites, area, PLACES.noun)
        sites = _stops(sites, content, area, options)
    else:
        for_stops, for_places = shared_out(options, content, demand)
        sites = _stops(_named(content, name, for_stops, STOPS), content, area, options)
        places = in_area(_named(demand, "demand", for_places, PLACES), area, PLACES.noun)
        PLACES.check_count(places.instance.size, places.instance.name)
    if places is not None:
        is_estimated = isinstance(demand, OsmFile) and places.instance.weights is not None
        if isinstance(demand, OsmFile):
            _warn_of_few_buildings(demand, places, sites)
        has_walks = options.assignment_matrix is not None
        sites = with_places(sites, places.instance, has_walks, is_estimated)
    sites = with_matrices(sites, places.names if places else None, options)
    return with_route(sites, source, options)


def _demand(sites: Content, options: ReadOptions) -> Content | None:
    """What holds the places, if they are not the sites."""
    if options.demand is not None:
        of_demand = replace(options, sheet=None, layer=options.demand_layer)
        return _content(options.demand, "demand", of_demand, PLACES)
    for flag in ("demand_layer", "demand_column"):
        if getattr(options, flag):
            raise InputError(f"{option(flag)} needs {option('demand')}.")
    return sites if isinstance(sites, OsmFile) else None


def _stops(sites: Named, content: Content, area: Area | None, options: ReadOptions) -> Named:
    """The candidates: those that were read and those proposed, within the area."""
    if options.propose_stops is not None:
        extract = osm_file(options.streets) or (content if isinstance(content, OsmFile) else None)
        sites = with_proposals(sites, extract, options)
    if isinstance(content, OsmFile) and not sites.instance.size:
        raise InputError(
            f"{content.path} holds no bus stop. {option('propose_stops', 250)} puts candidates "
            "along its streets."
            if options.propose_stops is None
            else f"{content.path} holds no bus stop, and no street on which to propose one."
        )
    sites = in_area(sites, area, STOPS.noun)
    STOPS.check_count(sites.instance.size, sites.instance.name)
    return sites


def _warn_of_few_buildings(extract: OsmFile, places: Named, stops: Named) -> None:
    if places.instance.size < stops.instance.size - len(stops.names.proposed):
        log.warning(
            "%s has fewer homes than there are stops, so most buildings seem to be missing from "
            "it. Give the places to serve in another file, with %s.",
            *(extract.path, option("demand")),
        )


def finished(sites: Named, options: ReadOptions) -> Instance:
    """The instance as it is to be solved."""
    return with_rules(Named(with_costs_settled(sites.instance, options), sites.names), options)


def with_costs_settled(instance: Instance, options: ReadOptions) -> Instance:
    """With the symmetry, the kind of distances and the units that the options ask for."""
    instance = with_distances(settled(instance, options.symmetrise), options.distances)
    ring_unit, walk_unit = instance.matrix_units
    units = options.ring_unit or ring_unit, options.walk_unit or walk_unit
    for flag, matrix in (
        ("ring_unit", instance.ring_matrix),
        ("walk_unit", instance.assignment_matrix),
    ):
        if getattr(options, flag) and matrix is None:
            raise InputError(f"{option(flag)} names the unit of a matrix, and there is none.")
    return replace(instance, matrix_units=units)


def _locate(source: str | os.PathLike[str]) -> Path:
    path = Path(source)
    if len(str(source)) > 1000 or "\0" in str(source) or not str(source).strip():
        raise unknown("instance", str(source), INSTANCE_SIZES)
    if is_file(path):
        return path
    if shipped := bundled_instance(str(source)):
        return shipped
    if not os.path.lexists(path) and not path.suffix and path.name == str(source):
        error = unknown("instance", str(source), INSTANCE_SIZES)
        raise InputError(f"{error} A path to a file works too.")
    return path


def _content(source: Any, name: str, options: ReadOptions, purpose: Purpose) -> Content:
    def fits(grid: Grid) -> bool:
        return _is_sheet(grid, options, purpose)

    if is_problem(source):
        return instance_of(source, name, name)
    if is_frame(source):
        title = "demand" if purpose is PLACES else "DataFrame"
        return frame_grid(source, title, purpose.early_check(options))
    if not isinstance(source, str | os.PathLike):
        kind = type(source).__name__
        raise InputError(f"Expected a path or a DataFrame, not a {kind}; from_arrays takes arrays.")
    path = Path(source)
    if extract := osm_file(path):
        if options.part is not None:
            raise InputError(f"{path} is an OpenStreetMap extract, and has no sheets or layers.")
        return extract
    data = b"" if os.path.isdir(path) else read_bytes(path)  # noqa: PTH112
    return read_file(File(path, data, options, fits, "demand_layer" if purpose is PLACES else None))


def _is_sheet(grid: Grid, options: ReadOptions, purpose: Purpose) -> bool:
    flags, needs_coordinates = options.column_flags(), getattr(options, purpose.costs) is None
    header = header_row(grid, flags, needs_coordinates)
    return header is not None and (grid.crs is not None or not has_same_labels(grid))


def _named(content: Content, name: str, options: ReadOptions, purpose: Purpose) -> Named:
    flags = [f"{role}_column" for role, to in options.column_flags().items() if to != NO_COLUMN]
    if isinstance(content, Grid):
        is_sheet = flags or purpose is PLACES or _is_sheet(content, options, purpose)
        costs = None if is_sheet else costs_in(content, options)
        if costs is None:
            return read_sheet(boarding_places(content), name, options, purpose)
        content = costs
    if options.crs is not None and options.demand is None:
        flags.append("crs")
    for flag in flags:
        raise InputError(f"{name} is no sheet of sites, so {option(flag)} does not apply.")
    if isinstance(content, Costs):
        return sites_of(content, name)
    if isinstance(content, OsmFile) and purpose is not PLACES:
        return read_stops(content)
    if isinstance(content, OsmFile):
        return read_buildings(content, is_weighted=options.weight_column is None)
    if options.weight_column is not None:
        content = replace(content, weights=None)
    return Named(content, Names(content.labels))
