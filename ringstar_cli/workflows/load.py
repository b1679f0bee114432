"""The one way to load an instance: its files, the costs of its streets, and its rules."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, option, quoted
from ringstar_cli.inputs.load import finished, read_instance
from ringstar_cli.inputs.names import Named, Names
from ringstar_cli.inputs.options import STREET_OPTIONS, ReadOptions
from ringstar_cli.inputs.rules import rules_of
from ringstar_cli.inputs.tables.text import is_file
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.reach import longest_kept_walk
from ringstar_cli.problem.rules import Rules
from ringstar_cli.problem.wording import walk_text
from ringstar_cli.storage.run_folder import RECORD, open_run
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched

_CHANGEABLE = ("depot", "rules", "skip_unreachable", "distances")  # of a stored instance


def load(
    source: Any,
    options: ReadOptions | None = None,
    name: str = "sites",
    on_progress: OnProgress = unwatched,
) -> Instance:
    """The instance as it is to be solved."""
    options = options or ReadOptions()
    sites = costed(source, options, name, on_progress)
    if sites.instance.streets is not None:
        _check_depot(sites, options)
    return finished(sites, options)


def costed(source: Any, options: ReadOptions, name: str, on_progress: OnProgress) -> Named:
    """The sites and places with their costs, before any rule applies."""
    if isinstance(source, str | PathLike) and is_file(Path(source) / RECORD):
        return _of_run(Path(source), options)
    if options.streets is None:
        for flag in STREET_OPTIONS:
            if getattr(options, flag) != getattr(ReadOptions, flag):
                raise InputError(f"{option(flag)} needs {option('streets')}.")
        return read_instance(source, options, name)
    from ringstar_cli.routing.costs import on_streets

    sites = read_instance(source, options, name)
    _, rules = rules_of(_in_street_units(sites, options), options)  # a slip must not wait
    routed = on_streets(
        sites.instance,
        options,
        _walks_wanted(rules),
        lambda *said: on_progress(Progress(*said)),
    )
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


def _walks_wanted(rules: Rules) -> float | None:
    """Of too many walks, those up to here are kept: some beyond the cover too, for showing."""
    return rules.max_walk if rules.serves_all or rules.cover is None else 2 * rules.cover


def _of_run(folder: Path, options: ReadOptions) -> Named:
    """The instance that a run solved, ready for further rules."""
    allowed = {name: getattr(options, name) for name in _CHANGEABLE}
    if options != ReadOptions(**allowed):
        raise InputError(
            f"{folder} is a run, so the flags for reading do not apply; only rules and "
            f"{option('depot')} do."
        )
    instance = open_run(folder).instance()
    if "stop_cost" in options.rules:
        instance = replace(instance, rules=replace(instance.rules, stop_costs=None))
    sites = Named(instance, Names(instance.labels))
    _, rules = rules_of(sites, options)
    if (rules.longest_useful_walk or 0) > (kept := longest_kept_walk(instance)):
        raise InputError(
            f"{folder} kept only the walks of up to {walk_text(instance, kept)}. For longer ones, "
            "solve from the original files."
        )
    return sites


def _check_depot(sites: Named, options: ReadOptions) -> None:
    instance, (depot, _) = sites.instance, rules_of(sites, options)
    ways_out = instance.ring_costs(np.array(depot), np.arange(instance.size))
    if instance.size > 1 and np.isfinite(ways_out).sum() == 1:
        raise InputError(
            f"{instance.name}: no street leads from the depot, {quoted(instance.labels[depot])}, "
            f"to any other stop. Choose another {option('depot')}, or a larger extract."
        )
