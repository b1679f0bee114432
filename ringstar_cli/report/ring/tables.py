"""One ring, or a fleet's routes, as tables for the terminal."""

from itertools import groupby

import numpy as np

from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.ring import Ring, route_text
from ringstar_cli.problem.wording import amount_text, length_text, load_text, walk_text
from ringstar_cli.report.ring.files import assigned_places
from ringstar_cli.report.ring.stop_rows import StopRow, stop_rows
from ringstar_cli.report.table import Table

_PLACES_LISTED = 200  # where they are not the sites


def ring_tables(ring: Ring) -> list[Table]:
    """The stops in order; then who is assigned where, unless there are too many places."""
    walking, tables = _walking(ring), []
    for number, group in groupby(stop_rows(ring), lambda row: row.route):
        rows = list(group)
        if not ring.instance.rules.is_fleet:
            tables.append(_stop_table(ring, "The stops in order", "Load", rows, walking))
        elif number is not None:
            title = f"Route {number}: {route_text(ring.instance, ring.routes[number - 1])}"
            tables.append(_stop_table(ring, title, "Boarding", rows, walking))
        elif rows[0].load:
            title = "Those who walk to the depot, and do not ride"
            tables.append(_stop_table(ring, title, "Load", rows, walking))
    return [*tables, *_assignment_tables(ring)]


def _stop_table(
    ring: Ring, title: str, load: str, rows: list[StopRow], walking: dict[int, list[str]]
) -> Table:
    walks = [walking[row.node] if row.load else ["", ""] for row in rows]
    columns: dict[str, list[str]] = {
        "#": [str(row.order or "") for row in rows],
        "Stop": [_name(ring, row.node) for row in rows],
        load: [load_text(row.load) for row in rows],
        "Mean walk": [mean for mean, _ in walks],
        "Longest walk": [longest for _, longest in walks],
    }
    if rows[0].route is not None:
        columns |= _leg_columns(ring.instance, rows)
    cells = list(zip(*columns.values(), strict=True))
    return Table("ring", title, [(heading,) for heading in columns], cells, text_columns=2)


def _name(ring: Ring, stop: int) -> str:
    name = ring.instance.labels[stop]
    if stop == ring.instance.depot:
        return f"{name} (depot)"
    is_shared = ring.instance.rules.is_fleet and np.count_nonzero(ring.nodes == stop) > 1
    return f"{name} (shared)" if is_shared else name


def _leg_columns(instance: Instance, rows: list[StopRow]) -> dict[str, list[str]]:
    onward = [row.onward for row in rows]
    lengths = ["" if it.km is None else amount_text(it.km, "km", 3) for it in onward]
    legs = ["" if it.leg is None else length_text(instance, it.leg) for it in onward]
    totals = [length_text(instance, it.total) for it in onward]
    shown = {"Its length": lengths} if any(lengths) and instance.unit != "km" else {}
    return {"Next leg": legs, **shown, "Total after it": totals}


def _walking(ring: Ring) -> dict[int, list[str]]:
    """Per stop, the mean and the longest walk of all who use it."""
    instance, walks, users = ring.instance, ring.walks, np.flatnonzero(ring.is_covered)
    weighted, longest = np.zeros((2, instance.size))
    np.add.at(weighted, ring.served_by[users], instance.weighted(users, walks[users]))
    np.maximum.at(longest, ring.served_by[users], walks[users])
    return {
        stop: [walk_text(instance, it) for it in (weighted[stop] / (load or 1), longest[stop])]
        for stop, load in zip(ring.nodes.tolist(), ring.site_loads[ring.nodes], strict=True)
    }


def _assignment_tables(ring: Ring) -> list[Table]:
    instance, places = ring.instance, assigned_places(ring)
    places = places[ring.is_covered[places]]
    if len(places) == 0 or (instance.places and len(places) > _PLACES_LISTED):
        return []
    rows = [
        [
            instance.labels[ring.served_by[place]],
            instance.place_labels[place],
            walk_text(instance, ring.walks[place]),
            amount_text(ring.served_at[place]),
        ]
        for place in places
    ]
    columns = [("Stop",), ("Assigned to it",), ("Walk",), ("Cost",)]
    return [Table("assignments", "Who is assigned where", columns, rows, text_columns=2)]
