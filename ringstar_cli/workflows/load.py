"""The one way to load an instance: its files, the costs of its streets, and its rules."""

from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, option, quoted
from ringstar_cli.inputs.load import finished, read_instance
from ringstar_cli.inputs.names import Named
from ringstar_cli.inputs.options import STREET_OPTIONS, ReadOptions
from ringstar_cli.inputs.rules import rules_of
from ringstar_cli.problem.instance import Instance
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched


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
    if options.streets is None:
        for flag in STREET_OPTIONS:
            if getattr(options, flag) != getattr(ReadOptions, flag):
                raise InputError(f"{option(flag)} needs {option('streets')}.")
        return read_instance(source, options, name)
    from ringstar_cli.routing.costs import on_streets

    sites = read_instance(source, options, name)
    _, rules = rules_of(sites, options)  # a slip in them must not wait for the routing
    routed = on_streets(
        sites.instance,
        options,
        rules.max_walk,
        lambda *said: on_progress(Progress(*said)),
    )
    on_progress(Progress("Reading"))
    return Named(routed, sites.names)


def _check_depot(sites: Named, options: ReadOptions) -> None:
    instance, (depot, _) = sites.instance, rules_of(sites, options)
    ways_out = instance.ring_costs(np.array(depot), np.arange(instance.size))
    if instance.size > 1 and np.isfinite(ways_out).sum() == 1:
        raise InputError(
            f"{instance.name}: no street leads from the depot, {quoted(instance.labels[depot])}, "
            f"to any other stop. Choose another {option('depot')}, or a larger extract."
        )
