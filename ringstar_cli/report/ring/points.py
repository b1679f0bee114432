"""A row of a front as JSON."""

from typing import Any

from ringstar_cli.planning.run import Run
from ringstar_cli.problem.coverage import shares_covered
from ringstar_cli.problem.journey import journey_of
from ringstar_cli.report.ring.driving import journey_json


def points_json(run: Run, rows: range | list[int]) -> list[dict[str, Any]]:
    """The costs and size of each of some rings, with its share covered and its journey."""
    instance, front = run.instance, run.front
    costs = zip(front.points[rows].tolist(), front.sizes[rows].tolist(), strict=True)
    points = [{"ring_cost": a, "assignment_cost": b, "ring_size": size} for (a, b), size in costs]
    if instance.rules.cover is not None:
        shares = shares_covered(instance, front.points[rows, 1])
        for point, share in zip(points, shares.tolist(), strict=True):
            point["share_within"] = share
    if instance.streets is not None:
        for row, point in zip(rows, points, strict=True):
            point |= journey_json(journey_of(instance, front.ring(row), point["ring_cost"]))
    return points
