"""An invented town with streets, and fronts of any rings, for the tests of what is shown."""

from dataclasses import replace

import numpy as np

from ringstar_cli.api.results import Result
from ringstar_cli.problem.front import front_of, nondominated_rows
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.rules import Rules
from ringstar_cli.problem.streets import StreetMap, lines_of
from tests.general import plain_costs

BLOCK = 0.002  # degrees


def town(streets=True, **rules):
    """Nine stops at corners of a grid, 60 homes, minutes, and legs that go east-west first."""
    rng = np.random.default_rng(3)
    corners = np.array(np.divmod(rng.permutation(49)[:9], 7)).T
    homes, origin = rng.uniform(0, 6, (60, 2)), np.array([11.0, 48.0])
    sites, eastward = origin + BLOCK * corners, corners[:, 0] > corners[:, None, 0]
    legs = np.argwhere(~np.eye(9, dtype=bool))
    lines = [np.array([[at, 0], [at, 6]])[:, ::step] for at in range(7) for step in (1, -1)]
    paths = [np.array([sites[a], [sites[b, 0], sites[a, 1]], sites[b]]) for a, b in legs]
    kinds = np.arange(14, dtype=np.int8) % 3
    grid = lines_of([origin + BLOCK * line for line in lines])
    return Instance(
        "Gridtown",
        ("Depot", "Mill, north", "<b>&", "Łódź", "Quay", "Park", "School", "Hill", "Gate"),
        metric="great_circle",
        coordinates=sites,
        weights=rng.integers(1, 9, 60).astype(float),
        ring_matrix=np.abs(corners[:, None] - corners).sum(axis=2) + 0.5 * eastward,
        assignment_matrix=(2 * np.abs(homes[:, None] - corners).sum(axis=2)).round(1),
        places=Places(numbered(60), origin + BLOCK * homes, left_out=("Island",)),
        rules=Rules(**rules),
        matrix_units=("min", "min"),
        streets=StreetMap(grid, kinds, legs, lines_of(paths)) if streets else None,
    )


def sampled_result(instance, count=300):
    """The best of some random rings, costed by the definitions; None if none keeps the rules."""
    rng, fixed = np.random.default_rng(0), instance.fixed_stops.tolist()
    last = fixed[-1:] if isinstance(instance.rules.end, int) else []
    others = [site for site in range(instance.size) if site not in (instance.depot, *last)]
    orders = (rng.permutation(others)[: rng.integers(instance.size)] for _ in range(count))
    rings = [np.array([instance.depot, *order, *last]) for order in orders]
    if not (rings := [ring for ring in rings if plain_costs(instance, ring)]):
        return None
    points = np.array([plain_costs(instance, ring) for ring in rings], float).round(9)
    rows = nondominated_rows(points)
    record = {"instance": instance.name, "instance_checksum": instance.checksum, "seed": 0}
    front = front_of(points[rows], [rings[row] for row in rows])
    return Result(instance, front, record | {"algorithm": "sampled"})


def stored(result, folder):
    """The result's folder, without the time that pictures take."""
    return replace(result, record=result.record | {"interrupted": True}).save(folder)
