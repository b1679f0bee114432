"""`explore.html`: a front and its rings on a map, in one offline page."""

from typing import Any

import numpy as np

from ringstar_cli.planning.choice import knee
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.coverage import served_weight, whole_weight
from ringstar_cli.problem.front import spread_rows
from ringstar_cli.problem.instance import numbered
from ringstar_cli.problem.streets import CREDIT
from ringstar_cli.problem.wording import distances_text, size_text
from ringstar_cli.report.page import render_template
from ringstar_cli.report.ring.layout import map_note, shows_mean_walk
from ringstar_cli.report.ring.page_arrays import page_arrays
from ringstar_cli.report.ring.route import has_direction
from ringstar_cli.report.ring.summary import left_out, loop_lines

PAGE_BYTES = 7_500_000
_BYTES_PER_PLACE = 120  # for so many places that even a few rings would exceed that
_MOST_RINGS = 12_000
_MOST_CELLS = 4_000_000  # rings times sites, so that the page unpacks at once
_MOST_ASSIGNMENTS = 40_000_000  # rings times places, so that it is written in seconds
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


def _page(run: Run, count: int, start: int | None) -> str:
    """With about so many rings, and those that the page marks."""
    instance, points, loop = run.instance, run.front.points, run.loop
    marked = {"knee": knee(points), "start": knee(points) if start is None else start}
    better = {"shorter": loop.shorter, "nearer": loop.nearer} if loop else {}
    marked |= {name: row for name, row in better.items() if row is not None}
    rows = np.union1d(spread_rows(points, max(count, 2)), list(marked.values()))
    positions = {name: int(np.searchsorted(rows, row)) for name, row in marked.items()}
    return render_template(
        "explore.html",
        data=_data(run, rows) | positions,
        notes=[f"{size_text(instance)}.", distances_text(instance), map_note(instance)],
        loop_lines=loop_lines(run)[1:],  # the table of figures says what the first does
        left_out=left_out(instance),
        has_streets=instance.streets is not None,
        offers_tiles=instance.geographic and not (instance.streets and instance.streets.streets),
        credit=CREDIT,
    )


def _data(run: Run, rows: Indexes) -> dict[str, Any]:
    """The planner's present loop, if there is one, comes after the rings of the front."""
    instance, loop = run.instance, run.loop
    points, rings = run.front.points[rows].tolist(), [run.front.ring(row) for row in rows]
    points += [[loop.ring_cost, loop.ring and loop.assignment_cost]] if loop else []
    has_own_names = instance.places and instance.place_labels != numbered(instance.place_count)
    return {
        "name": instance.name,
        "labels": instance.labels,
        "hasNames": instance.labels != numbered(instance.size),
        "placeLabels": instance.place_labels if has_own_names else None,
        "placesAreSites": instance.places is None,
        "totalWeight": served_weight(instance),
        "wholeWeight": whole_weight(instance),
        "cover": instance.rules.cover,
        "unit": instance.unit,
        "walkUnit": instance.walk_unit,
        "showsMeanWalk": shows_mean_walk(instance),
        "geographic": instance.geographic,
        "closed": instance.rules.end is None,
        "directed": has_direction(instance),
        "depot": instance.depot,
        "total": len(run.front),
        "shown": len(rows),
        "points": points,
        "hasLoop": loop is not None,
        "bound": None if run.bound is None else run.bound.tolist(),
        "arrays": page_arrays(instance, rings, loop.nodes if loop else None),
    }
