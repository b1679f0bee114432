"""One ring as tables, CSV, JSON and a TSPLIB tour."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np

from ringstar_cli.planning.calls import onward_of
from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.front import reported
from ringstar_cli.problem.ring import Ring
from ringstar_cli.problem.wording import amount_text, length_text, load_text, walk_text
from ringstar_cli.report.ring.driving import journey_json
from ringstar_cli.report.ring.summary import instance_json, left_out
from ringstar_cli.report.table import Cell, Table, csv_text
from ringstar_cli.report.text import printable

Record = dict[str, Any]

_PLACES_LISTED = 200  # in a terminal, where they are not the sites


def assigned_places(ring: Ring) -> Indexes:
    """The places that are not stops themselves, in the order of their stops; those without last."""
    order = np.full(ring.instance.size + 1, len(ring.nodes))  # the last entry is for UNSERVED
    order[ring.nodes] = np.arange(len(ring.nodes))
    places = np.argsort(order[ring.served_by], kind="stable")
    return places if ring.instance.places else places[~np.isin(places, ring.nodes)]


def site_records(ring: Ring) -> list[Record]:
    """A record for each stop in order, for each place that it serves, and for any left out."""
    instance, stops, places = ring.instance, ring.nodes, assigned_places(ring)
    names, count, weights = (*instance.labels, None), len(stops), instance.weights
    roles = np.where(ring.is_covered[places], "assigned", "not covered").tolist()
    zeros, no_stops, no_places = [0.0] * count, [None] * count, [None] * len(places)
    columns: dict[str, list[Any]] = {
        "site": [*ring.stops, *(instance.place_labels[place] for place in places.tolist())],
        "number": (np.concatenate([stops, places]) + 1).tolist(),
        "role": ["depot", *["stop"] * (count - 1), *roles],
        "order": [*range(1, count + 1), *no_places],
        "assigned_to": [*ring.stops, *(names[stop] for stop in ring.served_by[places].tolist())],
        "assignment_cost": zeros + reported(ring.served_at[places]).tolist(),
    }
    if weights is not None:
        own = no_stops if instance.places else weights[stops].tolist()
        columns["weight"] = own + weights[places].tolist()
    if (sites := instance.positions) is not None:
        homes = instance.place_positions
        for axis, name in enumerate(("longitude", "latitude") if instance.geographic else "xy"):
            others = no_places if homes is None else homes[places, axis].tolist()
            columns[name] = sites[stops, axis].tolist() + others
    walks = reported(ring.walks[places]).tolist()
    columns["walk"] = zeros + [walk if walk < np.inf else None for walk in walks]
    columns["load"] = [*reported(ring.loads).tolist(), *no_places]
    onward = onward_of(ring)
    columns["leg_cost"] = [*(each.leg for each in onward), *no_places]
    columns["running_cost"] = [*(each.total for each in onward), *no_places]
    if instance.streets:
        columns["leg_km"] = [*(each.km for each in onward), *no_places]
    records = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    blank = dict.fromkeys(columns)
    return records + [blank | {"site": name, "role": "left out"} for name in left_out(instance)]


def ring_csv(ring: Ring) -> str:
    """The site records."""
    return records_csv(site_records(ring))


def records_csv(records: list[Record]) -> str:
    """With a byte-order mark where Excel needs one to read the names."""
    text = csv_text(list(records[0]), [list(record.values()) for record in records])
    return text if text.isascii() else "\ufeff" + text


def ring_summary(ring: Ring, within: float | None = None) -> Record:
    """A ring for JSON, with its share within a walk: by default, that of the rule `cover`."""
    within = ring.instance.rules.cover if within is None else within
    share = {} if within is None else {"within": within, "share_within": ring.share_within(within)}
    return {
        "instance": ring.instance.name,
        "ring_cost": ring.ring_cost,
        "assignment_cost": ring.assignment_cost,
        "ring_size": len(set(ring.nodes.tolist())),
        "mean_walk": ring.mean_walk,
        "longest_walk": ring.longest_walk,
        **share,
        **journey_json(ring.journey),
        **instance_json(ring.instance),
        "stops": ring.stops,
        "nodes": ring.nodes.tolist(),
        "loads": reported(ring.loads).tolist(),
        "routes": [asdict(route) for route in ring.routes],
        "sites": site_records(ring),
    }


def json_text(content: Record, listed: str) -> str:
    """JSON with a line for each key, and for each item under the key `listed`."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    lines = [f" {encode(key)}: {encode(it)}," for key, it in content.items() if key != listed]
    items = ",\n".join(f"  {encode(item)}" for item in content[listed])
    return "\n".join(["{", *lines, f" {encode(listed)}: [", items, " ]", "}", ""])


def ring_tour(ring: Ring) -> str:
    """TSPLIB's tour format, with the nodes numbered from 1 in the order of the input."""
    is_open = ring.instance.rules.is_open
    lines = [
        f"NAME: {' '.join(printable(ring.instance.name).split())}.tour",
        f"COMMENT: ring cost {ring.ring_cost:.13g}, assignment cost {ring.assignment_cost:.13g}"
        + (", an open line" if is_open else ""),
        "TYPE: TOUR",
        f"DIMENSION: {len(ring.nodes)}",
        "TOUR_SECTION",
        *(str(node + 1) for node in ring.nodes),
    ]
    return "\n".join([*lines, "-1", "EOF", ""])


def ring_tables(ring: Ring) -> list[Table]:
    """The stops in order; then who is assigned where, unless there are too many places."""
    instance, walks, places = ring.instance, ring.walks, assigned_places(ring)
    users, places = np.flatnonzero(ring.is_covered), places[ring.is_covered[places]]
    weighted, longest = np.zeros((2, instance.size))
    np.add.at(weighted, ring.served_by[users], instance.weighted(users, walks[users]))
    np.maximum.at(longest, ring.served_by[users], walks[users])
    rows = list[list[Cell]]()
    for order, (stop, load) in enumerate(zip(ring.nodes, ring.loads, strict=True), 1):
        walking = [walk_text(instance, it) for it in (weighted[stop] / (load or 1), longest[stop])]
        name = instance.labels[stop] + (" (depot)" if order == 1 else "")
        rows.append([order, name, load_text(load), *(walking if load else ["", ""])])
    columns = [("#",), ("Stop",), ("Load",), ("Mean walk",), ("Longest walk",)]
    for heading, cells in _leg_columns(ring).items():
        columns.append((heading,))
        rows = [[*row, cell] for row, cell in zip(rows, cells, strict=True)]
    stops = Table("ring", "The stops in order", columns, rows, text_columns=2)
    if len(places) == 0 or (instance.places and len(places) > _PLACES_LISTED):
        return [stops]
    rows = [
        [
            instance.labels[ring.served_by[place]],
            instance.place_labels[place],
            walk_text(instance, walks[place]),
            amount_text(ring.served_at[place]),
        ]
        for place in places
    ]
    columns = [("Stop",), ("Assigned to it",), ("Walk",), ("Cost",)]
    return [stops, Table("assignments", "Who is assigned where", columns, rows, text_columns=2)]


def _leg_columns(ring: Ring) -> dict[str, list[str]]:
    instance, onward = ring.instance, onward_of(ring)
    lengths = ["" if it.km is None else amount_text(it.km, "km", 3) for it in onward]
    legs = ["" if it.leg is None else length_text(instance, it.leg) for it in onward]
    totals = [length_text(instance, it.total) for it in onward]
    shown = {"Its length": lengths} if any(lengths) and instance.unit != "km" else {}
    return {"Next leg": legs, **shown, "Total after it": totals}
