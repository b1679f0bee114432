"""An invented town with streets, and fronts of any rings, for the tests of what is shown."""

from dataclasses import replace

import numpy as np

import ringstar_cli as rs
from ringstar_cli.api.results import Result
from ringstar_cli.problem.evaluation import evaluate
from ringstar_cli.problem.front import front_of, nondominated_rows
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.rules import Rules
from ringstar_cli.problem.streets import StreetMap, lines_of
from tests.general import plain_costs

BLOCK = 0.002  # degrees

NAMES = ["School", "Mill", "Quay", "Fair", "Barn"]
LAT_LON = [[50, 8], [50.01, 8], [50.01, 8.01], [50, 8.01], [50.012, 8]]
PEOPLE = [1, 2, 6, 3, 1]
PLAN = [0, 1, 2, 0, 3, 2]  # Quay is shared, and Barn walks to Mill
FLEET = {"capacity": 6, "max_route": 99, "share_stops": True, "start": "any"}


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


def given_result(nodes, record=None, **rules):
    """A front of one ring or plan, on five sites that are all 10 apart."""
    drives = 10 * (1 - np.eye(5))
    walks = np.linalg.norm(np.array(LAT_LON)[:, None] - LAT_LON, axis=2)
    costs = {"ring_costs": drives, "assignment_costs": (1000 * walks).round()}
    instance = rs.from_arrays(lat_lon=LAT_LON, labels=NAMES, weights=PEOPLE, **costs, **rules)
    front = front_of(np.array([evaluate(instance, np.array(nodes))]), [np.array(nodes)])
    facts = {"instance": instance.name, "instance_checksum": instance.checksum, "seed": 0}
    return Result(instance, front, facts | {"algorithm": "given"} | (record or {}))


def stored(result, folder):
    """The result's folder, without the time that pictures take."""
    return replace(result, record=result.record | {"interrupted": True}).save(folder)
