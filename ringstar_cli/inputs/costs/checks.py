"""Checks that all costs pass, wherever they come from."""

import logging
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ringstar_cli.errors import option, unknown
from ringstar_cli.inputs.costs.stand_ins import warn_of_stand_ins, without_zero_half
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.links import Links
from ringstar_cli.problem.metrics import Floats

log = logging.getLogger(__name__)

SYMMETRISERS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "mean": lambda one, other: (one + other) / 2,
    "min": np.minimum,
    "max": np.maximum,
}


def settled(instance: Instance, symmetrise: str | None) -> Instance:
    """An instance whose ring costs are one-way, or exactly the same both ways; with notes."""
    if symmetrise is not None and symmetrise not in SYMMETRISERS:
        raise unknown("way to symmetrise", symmetrise, SYMMETRISERS)
    if instance.streets is None:
        instance = _screened(instance)
    if (given := instance.ring_matrix) is not None:
        ring = _directed(given, symmetrise)
        _note_missing(ring, "Ring costs", instance.size)
        if symmetrise and instance.assignment_matrix is None and instance.places is None:
            own_way = np.where(np.isinf(given), ring, given)  # walks keep their direction
            unit = instance.matrix_units[0]
            instance = replace(instance, assignment_matrix=own_way, matrix_units=(unit, unit))
        instance = replace(instance, ring_matrix=ring)
    if (walks := instance.assignment_matrix) is not None:
        _note_missing(walks, "Assignment costs", 0 if instance.places else instance.size)
    return instance


def _screened(instance: Instance) -> Instance:
    """A user's matrices, looked over for numbers that are no costs."""
    ring, walks = instance.ring_matrix, instance.assignment_matrix
    if ring is not None:
        ring = without_zero_half(ring, "Ring costs")
        warn_of_stand_ins(ring, "Ring costs", is_square=True)
    if walks is not None:
        is_square = False
        if instance.places is None and not isinstance(walks, Links):
            walks, is_square = without_zero_half(walks, "Assignment costs"), True
        warn_of_stand_ins(walks, "Assignment costs", is_square)
    return replace(instance, ring_matrix=ring, assignment_matrix=walks)


def _directed(matrix: Floats, symmetrise: str | None) -> Floats:
    # A program that computed both directions may differ in the last digit.
    larger = np.maximum(matrix, matrix.T)
    if np.all(matrix >= larger * (1 - 1e-12)):
        return larger
    has_no_way_back = np.isfinite(larger).sum() == len(matrix)
    if symmetrise is not None and has_no_way_back:
        log.info("Ring costs: each serves both directions.")
        return np.minimum(matrix, matrix.T)
    if symmetrise is not None:
        log.info("Ring costs: the %s of the two directions.", symmetrise)
        return SYMMETRISERS[symmetrise](matrix, matrix.T)
    if has_no_way_back:
        log.warning(
            "No ring cost has a way back. If each is meant for both directions, add %s.",
            option("symmetrise", "min"),
        )
    else:
        log.info("Ring costs are one-way: from a row's stop to a column's.")
    return matrix


def _note_missing(costs: Floats | Links, what: str, diagonal: int) -> None:
    pairs = costs.shape[0] * costs.shape[1] - diagonal
    missing = pairs - len(costs.costs) if isinstance(costs, Links) else int(np.isinf(costs).sum())
    if missing:
        log.info(
            "%s: %s of %s links are missing, and cannot be used.",
            what,
            f"{missing:,}",
            f"{pairs:,}",
        )


def both_ways(matrix: Floats, where: str) -> Floats:
    """A list's costs, from NaN where it lacks a pair. Pairs given once each serve both ways."""
    is_absent = np.isnan(matrix)
    np.fill_diagonal(is_absent, False)
    pairs = len(matrix) * (len(matrix) - 1) // 2
    if is_absent.sum() > pairs / 2 and not np.any(is_absent & is_absent.T):
        mirrored = np.where(is_absent, matrix.T, matrix)
        if np.array_equal(mirrored, mirrored.T, equal_nan=True):
            log.info("%s gives each pair once: a triangle, whose costs serve both ways.", where)
            matrix = mirrored
    matrix[np.isnan(matrix)] = np.inf
    return matrix


def without_diagonal(matrix: Floats, where: str) -> Floats:
    """A matrix with a zero diagonal: a stop is not assigned, and has no edge to itself."""
    if np.any(np.isfinite(matrix.diagonal()) & (matrix.diagonal() != 0)):
        log.warning("%s: the diagonal is not zero; a site's cost to itself is ignored.", where)
    if matrix.diagonal().any():
        np.fill_diagonal(matrix, 0)
    return matrix
