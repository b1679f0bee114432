"""Reasons why no ring can exist. Passing these checks does not prove that one does."""

import logging
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.errors import InputError, listing, option, plural
from ringstar_cli.problem.coverage import whole_weight
from ringstar_cli.problem.fleet_feasibility import check_fleet
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.links import Links
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.reach import reach
from ringstar_cli.problem.rules import MAX_VEHICLES
from ringstar_cli.problem.wording import kind_text

log = logging.getLogger(__name__)

Marks = NDArray[np.bool_]


def feasible(instance: Instance, skip_unreachable: bool = False) -> Instance:
    """The instance, if need be without the places that no stop can serve; or the cause's error."""
    _check_rules(instance)
    reached, can_go_on = _connections(instance)
    for marks, cause in zip((reached, can_go_on), _ways(instance), strict=True):
        if names := [
            instance.labels[stop] for stop in instance.fixed_stops[::-1] if not marks[stop]
        ]:
            raise _no_ring(instance, f"it must stop at {listing(names)}, which cannot {cause}.")
    if not instance.lacks_walks or not instance.rules.serves_all:
        if instance.places is not None:
            reach(instance)  # refuses too many pairs
        return _with_fleet_checked(instance)
    links = reach(instance)
    usable = links.where(usable_stops(instance)[links.columns])
    is_served = np.diff(usable.offsets) > 0
    if not is_served.all():
        if skip_unreachable and is_served.any():
            return feasible(_without(instance, is_served))
        raise _stranded(instance, is_served, reached)
    _check_enough_stops(instance, usable)
    return _with_fleet_checked(instance)


def _with_fleet_checked(instance: Instance) -> Instance:
    if instance.rules.limits_routes:
        check_fleet(instance, usable_stops(instance))
    return instance


def _ways(instance: Instance) -> tuple[str, str]:
    """What must be possible for a stop, in words."""
    origin = "the depot" if instance.rules.start is None else "the start of the line"
    goal = "the depot" if instance.rules.end is None else "the end of the line"
    return f"be reached from {origin}", f"be left for {goal}"


def usable_stops(instance: Instance) -> Marks:
    """The sites that are not forbidden, and that a ring can reach and leave again."""
    reached, can_go_on = _connections(instance)
    return reached & can_go_on


def _no_ring(instance: Instance, cause: str) -> InputError:
    return InputError(f"{instance.name}: no {kind_text(instance)} can exist: {cause}")


def _check_rules(instance: Instance) -> None:
    rules, fixed = instance.rules, instance.fixed_stops
    if rules.start is not None and rules.end is not None:
        raise InputError(
            f"{option('start')} and {option('end')} exclude each other, as a line has the depot "
            f"at one end. Make its other end the {option('depot')}."
        )
    if rules.terminus == instance.depot:
        name = "start" if rules.end is None else "end"
        raise InputError(f"A line that {name}s at the depot is a ring; leave out {option(name)}.")
    if rules.most_vehicles > MAX_VEHICLES:
        raise InputError(f"{option('vehicles')} takes at most {MAX_VEHICLES:,}.")
    if names := [instance.labels[stop] for stop in fixed if stop in rules.forbidden]:
        raise _no_ring(instance, f"it must stop at {listing(names)}, which is also forbidden.")
    if rules.max_stops is not None and len(fixed) > rules.max_stops:
        raise _no_ring(
            instance,
            f"it must have {plural(len(fixed), 'stop')}, the depot among them, which is more "
            f"than {option('max_stops', rules.max_stops)}.",
        )


@lru_cache(maxsize=1)
def _connections(instance: Instance) -> tuple[Marks, Marks]:
    """The allowed sites that a route can come to, and those from which it can go on to its end."""
    is_allowed, rules = np.ones(instance.size, bool), instance.rules
    is_allowed[list(rules.forbidden)] = False
    if instance.ring_matrix is None or not instance.lacks_ring_links:
        return is_allowed, is_allowed
    leads = np.isfinite(instance.ring_matrix) & is_allowed & is_allowed[:, None]
    if not rules.is_open:
        return _flooded(leads, instance.depot), _flooded(leads.T, instance.depot)
    outwards = leads if rules.start is None else leads.T  # a start mirrors an end
    outwards[:, instance.depot], from_far_end = False, is_allowed
    if rules.terminus is not None:
        outwards[rules.terminus] = False
        from_far_end = _flooded(outwards.T, rules.terminus)
    from_depot = _flooded(outwards, instance.depot)
    return (from_depot, from_far_end) if rules.start is None else (from_far_end, from_depot)


def _flooded(leads: Marks, source: int) -> Marks:
    seen = fresh = np.arange(len(leads)) == source
    while fresh.any():
        fresh = leads[fresh].any(axis=0) & ~seen
        seen = seen | fresh
    return seen


def _stranded(instance: Instance, is_served: Marks, reached: Marks) -> InputError:
    places, links = np.flatnonzero(~is_served), reach(instance)
    names = [instance.place_labels[place] for place in places]
    cause = f"no usable stop is in reach of {plural(len(names), 'place')}: {listing(names)}."
    near = np.unique(links.columns[links.pairs_of(places)])
    for stops, why in zip(
        (near[~reached[near]], near[reached[near]]), _ways(instance), strict=True
    ):
        if len(stops):
            cause += f" {listing([instance.labels[stop] for stop in stops])} cannot {why}."
    remedies = []
    if instance.rules.max_walk is not None:
        remedies.append(f"raise {option('max_walk')}")
    if is_served.any():
        remedies.append(f"add {option('skip_unreachable', True)}")
    if remedies:
        cause += f" You can {', or '.join(remedies)}."
    return _no_ring(instance, cause)


def _check_enough_stops(instance: Instance, links: Links) -> None:
    """Places that share no stop with each other, or with the fixed ones, need one each."""
    if instance.rules.max_stops is None:
        return
    is_taken, needy = np.zeros(instance.size, bool), []
    is_taken[instance.fixed_stops] = True
    for place in np.argsort(np.diff(links.offsets), kind="stable"):
        stops = links.columns[links.offsets[place] : links.offsets[place + 1]]
        if not is_taken[stops].any():
            is_taken[stops] = True
            needy.append(instance.place_labels[place])
    if (least := len(needy) + len(instance.fixed_stops)) > instance.rules.max_stops:
        raise _no_ring(
            instance,
            f"it needs at least {least} stops, more than "
            f"{option('max_stops', instance.rules.max_stops)}: besides those that it must have, "
            f"one for each of {listing(needy)}.",
        )


def _without(instance: Instance, keep: Marks) -> Instance:
    """Only the marked places. If the sites were the places, their walks become a list."""
    names, old = np.array(instance.place_labels, object), instance.places
    left_out = (*(old.left_out if old else ()), *names[~keep])
    served = keep.sum() if instance.weights is None else instance.weights[keep].sum()
    left_out_weight = whole_weight(instance) - float(served)
    log.warning(
        "Left out, as no usable stop is in reach: %s (%s).",
        plural(len(left_out), "place"),
        listing(left_out, 50),
    )
    coordinates, walks = (old or instance).coordinates, instance.assignment_matrix
    if old is None or isinstance(walks, Links):
        listed = reach(instance).where(keep[reach(instance).rows])
        rows = (np.cumsum(keep, dtype=np.int32) - 1)[listed.rows]
        walks = Links((int(keep.sum()), instance.size), rows, listed.columns, listed.costs)
    else:
        walks = _rows(walks, keep)
    return replace(
        instance,
        places=Places(
            tuple(names[keep]),
            _rows(coordinates, keep),
            left_out,
            left_out_weight,
            by_floor_area=old is not None and old.by_floor_area,
        ),
        weights=_rows(instance.weights, keep),
        assignment_matrix=walks,
        matrix_units=(instance.matrix_units[0], instance.walk_unit),
    )


def _rows(values: Floats | None, keep: Marks) -> Floats | None:
    return None if values is None else values[keep]
