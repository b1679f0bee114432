"""Dividing a node by the split that raises both bounds the most.

Splits are ranked by what the same split gained before, and tried until one is met whose record
can be relied on (Achterberg, Koch and Martin, 2005).
"""

from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from ringstar_cli.exact.node import Node
from ringstar_cli.exact.relaxation import Verdict, share_of_aim, trial
from ringstar_cli.exact.separation import violated_rows
from ringstar_cli.exact.splits import Split, any_split, children, splits_of
from ringstar_cli.exact.target import Deadline, Target
from ringstar_cli.problem.metrics import Floats

_MOST_TRIALS = 5
_RELIABLE = 2  # trials
_LEAST_GAIN = 1e-4  # of what is missing


class Branching:
    """Remembers, for each split and each kind, its two gains per unit moved, and its trials."""

    def __init__(self, target: Target, deadline: Deadline) -> None:
        self._target, self._deadline = target, deadline
        self._records: defaultdict[Hashable, Floats] = defaultdict(lambda: np.zeros(3))

    def divide(self, node: Node, is_blind: bool) -> list[Node]:
        """The children that may hold a wanted ring. A node without a solution is split blindly."""
        if self._deadline.passed() or np.array_equal(node.low[node.x], node.high[node.x]):
            return [node]
        if is_blind or not (splits := splits_of(node)):
            return list(children(node, any_split(node), self._target))
        start, best, best_score = share_of_aim(node, self._target), [node], -1.0
        splits.sort(key=lambda each: -self._promise(each, 1 - start))
        for split in splits[:_MOST_TRIALS]:
            parts = children(node, split, self._target)
            is_open = [self._try(part, node) for part in parts]
            shares = np.where(is_open, [share_of_aim(part, self._target) for part in parts], 1)
            gains = np.maximum(np.minimum(shares, 1) - start, _LEAST_GAIN * (1 - start))
            for key in (split.key, split.kind):
                self._records[key] += [*(gains / split.moves), 1]
            if not all(is_open):
                return [part for part, is_kept in zip(parts, is_open, strict=True) if is_kept]
            if _score(gains) > best_score:
                best, best_score = list(parts), _score(gains)
            if self._records[split.key][2] > _RELIABLE:
                break
        return best

    def _promise(self, split: Split, missing: float) -> float:
        """The expected score. A kind that was never tried comes first."""
        for record in (self._records.get(split.key), self._records.get(split.kind)):
            if record is not None:
                return _score(np.minimum(record[:2] / record[2] * split.moves, missing))
        return np.inf if split.is_first else 0.0

    def _try(self, part: Node, parent: Node) -> bool:
        must_come_nearer = np.any(part.high[part.w] < parent.high[part.w])
        if must_come_nearer and (rows := violated_rows(part)):
            part.add(rows)
        return trial(part, self._target, self._deadline) is not Verdict.EMPTY


def _score(gains: Floats) -> float:
    """The lesser gain counts most: to rule out a hopeless child is little progress."""
    return float(gains.min() * np.sqrt(gains.max()))
