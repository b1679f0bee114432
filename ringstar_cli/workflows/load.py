"""The one way to load an instance: its files, the costs of its streets, and its rules."""

import logging
import os
import re
import zipfile
from collections.abc import Callable
from dataclasses import replace
from json import JSONDecodeError
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, option, quoted
from ringstar_cli.inputs.choosing import with_sites_chosen
from ringstar_cli.inputs.load import finished, read_instance
from ringstar_cli.inputs.names import Named, Names
from ringstar_cli.inputs.options import STREET_OPTIONS, ReadOptions
from ringstar_cli.inputs.osm.file import osm_file
from ringstar_cli.inputs.places.area import area_of
from ringstar_cli.inputs.places.selection import narrowed
from ringstar_cli.inputs.rules import rules_of
from ringstar_cli.inputs.tables.text import is_file
from ringstar_cli.planning.run import loop_record, recorded_loop
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.reach import longest_kept_walk
from ringstar_cli.problem.rules import Rules
from ringstar_cli.problem.wording import walk_text
from ringstar_cli.storage.arrays import read_instance_npz
from ringstar_cli.storage.run_folder import RECORD, is_file_of_run, open_run
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched

log = logging.getLogger(__name__)

Screen = Callable[[Instance], object]  # may refuse the sites, before any streets are prepared

_CHANGEABLE = ("depot", "rules", "area", "skip_unreachable", "distances")  # of a stored instance
_WALKS_SHOWN = 12_000_000  # pairs of a place and a stop
_COLLECTED = (".tsp", ".atsp", ".vrp", ".npz")  # files that are a whole instance each


def instances_in(source: str) -> list[str]:
    """The instance files in a folder of them. Any other source stands for itself."""
    if not os.path.isdir(source) or is_file(Path(source) / RECORD):  # noqa: PTH112
        return [source]
    files = [str(path) for path in Path(source).glob("[!.]*") if path.suffix.lower() in _COLLECTED]
    return sorted(files, key=_in_counting_order) or [source]


def _in_counting_order(name: str) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(20), name)


def load(
    source: Any,
    options: ReadOptions | None = None,
    name: str = "sites",
    on_progress: OnProgress = unwatched,
    screen: Screen = lambda _: None,
) -> Instance:
    """The instance as it is to be solved."""
    sites, options = costed(source, options or ReadOptions(), name, on_progress, screen)
    if sites.instance.streets is not None:
        _check_depot(sites, options)
    return _with_loop_checked(finished(sites, options), options)


def costed(
    source: Any,
    options: ReadOptions,
    name: str,
    on_progress: OnProgress,
    screen: Screen = lambda _: None,
) -> tuple[Named, ReadOptions]:
    """The sites and places with their costs, before any rule applies; and the options in full."""
    if isinstance(source, str | PathLike) and is_file_of_run(Path(source)):
        source = Path(source).parent
    options = _with_defaults_of_maps(source, options)
    if isinstance(source, str | PathLike) and (stored := _stored(Path(source))):
        sites = _with_further_rules(stored, Path(source), options)
    elif options.streets is None:
        for flag in STREET_OPTIONS:
            if getattr(options, flag) != getattr(ReadOptions, flag):
                raise InputError(f"{option(flag)} needs {option('streets')}.")
        sites = read_instance(source, options, name)
    else:
        sites = _routed(read_instance(source, options, name), options, on_progress, screen)
    return sites, with_sites_chosen(sites, options, remark=True)


def _with_defaults_of_maps(source: Any, options: ReadOptions) -> ReadOptions:
    """An extract brings its streets, for a bus. Of its buildings, some have no path at all."""
    if (extract := osm_file(source)) is not None:
        streets, profile = options.streets or extract.path, options.ring_profile or "bus"
        options = replace(options, streets=streets, ring_profile=profile)
    has_buildings = osm_file(source if options.demand is None else options.demand) is not None
    if has_buildings and "max_walk" not in options.rules:
        options = replace(options, skip_unreachable=True)
    return options


def _routed(sites: Named, options: ReadOptions, on_progress: OnProgress, screen: Screen) -> Named:
    from ringstar_cli.routing.costs import on_streets
    from ringstar_cli.routing.usable import with_usable_proposals

    def report(stage: str, share: float | None) -> None:
        on_progress(Progress(stage, share))

    # A slip must not wait for the streets. Until they are known, straight lines choose the sites.
    _, rules = rules_of(_in_street_units(sites, options), with_sites_chosen(sites, options))
    screen(sites.instance)
    if sites.names.proposed:
        sites = with_usable_proposals(sites, options, report)
    chosen = with_sites_chosen(sites, options)
    routed = on_streets(sites.instance, chosen, _walks_wanted(sites.instance, rules), report)
    on_progress(Progress("Reading"))
    return Named(routed, sites.names)


def _in_street_units(sites: Named, options: ReadOptions) -> Named:
    """The sites with stand-ins for the costs to come, so that rules can be read in their units."""
    instance, empty = sites.instance, np.zeros((0, 0))
    ring_unit = instance.unit if options.ring_matrix else "min"
    walk_unit = instance.walk_unit if options.assignment_matrix else "min"
    units = options.ring_unit or ring_unit, options.walk_unit or walk_unit
    instance = replace(instance, ring_matrix=empty, assignment_matrix=empty, matrix_units=units)
    return Named(instance, sites.names)


def _walks_wanted(instance: Instance, rules: Rules) -> float | None:
    """Of too many walks, those up to here are kept. People walk beyond the cover, and see that."""
    if rules.serves_all or rules.cover is None:
        return rules.max_walk
    return None if instance.size * instance.place_count <= _WALKS_SHOWN else 2 * rules.cover


def _stored(path: Path) -> Instance | None:
    """The instance that a run solved, or that a file holds in the format of `instance.npz`."""
    if is_file(path / RECORD):
        run = open_run(path)
        instance = run.instance()
        return replace(instance, present=recorded_loop(instance, run.record))
    if path.suffix.lower() != ".npz" or not is_file(path):
        return None
    try:
        with zipfile.ZipFile(path) as archive:
            if "header.npy" not in archive.namelist():
                return None
    except zipfile.BadZipFile:
        return None
    try:
        return replace(read_instance_npz(path), name=path.stem)
    except (KeyError, TypeError, JSONDecodeError):
        raise InputError(f"{path} has a header, but is no instance that ringstar stored.") from None


def _with_further_rules(instance: Instance, path: Path, options: ReadOptions) -> Named:
    """A stored instance, ready for the rules that the options add."""
    allowed = {name: getattr(options, name) for name in _CHANGEABLE}
    if options != ReadOptions(**allowed):
        what = "a run" if path.is_dir() else "a stored instance"
        raise InputError(
            f"{path} is {what}, so the flags for reading do not apply; only rules, "
            f"{option('depot')} and {option('area')} do."
        )
    if "stop_cost" in options.rules:
        instance = replace(instance, rules=replace(instance.rules, stop_costs=None))
    area = area_of(options)
    sites = Named(instance, Names(instance.labels)) if area is None else narrowed(instance, area)
    _, rules = rules_of(sites, with_sites_chosen(sites, options))
    if (rules.longest_useful_walk or 0) > (kept := longest_kept_walk(instance)):
        raise InputError(
            f"{path} kept only the walks of up to {walk_text(instance, kept)}. For longer ones, "
            "solve from the original files."
        )
    return sites


def _with_loop_checked(instance: Instance, options: ReadOptions) -> Instance:
    """A route must fit the depot and the links. A run's loop is let go if it no longer does."""
    try:
        loop_record(instance)
    except InputError as error:
        if options.route is not None:
            raise InputError(f"{option('route', options.route)}: {error}") from None
        log.warning("The run's present loop is not kept. %s", error)
        return replace(instance, present=None)
    return instance


def _check_depot(sites: Named, options: ReadOptions) -> None:
    instance, (depot, _) = sites.instance, rules_of(sites, options)
    ways_out = instance.ring_costs(np.array(depot), np.arange(instance.size))
    if instance.size > 1 and np.isfinite(ways_out).sum() == 1:
        raise InputError(
            f"{instance.name}: no street leads from the depot, {quoted(instance.labels[depot])}, "
            f"to any other stop. Choose another {option('depot')}, or a larger extract."
        )
