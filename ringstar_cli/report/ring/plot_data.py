"""From a ring or a run to its sketch."""

from functools import lru_cache

import numpy as np

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.errors import plural
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.ring import Ring, ring_title, walks_text
from ringstar_cli.problem.streets import CREDIT, FOOTPATH
from ringstar_cli.problem.wording import distances_text, kind_text
from ringstar_cli.report.ring.files import assigned_places
from ringstar_cli.report.ring.layout import (
    assignment_axis,
    flat,
    map_note,
    place_positions,
    site_positions,
)
from ringstar_cli.report.ring.route import has_direction, route_of
from ringstar_cli.report.ring.sketch import RingSketch, RunSketch
from ringstar_cli.report.ring.summary import left_out

_SHARES = np.array([0.15, 0.35, 0.65, 1.0])  # of the range of ring costs, for a run's four rings


def ring_sketch(ring: Ring) -> RingSketch:
    """A ring, ready to draw."""
    instance, positions = ring.instance, site_positions(ring.instance)
    sites, places = flat(instance, positions), place_positions(instance)
    drawn = assigned_places(ring)[: 0 if places is None else None]
    return RingSketch(
        title=f"{ring_title(ring)}\n{walks_text(ring)}",
        route=flat(instance, route_of(instance, ring.nodes, positions)),
        is_directed=has_direction(instance),
        sites=sites,
        stops=sites[ring.nodes],
        names=ring.stops,
        loads=ring.loads,
        has_own_places=instance.places is not None,
        places=sites[drawn] if places is None else flat(instance, places[drawn]),
        their_stops=np.where(ring.is_covered[drawn, None], sites[ring.served_by[drawn]], np.nan),
        walks=ring.walks[drawn],
        walk_unit=instance.walk_unit,
        streets=_streets(instance),
    )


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
        notes.append(f"Left out: {plural(len(left_out(instance)), 'place')}.")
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
    found = plural(len(points), kind_text(instance))
    return RunSketch(
        title=f"{instance.name}, {title_of(run.record['algorithm'])}: {found}",
        note=picture_note(instance),
        unit=instance.unit,
        axis=assignment_axis(instance),
        points=points,
        bound=run.bound,
        loop=loop_point(run),
        rings={row: ring_sketch(run.ring(row)) for row in rows},
    )
