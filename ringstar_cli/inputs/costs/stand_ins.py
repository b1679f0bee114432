"""Numbers that most likely stand for a cost that was left out: 0, or a huge one."""

import logging

import numpy as np

from ringstar_cli.problem.links import Links
from ringstar_cli.problem.metrics import Floats

log = logging.getLogger(__name__)

_LEAST_HUGE = 999
_GAP = 10  # a stand-in is so many times the largest true cost
_ZEROS_SAMPLED = 50
_UNLIKE = 0.25  # two sites whose costs to the others differ by this share are not in one spot


def without_zero_half(matrix: Floats, what: str) -> Floats:
    """Costs between sites, mirrored if each pair has its cost one way and 0 the other."""
    size = len(matrix)
    pairs = size * (size - 1) // 2
    if size < 3 or not pairs / 2 < np.count_nonzero(matrix) <= pairs:
        return matrix
    if np.minimum(matrix, matrix.T).any():
        return matrix
    log.warning("%s: half of them are 0, so they are a triangle, and serve both ways.", what)
    return matrix + matrix.T


def warn_of_stand_ins(costs: Floats | Links, what: str, is_square: bool) -> None:
    """Such numbers are used as they are, which makes a missing link free or merely dear."""
    values = costs.costs if isinstance(costs, Links) else costs
    diagonal = len(values) if is_square else 0
    zeros, count = values.size - np.count_nonzero(values) - diagonal, values.size - diagonal
    if zeros > 1 and (zeros > count / 3 or (is_square and _zeros_join_unlike_sites(values))):
        log.warning(
            "%s: %s of %s are 0, and so free. If 0 stands for no link, write inf instead.",
            *(what, f"{zeros:,}", f"{count:,}"),
        )
    largest = values.max(where=values < np.inf, initial=0)
    second = values.max(where=values < largest, initial=0)
    if second > 0 and largest >= max(_LEAST_HUGE, _GAP * second):
        log.warning(
            "%s: %.15g is far above all others. If it stands for no link, write inf instead.",
            *(what, largest),
        )


def _zeros_join_unlike_sites(matrix: Floats) -> bool:
    """Sites in one spot cost 0 to each other, and then cost alike to all others."""
    is_zero = matrix == 0
    np.fill_diagonal(is_zero, False)
    sites = np.flatnonzero(is_zero.any(axis=1))[:_ZEROS_SAMPLED]
    own, twins = matrix[sites], matrix[is_zero[sites].argmax(axis=1)]
    known = np.isfinite(own + twins)
    return bool(np.abs(own[known] - twins[known]).sum() > _UNLIKE * own[known].sum())
