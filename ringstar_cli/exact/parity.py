"""Cuts by parity, which include the travelling salesman's blossoms and combs.

A sum of rows with even coefficients and an odd side can be halved, and its side rounded up.
Gaussian elimination modulo 2 finds such sums among the tight rows (Caprara and Fischetti, 1996).
"""

import numpy as np
from scipy.sparse import csr_array

from ringstar_cli.exact.climbs import sparse
from ringstar_cli.exact.node import NEARLY, Node, Rows

_MOST_CUTS = 30
_LEAST_VIOLATION = 0.1
_LARGEST_PLAIN = 3  # coefficient of a cut that later cuts may build on


def parity_rows(node: Node) -> Rows | None:
    """Violated cuts, each from rows of small whole numbers and the columns' bounds of 0 and 1."""
    values, rows = node.values, node.rows
    tight = rows.take(rows.is_plain & (rows.matrix @ values - rows.sides < NEARLY))
    is_up = values > 0.5
    distance = np.where(is_up, 1 - values, values)  # what it costs to even out a column
    distance[node.w] = distance[node.count] = 0
    columns = np.argsort(-distance, kind="stable")[: np.count_nonzero(distance > NEARLY)]
    count, width = len(tight.sides), len(columns)
    odd_sides = (tight.sides - tight.matrix @ is_up.astype(float)) % 2 == 1
    table = np.column_stack(
        [tight.matrix[:, columns].toarray() % 2 == 1, odd_sides, np.eye(count, dtype=bool)]
    )
    is_spare = np.ones(count, bool)
    for column in range(width):
        holders = np.flatnonzero(table[:, column] & is_spare)
        if len(holders):
            pivot = holders[table[holders, width:].sum(axis=1).argmin()]
            is_spare[pivot] = False
            table[holders[holders != pivot]] ^= table[pivot]
    violation = (1 - table[:, :width] @ distance[columns]) / 2
    sums = table[table[:, width] & (violation > _LEAST_VIOLATION), width + 1 :]
    if len(sums) == 0:
        return None
    sums = sums[np.argsort(sums.sum(axis=1), kind="stable")[:_MOST_CUTS]].astype(float)
    block = (csr_array(sums) @ tight.matrix).toarray()
    is_odd = block % 2 == 1
    block += np.where(is_odd, np.where(is_up, -1, 1), 0)
    sides = np.ceil((sums @ tight.sides - (is_odd & is_up).sum(axis=1)) / 2)
    block = block / 2 * (node.high > 0)
    return Rows(sparse(block), sides, abs(block).max(axis=1) <= _LARGEST_PLAIN)
