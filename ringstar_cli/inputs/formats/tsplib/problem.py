"""A `tsplib95` problem as an instance.

Distances are our own: tsplib95 computes them one at a time, and departs from the specification on
GEO.
"""

import logging
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ringstar_cli.errors import InputError, option, unknown
from ringstar_cli.inputs.limits import check_node_count
from ringstar_cli.inputs.tables.numbers import checked_array
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.metrics import METRICS, Floats

log = logging.getLogger(__name__)

# A triangle by columns lists the numbers of the other triangle by rows: (upper, has diagonal).
_TRIANGLES = {
    "UPPER_ROW": (True, False),
    "LOWER_COL": (True, False),
    "UPPER_DIAG_ROW": (True, True),
    "LOWER_DIAG_COL": (True, True),
    "LOWER_ROW": (False, False),
    "UPPER_COL": (False, False),
    "LOWER_DIAG_ROW": (False, True),
    "UPPER_DIAG_COL": (False, True),
}
LAYOUTS = ["FULL_MATRIX", *_TRIANGLES]
WEIGHT_TYPES = ["EXPLICIT", *(name for name in METRICS if name.isupper())]


def axes_of(kind: str) -> int:
    """How many coordinates a node has under an edge-weight type."""
    return 3 if kind.endswith("3D") or kind.startswith("XRAY") else 2


def instance_of(
    problem: Any, name: str, where: str, weight_at: Callable[[int], str] | None = None
) -> Instance:
    """The instance of a problem. `weight_at` gives the file and line of an explicit weight."""
    size, kind = problem.dimension, problem.edge_weight_type
    check_node_count(size, where)
    if kind not in WEIGHT_TYPES:
        raise unknown("EDGE_WEIGHT_TYPE", kind or "", WEIGHT_TYPES, where)
    if kind == "EXPLICIT":
        nodes = dict(sorted((problem.display_data or problem.node_coords).items()))
        axes = len(next(iter(nodes.values()), ()))
        matrix = _matrix(problem, weight_at or (lambda _: where))
        instance = Instance(name, numbered(size), ring_matrix=matrix)
    else:
        nodes, axes = problem.node_coords, axes_of(kind)
        instance = Instance(name, numbered(size), metric=kind)
    if axes:
        places = checked_array(list(nodes.values()), f"{where}: coordinates", (size, axes))
        instance = replace(instance, labels=tuple(map(str, nodes)), coordinates=places)
    return _with_demands(instance, problem, where) if "VRP" in (problem.type or "") else instance


def _matrix(problem: Any, weight_at: Callable[[int], str]) -> Floats:
    size, layout = problem.dimension, problem.edge_weight_format
    values = np.concatenate([np.zeros(0), *problem.edge_weights])
    upper, diagonal = _TRIANGLES.get(layout, (False, False))
    side = size if diagonal else size - 1
    expected = size * size if layout == "FULL_MATRIX" else side * (side + 1) // 2
    if len(values) != expected:
        hint = " Is the file cut short?" if len(values) < expected else ""
        raise InputError(
            f"{weight_at(expected)}: EDGE_WEIGHT_SECTION has {len(values):,} numbers, but "
            f"{layout} with DIMENSION {size} needs {expected:,}.{hint}"
        )
    values = checked_array(values, "EDGE_WEIGHT_SECTION", (expected,), least=0)
    if layout == "FULL_MATRIX":
        matrix = values.reshape(size, size)
        if not np.array_equal(matrix, matrix.T):
            np.fill_diagonal(matrix, 0)  # ATSP files bar it with a huge cost
        return matrix
    below = np.tri(size, k=0 if diagonal else -1, dtype=bool)
    matrix = np.zeros((size, size))
    matrix[below.T if upper else below] = values
    return np.maximum(matrix, matrix.T)


def _with_demands(instance: Instance, problem: Any, where: str) -> Instance:
    """A vehicle-routing problem's demands are weights, and its first depot is the depot."""
    if problem.demands and instance.coordinates is None:
        ids = tuple(map(str, sorted(problem.demands)))
        instance = replace(instance, labels=ids if len(ids) == instance.size else instance.labels)
    nodes = [int(label) for label in instance.labels]
    if problem.demands:
        if unmatched := set(nodes) ^ set(problem.demands):
            node = min(unmatched)
            raise InputError(f"{where}: node {node} has a place or a demand, but not both.")
        demands = [problem.demands[node] for node in nodes]
        weights = checked_array(demands, f"{where}: demands", (instance.size,), least=0)
        instance = replace(instance, weights=weights)
    if problem.depots:
        if strays := set(problem.depots) - set(nodes):
            raise InputError(f"{where}: the depot {min(strays)} in DEPOT_SECTION is no node.")
        instance = replace(instance, depot=nodes.index(problem.depots[0]))
    log.info(
        "%s: node %s is the depot%s%s. The file's capacity is not read: only %s sets one.",
        where,
        instance.labels[instance.depot],
        f", the first of {len(problem.depots)}" if len(problem.depots) > 1 else "",
        ", and the demands are the weights" if problem.demands else "",
        option("capacity"),
    )
    return instance
