"""One ring as CSV, JSON and a TSPLIB tour."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np

from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.front import reported
from ringstar_cli.problem.ring import Ring
from ringstar_cli.problem.routes import routes_in, stops_in
from ringstar_cli.report.ring.driving import journey_json
from ringstar_cli.report.ring.stop_rows import stop_rows
from ringstar_cli.report.ring.summary import instance_json, left_out
from ringstar_cli.report.table import csv_text
from ringstar_cli.report.text import printable

Record = dict[str, Any]

_TOUR_END = -1


def assigned_places(ring: Ring) -> Indexes:
    """The places that are not stops themselves, in the order of their stops; those without last."""
    stops = ring.stop_nodes
    order = np.full(ring.instance.size + 1, len(stops))  # the last entry is for UNSERVED
    order[stops] = np.arange(len(stops))
    places = np.argsort(order[ring.served_by], kind="stable")
    return places if ring.instance.places else places[~np.isin(places, stops)]


def site_records(ring: Ring) -> list[Record]:
    """A record for each call in order, for each place that is served, and for any left out."""
    instance, calls, places = ring.instance, stop_rows(ring), assigned_places(ring)
    stops = np.array([call.node for call in calls])
    names, count, weights = (*instance.labels, None), len(stops), instance.weights
    called = [names[stop] for stop in stops.tolist()]
    routes = [call.route for call in calls]
    roles = np.where(ring.is_covered[places], "assigned", "not covered").tolist()
    zeros, no_stops, no_places = [0.0] * count, [None] * count, [None] * len(places)
    columns: dict[str, list[Any]] = {
        "site": [*called, *(instance.place_labels[place] for place in places.tolist())],
        "number": (np.concatenate([stops, places]) + 1).tolist(),
        "role": [*np.where(stops == instance.depot, "depot", "stop").tolist(), *roles],
        **({"route": [*routes, *no_places]} if instance.rules.is_fleet else {}),
        "order": [*(call.order for call in calls), *no_places],
        "assigned_to": [*called, *(names[stop] for stop in ring.served_by[places].tolist())],
        "assignment_cost": zeros + reported(ring.served_at[places]).tolist(),
    }
    if weights is not None:
        own = no_stops if instance.places else _once(stops, weights[stops].tolist())
        columns["weight"] = own + weights[places].tolist()
    if (sites := instance.positions) is not None:
        homes = instance.place_positions
        for axis, name in enumerate(("longitude", "latitude") if instance.geographic else "xy"):
            others = no_places if homes is None else homes[places, axis].tolist()
            columns[name] = sites[stops, axis].tolist() + others
    walks = reported(ring.walks[places]).tolist()
    columns["walk"] = zeros + [walk if walk < np.inf else None for walk in walks]
    columns["load"] = [*reported(np.array([call.load for call in calls])).tolist(), *no_places]
    onward = [call.onward for call in calls]
    columns["leg_cost"] = [*(each.leg for each in onward), *no_places]
    columns["running_cost"] = [*(each.total for each in onward), *no_places]
    if instance.streets:
        columns["leg_km"] = [*(each.km for each in onward), *no_places]
    records = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    blank = dict.fromkeys(columns)
    return records + [blank | {"site": name, "role": "left out"} for name in left_out(instance)]


def _once(stops: Indexes, values: list[float]) -> list[float | None]:
    """A shared stop has its value only at its first call, so that a column adds up."""
    firsts = set(np.unique(stops, return_index=True)[1].tolist())
    return [value if at in firsts else None for at, value in enumerate(values)]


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
        "ring_size": len(ring.stop_nodes),
        "mean_walk": ring.mean_walk,
        "longest_walk": ring.longest_walk,
        **share,
        **journey_json(ring.journey),
        **instance_json(ring.instance),
        "stops": ring.stops,
        "nodes": ring.stop_nodes.tolist(),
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
    """TSPLIB's tour format, with a tour per route. Nodes count from 1 in the order of the input."""
    instance, tours = ring.instance, list[int]()
    for route in routes_in(instance, ring.nodes) or [ring.nodes[1:]]:
        tours += [*(stops_in(instance, np.append(instance.depot, route)) + 1).tolist(), _TOUR_END]
    remarks = [f"ring cost {ring.ring_cost:.13g}", f"assignment cost {ring.assignment_cost:.13g}"]
    if instance.rules.is_fleet:
        remarks.append("a tour per route")
        tours.append(_TOUR_END)  # a second one ends a section of several tours
    if instance.rules.is_open:
        remarks.append("an open line")
    lines = [
        f"NAME: {' '.join(printable(instance.name).split())}.tour",
        f"COMMENT: {', '.join(remarks)}",
        "TYPE: TOUR",
        f"DIMENSION: {len(ring.stop_nodes)}",
        "TOUR_SECTION",
        *map(str, tours),
    ]
    return "\n".join([*lines, "EOF", ""])
