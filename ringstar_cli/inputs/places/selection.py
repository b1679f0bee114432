"""Keeping only some of the sites or places that were read."""

import logging
from dataclasses import replace

import numpy as np

from ringstar_cli.errors import InputError, listing, option, plural
from ringstar_cli.inputs.geometry.polygons import Marks
from ringstar_cli.inputs.names import SKIPPED, Named, Names
from ringstar_cli.inputs.places.area import Area
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.links import Links
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.rules import Rules

log = logging.getLogger(__name__)


def in_area(rows: Named, area: Area | None, noun: str) -> Named:
    """The sites of an instance that lie within an area."""
    instance = rows.instance
    if area is None:
        return rows
    is_inside = inside(instance, instance.positions, area, noun)
    if lost := [instance.labels[at] for at in instance.rules.required if not is_inside[at]]:
        log.warning("Required, but outside the area, and so left out: %s.", listing(lost))
    kept, names = only(rows, is_inside)
    return Named(kept, replace(names, outside=names.skipped - rows.names.skipped))


def inside(instance: Instance, points: Floats | None, area: Area, noun: str) -> Marks:
    """Which of an instance's sites or places lie within an area. Some must."""
    if points is None:
        raise InputError(f"{instance.name}: {option('area')} needs the {noun}s' coordinates.")
    is_inside = area.holds(points, instance.geographic)
    if not is_inside.any():
        x, y = np.median(points, axis=0)
        centre = f"latitude {y:.4f}, longitude {x:.4f}" if instance.geographic else f"{x:g}, {y:g}"
        raise InputError(
            f"{instance.name}: no {noun} lies within {option('area')}. They are around {centre}."
        )
    count = f"{int(is_inside.sum()):,}"
    log.info("%s: within the area are %s of %s.", instance.name, count, plural(len(points), noun))
    return is_inside


def only(rows: Named, keep: Marks) -> Named:
    """The marked sites. A matrix that is read later may hold the others, or not."""
    (instance, names), rules = rows, rows.instance.rules
    position = (np.cumsum(keep) - 1).tolist()

    def of_sites(values: Floats | None) -> Floats | None:
        return None if values is None else values[keep]

    def between_sites(costs: Floats | None) -> Floats | None:
        return None if costs is None else costs[np.ix_(keep, keep)]

    def renumbered(sites: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(position[site] for site in sites if keep[site])

    dropped = np.flatnonzero(names.positions != SKIPPED)[~keep]
    has_depot = names.has_depot and bool(keep[instance.depot])
    names = replace(names, skipped=names.skipped | set(dropped.tolist()), has_depot=has_depot)
    kept = replace(
        instance,
        labels=names.kept,
        aliases=names.aliases,
        depot=position[instance.depot] if keep[instance.depot] else 0,
        coordinates=of_sites(instance.coordinates),
        ring_matrix=between_sites(instance.ring_matrix),
        rules=replace(
            rules,
            required=renumbered(rules.required),
            forbidden=renumbered(rules.forbidden),
            stop_costs=of_sites(rules.stop_costs),
        ),
    )
    walks = instance.assignment_matrix
    if instance.places is None:
        assert not isinstance(walks, Links)
        kept = replace(
            kept, weights=of_sites(instance.weights), assignment_matrix=between_sites(walks)
        )
    return Named(kept, names)


def narrowed(instance: Instance, area: Area) -> Named:
    """A stored instance for an area. Its stops outside are forbidden, as its paths need them."""
    is_inside = inside(instance, instance.positions, area, "stop")
    forbidden = {*instance.rules.forbidden, *np.flatnonzero(~is_inside).tolist()}
    keep = inside(instance, instance.place_positions, area, "place")
    rows, walks = np.flatnonzero(keep), instance.assignment_matrix
    if isinstance(walks, Links) and instance.places is not None:
        listed = walks.where(keep[walks.rows])
        renumbered = (np.cumsum(keep, dtype=np.int32) - 1)[listed.rows]
        walks = Links((len(rows), instance.size), renumbered, listed.columns, listed.costs)
    elif not instance.has_straight_walks:
        walks = replace(instance, rules=Rules()).walks(rows[:, None], np.arange(instance.size))
    places = instance.places or Places(instance.labels, instance.coordinates)
    assert places.coordinates is not None
    labels = tuple(places.labels[row] for row in rows)
    instance = replace(
        instance,
        places=replace(places, labels=labels, coordinates=places.coordinates[keep]),
        weights=None if instance.weights is None else instance.weights[keep],
        assignment_matrix=walks,
        matrix_units=(instance.matrix_units[0], instance.walk_unit),
        rules=replace(instance.rules, forbidden=tuple(sorted(forbidden))),
    )
    return Named(instance, Names(instance.labels, has_depot=bool(is_inside[instance.depot])))
