"""Where to draw the sites and places of an instance, and in what terms its front."""

from functools import lru_cache

import numpy as np

from ringstar_cli.problem.coverage import served_weight, whole_weight
from ringstar_cli.problem.instance import Instance, Nodes
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.terms import ring_cost_name, weight_name
from ringstar_cli.problem.wording import walk_text
from ringstar_cli.report.ring.sketch import Axis

_LANDMARKS = 300


@lru_cache(maxsize=1)
def site_positions(instance: Instance) -> Floats:
    """Their coordinates; without any, positions that resemble the costs."""
    return _from_costs(instance) if instance.positions is None else instance.positions


def place_positions(instance: Instance) -> Floats | None:
    """Likewise. Places apart from the sites are drawn only if both have coordinates."""
    if instance.places is None:
        return site_positions(instance)
    return None if instance.positions is None else instance.place_positions


def map_note(instance: Instance) -> str:
    """A sentence on what a map of this instance cannot show, or nothing."""
    notes = []
    if instance.positions is None:
        notes.append("With no coordinates, the sites are placed by their costs.")
    if place_positions(instance) is None:
        notes.append("The places cannot be drawn.")
    return " ".join(notes)


def ring_axis_title(instance: Instance) -> str:
    """What the ring costs of a front are, with their unit."""
    return _with_unit(ring_cost_name(instance).capitalize(), instance.unit)


def assignment_axis(instance: Instance) -> Axis | None:
    """What says more to a reader than the assignment cost, if anything does."""
    served = served_weight(instance)
    if served == 0:
        return None
    if instance.rules.cover is not None:
        per_cost, walk = 100 / whole_weight(instance), walk_text(instance, instance.rules.cover)
        title = f"{weight_name(instance).capitalize()} within {walk} of a stop (%)"
        return Axis(title, per_cost * served, -per_cost)
    if instance.places or instance.walk_unit:
        return Axis(_with_unit("Mean walk", instance.walk_unit), 0, 1 / served)
    return None


def _with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def flat(instance: Instance, positions: Floats) -> Floats:
    """Positions with equal scales on both axes, north up, also across the date line."""
    if not instance.geographic:
        return positions
    meridian, parallel = site_positions(instance)[0, 0], site_positions(instance)[:, 1].mean()
    east = (positions[:, 0] - meridian + 180) % 360 - 180
    return np.column_stack([east * np.cos(np.radians(parallel)), positions[:, 1]])


def _from_costs(instance: Instance) -> Floats:
    """Classical multidimensional scaling of the ring costs, by way of some landmark sites."""
    landmarks = np.unique(np.linspace(0, instance.size - 1, _LANDMARKS).astype(int))
    costs = _two_way_costs(instance, landmarks)
    squares = (costs / max(costs.max(), 1e-300)) ** 2
    among = squares[landmarks]
    centred = among - among.mean(axis=0) - among.mean(axis=1)[:, None] + among.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    axes = np.zeros((len(landmarks), 2))
    for axis, at in enumerate(np.argsort(-values)[:2]):
        if values[at] > 1e-12:
            axes[:, axis] = vectors[:, at] / np.sqrt(values[at])
    return np.asarray((among.mean(axis=0) - squares) / 2 @ axes)


def _two_way_costs(instance: Instance, landmarks: Nodes) -> Floats:
    """Sites x landmarks: the cheaper direction, or for a missing link the shortest way round."""
    sites, marks = np.arange(instance.size)[:, None], landmarks[None, :]
    costs = np.minimum(instance.ring_costs(sites, marks), instance.ring_costs(marks, sites))
    if instance.ring_matrix is not None and np.isinf(costs).any():
        from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

        graph = csgraph_from_dense(instance.ring_matrix, null_value=np.inf)
        costs = dijkstra(graph, directed=False, indices=landmarks).T
        costs[np.isinf(costs)] = costs[np.isfinite(costs)].max()
    return costs
