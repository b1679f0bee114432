"""The sites that the options leave open: which side of a stop, and a depot where there is none."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from ringstar_cli.errors import InputError, listing, option, quoted
from ringstar_cli.inputs.names import Named
from ringstar_cli.inputs.options import ReadOptions, Site
from ringstar_cli.problem.instance import Instance, Nodes
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.rules import ANY, RULES, Kind

log = logging.getLogger(__name__)

_MOST_GOALS = 1000  # stops against which the centre is judged


def with_sites_chosen(sites: Named, options: ReadOptions, remark: bool = False) -> ReadOptions:
    """Options in which each name means one site. To `remark` is to say what was chosen."""
    instance, rules = sites.instance, dict(options.rules)
    labels, directory = instance.labels, instance.directory
    if "forbid" in rules:
        words = _words(rules["forbid"])
        rules["forbid"] = [word for word in words if not directory.sides(word)]
        rules["forbid"] += [labels[side] for word in words for side in directory.sides(word)]
    banned = {
        *instance.rules.forbidden,
        *directory.sites(rules.get("forbid", []), "forbidden stop", False),
    }

    def one_side(word: Site) -> Site:
        if not (both := directory.sides(word)):
            return word
        side = most_central(instance, [at for at in both if at not in banned] or both)
        if remark:
            others = listing([labels[at] for at in both if at != side])
            log.info(
                "%s is taken as %s; its other side is %s.",
                quoted(word),
                quoted(labels[side]),
                others,
            )
        return labels[side]

    ends = []
    for rule in RULES.values():
        given = rules.get(rule.option)
        if given is None or rule.option == "forbid":
            continue
        if rule.kind is Kind.SITES:
            rules[rule.option] = [one_side(word) for word in _words(given)]
        elif rule.kind is Kind.SITE_OR_ANY and str(given).casefold() != ANY:
            rules[rule.option] = one_side(given)
            ends += directory.sites([rules[rule.option]], rule.option, False)
    depot = None if options.depot is None else one_side(options.depot)
    if depot is None and not sites.names.has_depot:
        allowed = [at for at in range(instance.size) if at not in banned and at not in ends]
        if not allowed:
            raise InputError(f"{instance.name}: the rules leave no stop to be the depot.")
        depot = labels[most_central(instance, allowed)]
        if remark:
            log.info(
                "The depot is %s, the most central usable stop; %s names another.",
                *(quoted(depot), option("depot")),
            )
    return replace(options, depot=depot, rules=rules)


def most_central(instance: Instance, candidates: Sequence[int]) -> int:
    """The one with a way to the most stops and back, and among those with the shortest ways."""
    goals = np.arange(instance.size)[:: 1 + instance.size // _MOST_GOALS]
    trips = _round_trips(instance, np.array(candidates)[:, None], goals)
    is_possible = np.isfinite(trips)
    lengths = np.where(is_possible, trips, 0).sum(axis=1)
    return candidates[np.lexsort((lengths, -is_possible.sum(axis=1)))[0]]


def _round_trips(instance: Instance, stops: Nodes, goals: Nodes) -> Floats:
    """A bus must leave each stop in the direction in which it came."""
    if (directions := instance.directions) is None:
        return instance.ring_costs(stops, goals) + instance.ring_costs(goals, stops)
    trips = (
        directions.costs[here, there] + directions.costs[there, here]
        for here in np.moveaxis(directions.pairs[stops], -1, 0)
        for there in directions.pairs[goals].T
    )
    return reduce(np.minimum, trips)


def _words(given: Site | Iterable[Site]) -> list[Site]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
