"""`explore.html`: a front and its rings on a map, in one offline page."""

from dataclasses import asdict
from typing import Any

import numpy as np

from ringstar_cli.planning.choice import knee
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.coverage import doubt_about_shares, served_weight, whole_weight
from ringstar_cli.problem.front import spread_rows
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.streets import CREDIT
from ringstar_cli.problem.terms import has_names, plain_names, ring_cost_name, weight_name
from ringstar_cli.problem.wording import distances_text, kind_text, size_text
from ringstar_cli.report.page import render_template
from ringstar_cli.report.ring.colours import WALK_BANDS, WALK_COLOURS, route_colours, run_reach
from ringstar_cli.report.ring.layout import assignment_axis, map_note, ring_axis_title
from ringstar_cli.report.ring.loop_summary import loop_lines
from ringstar_cli.report.ring.page_arrays import page_arrays
from ringstar_cli.report.ring.route import has_direction
from ringstar_cli.report.ring.summary import estimate_lines, left_out

PAGE_BYTES = 7_500_000
_BYTES_PER_PLACE = 120  # for so many places that even a few rings would exceed that
_MOST_RINGS = 12_000
_MOST_CELLS = 4_000_000  # rings times sites, so that the page unpacks at once
_MOST_ASSIGNMENTS = 40_000_000  # rings times places, so that it is written in seconds
_MOST_ROUTES = 10_000  # of a fleet's plans together, likewise
_THINNING = 3  # the factor between the numbers of rings that are tried
_ROOMY = 2 / 3  # of the limit; a fuller page has no room for the next number


def explorer_page(run: Run, start: int | None = None) -> str:
    """The page, opening at a row or the knee. Too large a front is thinned evenly."""
    instance = run.instance
    most = min(
        len(run.front),
        _MOST_RINGS,
        _MOST_CELLS // instance.size,
        _MOST_ASSIGNMENTS // instance.place_count,
        _most_plans(run),
    )
    limit = max(PAGE_BYTES, _BYTES_PER_PLACE * instance.place_count)
    # With very many places, a page that turns out too large wastes much time. So begin with few.
    count = most if limit == PAGE_BYTES else max(2, most // _THINNING**2)
    page = _page(run, count, start)
    while count < most and len(page.encode()) <= _ROOMY * limit:
        more = min(most, _THINNING * (count + 1))
        if len((fuller := _page(run, more, start)).encode()) > limit:
            break
        count, page = more, fuller
    while count > 2 and len(page.encode()) > limit:
        count //= _THINNING
        page = _page(run, count, start)
    return page


def _most_plans(run: Run) -> int:
    """Dividing the riders takes time for each route."""
    routes = np.count_nonzero(run.front.nodes == run.instance.depot)
    return (
        _MOST_ROUTES * len(run.front) // int(routes) if run.instance.rules.is_fleet else _MOST_RINGS
    )


def _page(run: Run, count: int, start: int | None) -> str:
    """With about so many rings, and those that the page marks."""
    instance, points, loop = run.instance, run.front.points, run.loop
    marked = {"knee": knee(points), "start": knee(points) if start is None else start}
    better = {"shorter": loop.shorter, "nearer": loop.nearer} if loop else {}
    marked |= {name: row for name, row in better.items() if row is not None}
    rows = np.union1d(spread_rows(points, max(count, 2)), list(marked.values()))
    positions = {name: int(np.searchsorted(rows, row)) for name, row in marked.items()}
    reach = run_reach(run)
    notes = [distances_text(instance), map_note(instance), doubt_about_shares(instance)]
    notes += estimate_lines(instance)
    return render_template(
        "explore.html",
        data=_names(run) | _model(instance) | _rings(run, rows) | positions | {"reach": reach},
        notes=[f"{size_text(instance)}.", *notes],
        loop_lines=loop_lines(run)[1:],  # the table of figures says what the first does
        has_streets=instance.streets is not None,
        offers_tiles=instance.geographic and not (instance.streets and instance.streets.streets),
        credit=CREDIT,
    )


def _names(run: Run) -> dict[str, Any]:
    """What the page calls things, and their colours."""
    instance, plain = run.instance, plain_names(run.instance)
    has_own_names = instance.places and instance.place_labels != numbered(instance.place_count)
    axis = assignment_axis(instance)
    return {
        "title": run.title,
        "kind": kind_text(instance),
        "costName": ring_cost_name(instance).capitalize(),
        "weightName": weight_name(instance),
        "ringAxis": ring_axis_title(instance),
        "axis": axis and asdict(axis),
        "unit": instance.unit,
        "walkUnit": instance.walk_unit,
        "labels": instance.labels,
        "plainNames": None if plain == list(instance.labels) else plain,
        "hasNames": has_names(instance),
        "placeLabels": instance.place_labels if has_own_names else None,
        "leftOut": left_out(instance),
        "walkBands": WALK_BANDS,
        "walkColours": WALK_COLOURS,
        "routeColours": route_colours(instance),
    }


def _model(instance: Instance) -> dict[str, Any]:
    rules = instance.rules
    return {
        "depot": instance.depot,
        "placesAreSites": instance.places is None,
        "totalWeight": served_weight(instance),
        "wholeWeight": whole_weight(instance),
        "geographic": instance.geographic,
        "hasCoordinates": instance.positions is not None,
        "directed": has_direction(instance),
        "leavesDepot": rules.start is None,
        "returns": rules.end is None,
        "cover": rules.cover,
        "slack": [instance.with_slack(walk) for walk in (0, 1)],
        "isFleet": rules.is_fleet,
        "capacity": rules.capacity,
        "maxRoute": rules.max_route,
        "boardingCost": rules.boarding_cost or 0,
    }


def _rings(run: Run, rows: Indexes) -> dict[str, Any]:
    """The planner's present loop, if there is one, comes after the rings of the front."""
    loop = run.loop
    points, rings = run.front.points[rows].tolist(), [run.front.ring(row) for row in rows]
    points += [[loop.ring_cost, loop.ring and loop.assignment_cost]] if loop else []
    return {
        "total": len(run.front),
        "shown": len(rows),
        "numbers": None if len(rows) == len(run.front) else (rows + 1).tolist(),
        "points": points,
        "hasLoop": loop is not None,
        "bound": None if run.bound is None else run.bound.tolist(),
        "arrays": page_arrays(run.instance, rings, loop.nodes if loop else None),
    }
