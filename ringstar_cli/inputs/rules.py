"""The last step of every load: the depot and the rules, and whether a ring can obey them."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, option, quoted
from ringstar_cli.inputs.limits import MAX_COST
from ringstar_cli.inputs.names import Named
from ringstar_cli.inputs.options import ReadOptions, Site
from ringstar_cli.problem.feasibility import feasible
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.rules import ANY, FEWEST, RULES, Kind, Rule, Rules
from ringstar_cli.problem.units import amount_in, doubt_about_m

log = logging.getLogger(__name__)

_Find = Callable[[Iterable[Site], str], list[int]]

_NO_WALK_KM = 50  # a longer limit was most likely meant in metres


def with_rules(sites: Named, options: ReadOptions) -> Instance:
    """The instance under the options' rules, added to those of its sheet."""
    depot, rules = rules_of(sites, options, remark=True)
    for name in ("max_walk", "cover"):
        if sites.instance.walk_unit == "km" and (getattr(rules, name) or 0) >= _NO_WALK_KM:
            given = option(name, options.rules.get(name))
            log.warning("%s means kilometres here, not metres.", given)
    if rules.share_stops and rules.most_vehicles == 1:
        fleet = f"{option('vehicles')}, {option('capacity')} or {option('max_route')}"
        log.warning("One vehicle shares no stop. For several, see %s.", fleet)
    for rule in RULES.values():
        unit = sites.instance.walk_unit if rule.kind is Kind.WALK else sites.instance.unit
        if doubt := doubt_about_m(unit, options.rules.get(rule.option), rule.option):
            log.warning("%s", doubt)
    return feasible(replace(sites.instance, depot=depot, rules=rules), options.skip_unreachable)


def rules_of(sites: Named, options: ReadOptions, remark: bool = False) -> tuple[int, Rules]:
    """The depot and the rules, which need no costs. To `remark` is to note doubtful numbers."""
    instance = sites.instance
    find = partial(instance.directory.sites, remark=remark)
    values = {
        name: _value(
            rule, options.rules.get(rule.option), getattr(instance.rules, name), instance, find
        )
        for name, rule in RULES.items()
    }
    for given, mirror in (("start", "end"), ("end", "start")):
        if given in options.rules and mirror not in options.rules:
            values[mirror] = None  # a stored morning run becomes the run home
    depot = instance.depot if options.depot is None else find([options.depot], "depot")[0]
    return depot, Rules(**values)


def _value(rule: Rule, given: Any, from_sheet: Any, instance: Instance, find: _Find) -> Any:
    """A rule's value, from what the user gave and what the sites already had."""
    if rule.kind is Kind.COST_PER_SITE:
        usual = None if given is None else _amount(rule, given, instance.unit)
        return _stop_costs(instance, usual)
    if given is None:
        return from_sheet
    match rule.kind:
        case Kind.WALK:
            return _amount(rule, given, instance.walk_unit)
        case Kind.RING_COST:
            return _amount(rule, given, instance.unit)
        case Kind.WEIGHT:
            return _amount(rule, given, "")
        case Kind.COUNT:
            return _count(rule, given)
        case Kind.COUNT_OR_FEWEST:
            if str(given).casefold() == FEWEST:
                return FEWEST
            return _count(rule, int(given) if str(given).isdecimal() else given)
        case Kind.SWITCH:
            if not isinstance(given, bool | np.bool_):
                raise InputError(f"{option(rule.option)} takes True or False, not {quoted(given)}.")
            return bool(given)
        case Kind.SITES:
            many = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
            return tuple(sorted({*from_sheet, *find(many, rule.words.removesuffix("s"))}))
        case Kind.SITE_OR_ANY:
            return ANY if str(given).casefold() == ANY else find([given], rule.option)[0]


def _amount(rule: Rule, given: object, unit: str) -> float:
    value = amount_in(unit, given, rule.option)
    if value > MAX_COST:
        raise InputError(f"{option(rule.option)} takes at most {MAX_COST:g}, not {quoted(given)}.")
    return value


def _count(rule: Rule, value: object) -> int:
    if not isinstance(value, Real) or not (1 <= float(value) < 2**31 and float(value).is_integer()):
        takes = f"{option(rule.option)} takes a whole number from 1 up"
        if rule.kind is Kind.COUNT_OR_FEWEST:
            raise InputError(f"{takes}, or '{FEWEST}', not {quoted(value)}.")
        raise InputError(f"{takes}, not {quoted(value)}. {rule.help}")
    return int(float(value))


def _stop_costs(instance: Instance, usual: float | None) -> Floats | None:
    """A sheet's stop costs are NaN where it leaves them to the option."""
    costs = instance.rules.stop_costs
    if costs is None:
        costs = np.full(instance.size, np.nan)
    elif usual is not None and not np.isnan(costs).any():
        raise InputError(
            f"{instance.name}: a column gives every stop its cost. Leave out "
            f"{option('stop_cost')}, or add {option('stop_cost_column', 'none')}."
        )
    costs = np.nan_to_num(costs, nan=usual or 0.0)
    return costs if costs.any() else None
