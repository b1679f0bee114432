"""From a ring or a run to its sketch."""

from functools import lru_cache
from itertools import count, cycle

import numpy as np

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.errors import plural
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.coverage import doubt_about_shares
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import EARTH_RADIUS_KM, Floats
from ringstar_cli.problem.ring import Ring, ring_title, route_text, walks_text, within_text
from ringstar_cli.problem.streets import CREDIT, FOOTPATH
from ringstar_cli.problem.terms import plain_names
from ringstar_cli.problem.wording import distances_text, kind_text, walk_text
from ringstar_cli.report.ring.colours import (
    RING_COLOUR,
    WALK_BANDS,
    WALK_COLOURS,
    route_colours,
    run_reach,
)
from ringstar_cli.report.ring.files import assigned_places
from ringstar_cli.report.ring.layout import (
    assignment_axis,
    flat,
    map_note,
    place_positions,
    ring_axis_title,
    site_positions,
)
from ringstar_cli.report.ring.route import has_direction, route_of
from ringstar_cli.report.ring.sketch import CallSketch, RingSketch, RouteSketch, RunSketch
from ringstar_cli.report.ring.stop_rows import stop_rows
from ringstar_cli.report.ring.summary import estimate_lines, left_out

_SHARES = np.array([0.15, 0.35, 0.65, 1.0])  # of the range of ring costs, for a run's four rings


def ring_sketch(ring: Ring, reach: float) -> RingSketch:
    """A ring, ready to draw. The bands of its walks go by the reach."""
    instance = ring.instance
    sites, places = flat(instance, site_positions(instance)), place_positions(instance)
    drawn, routes = assigned_places(ring)[: 0 if places is None else None], _routes(ring)
    limits = [factor * reach for factor in WALK_BANDS]
    words = [f"≤ {walk_text(instance, limit)}" for limit in limits]
    facts = f"{ring_title(ring)}\n{walks_text(ring)}"
    if instance.walk_unit and reach != instance.rules.cover:
        facts += f", {within_text(ring, reach)}"
    return RingSketch(
        title=facts,
        routes=routes,
        calls=_calls(ring, sites, routes),
        is_directed=has_direction(instance),
        sites=sites,
        has_own_places=instance.places is not None,
        places=sites[drawn] if places is None else flat(instance, places[drawn]),
        their_stops=np.where(ring.is_covered[drawn, None], sites[ring.served_by[drawn]], np.nan),
        their_bands=np.searchsorted([instance.with_slack(it) for it in limits], ring.walks[drawn]),
        bands=dict(zip(WALK_COLOURS, [*words, words[-1].replace("≤", ">")], strict=True)),
        streets=_streets(instance),
        km_per_unit=float(np.radians(EARTH_RADIUS_KM)) if instance.geographic else None,
    )


def _routes(ring: Ring) -> list[RouteSketch]:
    instance, positions = ring.instance, site_positions(ring.instance)
    if not instance.rules.is_fleet:
        return [
            RouteSketch(flat(instance, route_of(instance, ring.nodes, positions)), RING_COLOUR, "")
        ]
    return [
        RouteSketch(
            flat(instance, route_of(instance, np.array([instance.depot, *route.nodes]), positions)),
            colour,
            f"Route {number}: {route_text(instance, route)}",
        )
        for number, route, colour in zip(count(1), ring.routes, cycle(route_colours(instance)))
    ]


def _calls(ring: Ring, sites: Floats, routes: list[RouteSketch]) -> list[CallSketch]:
    names = plain_names(ring.instance)
    return [
        CallSketch(
            position=sites[row.node],
            name=names[row.node],
            number=str(row.order or ""),
            load=row.load,
            route=None if row.route is None else row.route - 1,
            colour=RING_COLOUR if row.route is None else routes[row.route - 1].colour,
            is_depot=row.node == ring.instance.depot,
        )
        for row in stop_rows(ring)
    ]


@lru_cache(maxsize=1)
def _streets(instance: Instance) -> Floats:
    """Without footpaths, which a picture is too small for."""
    if instance.streets is None:
        return np.zeros((0, 2))
    lines = instance.streets.streets
    points = np.insert(flat(instance, lines.points), lines.offsets[1:], np.nan, axis=0)
    return points[np.repeat(instance.streets.kinds != FOOTPATH, np.diff(lines.offsets) + 1)]


def picture_note(instance: Instance) -> str:
    """The small print under a map."""
    notes = ["A stop's size shows its load.", distances_text(instance), map_note(instance)]
    if left_out(instance):
        notes.append(
            f"Left out, but counted in shares: {plural(len(left_out(instance)), 'place')}."
        )
    notes += [doubt_about_shares(instance), *estimate_lines(instance)]
    if instance.streets:
        notes.append(f"Streets {CREDIT}.")
    return " ".join(filter(None, notes))


def loop_point(run: Run) -> tuple[float, float] | None:
    """The two costs of the planner's present loop, if it has both."""
    return (run.loop.ring_cost, run.loop.assignment_cost) if run.loop and run.loop.ring else None


def run_sketch(run: Run) -> RunSketch:
    """A run, ready to draw."""
    instance, points = run.instance, run.front.points
    wanted = points[0, 0] + np.ptp(points[:, 0]) * _SHARES
    rows = np.unique(np.searchsorted(points[:, 0], wanted).clip(max=len(points) - 1)).tolist()
    found, reach = plural(len(points), kind_text(instance)), run_reach(run)
    return RunSketch(
        title=f"{run.title}\n{found}, by {title_of(run.record['algorithm'])}",
        note=picture_note(instance),
        ring_axis=ring_axis_title(instance),
        axis=assignment_axis(instance),
        points=points,
        bound=run.bound,
        loop=loop_point(run),
        rings={row: ring_sketch(run.ring(row), reach) for row in rows},
    )
