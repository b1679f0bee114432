"""The small map on a driver's sheet, in the units of an SVG drawing."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ringstar_cli.planning.timetable import Course
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.streets import FOOTPATH
from ringstar_cli.report.ring.layout import flat
from ringstar_cli.report.ring.route import leg_lines

_SIZE, _MARGIN = np.array([720, 380]), 22
_SHORTEST_WITH_ARROW = 30


@dataclass(frozen=True)
class SheetMap:
    """Lines are the `d` of a path."""

    size: list[int]
    streets: str
    route: str
    arrows: list[tuple[float, float, float]]  # x, y and degrees
    stops: list[tuple[float, float]]  # a ring's last call, which is its first, is left out


def sheet_map(instance: Instance, course: Course) -> SheetMap | None:
    """The map of one course, north up; none without coordinates."""
    if (positions := instance.positions) is None:
        return None
    nodes = course.nodes
    legs = [flat(instance, line) for line in leg_lines(instance, course.ring, positions)]
    stops = flat(instance, positions[nodes[:-1] if nodes[0] == nodes[-1] else nodes])
    shown = np.concatenate([*legs, stops])
    middle, spans = (shown.min(axis=0) + shown.max(axis=0)) / 2, np.ptp(shown, axis=0)
    scale = 1 / ((spans / (_SIZE - 2 * _MARGIN)).max() or 1)

    def placed(points: Floats) -> Floats:
        return np.asarray((points - middle) * [scale, -scale] + _SIZE / 2)

    streets, boxes = _streets(instance)
    reach = _SIZE / 2 / scale
    is_seen = np.all((boxes[:, 0] < middle + reach) & (boxes[:, 1] > middle - reach), axis=1)
    return SheetMap(
        size=_SIZE.tolist(),
        streets="".join(_path(placed(streets[at])) for at in np.flatnonzero(is_seen)),
        route="".join(_path(placed(leg)) for leg in legs),
        arrows=[arrow for leg in legs if (arrow := _arrow(placed(leg)))],
        stops=[(x, y) for x, y in placed(stops).round(1).tolist()],
    )


@lru_cache(maxsize=1)
def _streets(instance: Instance) -> tuple[list[Floats], Floats]:
    """Those that can be driven, and the lowest and highest corner of each."""
    if instance.streets is None:
        return [], np.zeros((0, 2, 2))
    lines = instance.streets.streets
    points = np.split(flat(instance, lines.points), lines.offsets[1:-1])
    streets = [points[at] for at in np.flatnonzero(instance.streets.kinds != FOOTPATH)]
    return streets, np.reshape([(it.min(axis=0), it.max(axis=0)) for it in streets], (-1, 2, 2))


def _path(points: Floats) -> str:
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points.tolist())


def _arrow(leg: Floats) -> tuple[float, float, float] | None:
    """Halfway along a leg that has room for one."""
    steps = np.diff(leg, axis=0)
    lengths = np.hypot(*steps.T)
    ends = lengths.cumsum()
    if lengths.sum() < _SHORTEST_WITH_ARROW:
        return None
    at = int(np.searchsorted(ends, ends[-1] / 2))
    x, y = leg[at + 1] - steps[at] * (ends[at] - ends[-1] / 2) / lengths[at]
    return round(x, 1), round(y, 1), round(np.degrees(np.arctan2(steps[at, 1], steps[at, 0])))
