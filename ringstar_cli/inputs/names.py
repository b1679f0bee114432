"""What the rows of a sheet are called, and how the labels of costs find them."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.errors import InputError, listing, option, quoted, unknown
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.naming import Aliases, loosely
from ringstar_cli.problem.naming import Texts as Texts

Positions = NDArray[np.intp]

SKIPPED = -1


@dataclass(frozen=True)
class Names:
    """The rows of a sheet, skipped ones included."""

    labels: Texts  # distinct
    plain: Texts = ()  # as the file has them, if some had to be told apart
    ids: Texts = ()
    others: tuple[Texts, ...] = ()  # further columns by which a row may be known
    skipped: frozenset[int] = frozenset()
    outside: frozenset[int] = frozenset()  # those of the skipped that lie outside the area
    sides: Texts = ()  # as in `Aliases`
    proposed: frozenset[str] = frozenset()  # the labels of the stops that no file has
    has_depot: bool = True  # a map has none, and an area may have lost it

    @cached_property
    def positions(self) -> Positions:
        """Each row's position in the instance, or SKIPPED."""
        is_kept = np.ones(len(self.labels), bool)
        is_kept[list(self.skipped)] = False
        return np.where(is_kept, np.cumsum(is_kept) - 1, SKIPPED)

    @cached_property
    def kept(self) -> Texts:
        """The labels of the instance."""
        return self._kept(self.labels)

    @property
    def aliases(self) -> Aliases:
        """The other names of the instance's sites."""
        columns = list(filter(None, (self.labels, self.ids, *self.others)))
        incomplete = _of_rows(columns, self.skipped - self.outside)
        return Aliases(
            plain=self._kept(self.plain) if self.plain != self.labels else (),
            ids=self._kept(self.ids),
            others=tuple(map(self._kept, self.others)),
            incomplete=tuple(name for name in incomplete if name not in self.proposed),
            outside=_of_rows([*columns, self.plain or self.labels], self.outside),
            sides=self._kept(self.sides),
        )

    def _kept(self, column: Texts) -> Texts:
        return tuple(text for row, text in enumerate(column) if row not in self.skipped)

    @cached_property
    def are_numbers(self) -> bool:
        """Whether the rows are merely numbered."""
        return self.labels == numbered(len(self.labels))

    def _lookups(self, keys: Sequence[str]) -> Iterator[list[int | None]]:
        """The row of each key, for each way of matching. A repeated name matches nothing."""
        for column in filter(None, (self.labels, self.ids, *self.others)):
            for fold in (str, loosely):
                index: dict[str, int | None] = {}
                for row, name in enumerate(map(fold, column)):
                    index[name] = None if name in index else row
                yield [index.get(fold(key)) for key in keys]

    def find_all(self, keys: Sequence[str]) -> Positions | None:
        """The positions for keys that are all names, or all ids, of different rows."""
        for rows in self._lookups(keys):
            if None not in rows and len(set(rows)) == len(rows):
                return self.positions[np.array(rows, np.intp)]
        return None

    def mismatch(self, keys: Sequence[str], where: Callable[[int], str]) -> InputError:
        """The error for keys that `find_all` cannot place."""
        rows = min(self._lookups(keys), key=lambda rows: rows.count(None))
        if None not in rows:
            at = next(at for at, row in enumerate(rows) if rows.index(row) < at)
            return InputError(f"{where(at)}: the label {quoted(keys[at])} is repeated.")
        at = rows.index(None)
        if twins := self._twins(keys[at]):
            return InputError(
                f"{where(at)}: {quoted(keys[at])} could be any of {listing(twins)}. Label the "
                f"costs with ids, and if need be name their column with {option('id_column')}."
            )
        return unknown("label", keys[at], self.labels, where(at))

    def _twins(self, name: str) -> list[str]:
        rows = [row for row, each in enumerate(self.plain) if each.casefold() == name.casefold()]
        return [self.labels[row] for row in rows] if len(rows) > 1 else []


def _of_rows(columns: Sequence[Texts], rows: frozenset[int]) -> Texts:
    texts = (column[row] for column in columns for row in sorted(rows))
    return tuple(dict.fromkeys(filter(None, texts)))


class Named(NamedTuple):
    """Sites or places, with all the names that they go by."""

    instance: Instance
    names: Names


def told_apart(names: Texts, ids: Texts | None) -> Texts:
    """Distinct labels. Twins get their id in brackets, or else their number among themselves."""
    names = tuple(name or (ids and ids[row]) or str(row + 1) for row, name in enumerate(names))
    counts, seen = Counter(names), Counter[str]()
    taken, labels = set(names), list(names)
    for row, name in enumerate(names):
        if counts[name] > 1:
            seen[name] += 1
            label = f"{name} ({(ids and ids[row]) or seen[name]})"
            while label in taken:
                label += "*"
            taken.add(label)
            labels[row] = label
    return tuple(labels)


def check_distinct(labels: Sequence[str], where: Callable[[int], str]) -> None:
    """Refuse labels that could not be matched."""
    seen = set()
    for at, label in enumerate(labels):
        if not label:
            raise InputError(f"{where(at)}: a label is empty.")
        if label in seen:
            raise InputError(
                f"{where(at)}: the label {quoted(label)} is repeated. Use ids, or no labels."
            )
        seen.add(label)
