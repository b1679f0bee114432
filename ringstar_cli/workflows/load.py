"""The one way to load an instance: its files, the costs of its streets, and its rules."""

import os
import re
import zipfile
from dataclasses import replace
from json import JSONDecodeError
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
from ringstar_cli.storage.arrays import read_instance_npz
from ringstar_cli.storage.run_folder import RECORD, open_run
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched

_CHANGEABLE = ("depot", "rules", "skip_unreachable", "distances")  # of a stored instance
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
) -> Instance:
    """The instance as it is to be solved."""
    options = options or ReadOptions()
    sites = costed(source, options, name, on_progress)
    if sites.instance.streets is not None:
        _check_depot(sites, options)
    return finished(sites, options)


def costed(source: Any, options: ReadOptions, name: str, on_progress: OnProgress) -> Named:
    """The sites and places with their costs, before any rule applies."""
    if isinstance(source, str | PathLike) and (stored := _stored(Path(source))):
        return _with_further_rules(stored, Path(source), options)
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


def _stored(path: Path) -> Instance | None:
    """The instance that a run solved, or that a file holds in the format of `instance.npz`."""
    if is_file(path / RECORD):
        return open_run(path).instance()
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
            f"{path} is {what}, so the flags for reading do not apply; only rules and "
            f"{option('depot')} do."
        )
    if "stop_cost" in options.rules:
        instance = replace(instance, rules=replace(instance.rules, stop_costs=None))
    sites = Named(instance, Names(instance.labels))
    _, rules = rules_of(sites, options)
    if (rules.longest_useful_walk or 0) > (kept := longest_kept_walk(instance)):
        raise InputError(
            f"{path} kept only the walks of up to {walk_text(instance, kept)}. For longer ones, "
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
