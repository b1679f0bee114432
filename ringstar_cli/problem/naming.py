"""What sites are known by, and the one place where a user's word finds its site."""

import logging
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from unicodedata import normalize

from ringstar_cli.errors import InputError, listing, quoted, unknown

log = logging.getLogger(__name__)

Texts = tuple[str, ...]

_WHOLE = re.compile(r"0*([0-9]{1,18})(\.0*)?")


def loosely(key: str) -> str:
    """Without letter case, or the zeros and the apostrophe that come and go in spreadsheets."""
    key = key.removeprefix("'")
    found = _WHOLE.fullmatch(key)
    return found[1] if found else key.casefold()


def _tidied(key: str) -> str:
    return normalize("NFC", " ".join(key.split()))


@dataclass(frozen=True)
class Aliases:
    """What the sites go by besides their labels. A column has a text for each site, or is empty."""

    plain: Texts = ()  # the names as the file has them, if some had to be told apart
    ids: Texts = ()
    others: tuple[Texts, ...] = ()  # further columns, such as GTFS's stop_code
    incomplete: Texts = ()  # the names and ids of the rows that were left out
    outside: Texts = ()  # the same for those outside the area
    sides: Texts = ()  # the name of the mapped stop of which a site is one side, or nothing


class Directory:
    """Finds sites by name, or else by id, or else by their number counted from 1."""

    def __init__(self, where: str, labels: Texts, aliases: Aliases) -> None:
        self._where, self._labels = where, labels
        self._incomplete = set(map(loosely, aliases.incomplete))
        self._outside = set(map(loosely, aliases.outside))
        self._sides = aliases.sides or ("",) * len(labels)
        columns = [labels, aliases.plain, aliases.ids, *aliases.others]
        self._has_numbers = any(key.isdecimal() for column in columns for key in column)
        self._indexes: list[tuple[Callable[[str], str], dict[str, list[int]]]] = []
        for column in columns:
            for fold in (str, loosely):
                index = defaultdict[str, list[int]](list)
                for site, key in enumerate(column):
                    if key:
                        index[fold(_tidied(key))].append(site)
                self._indexes.append((fold, index))

    def sites(self, words: Iterable[str | int], role: str, remark: bool = True) -> list[int]:
        """The site for each word, with one note on the numbers that could be meant otherwise."""
        sites, by_id, by_row = list[int](), list[tuple[str, int]](), list[str]()
        for word in (_tidied(str(each)) for each in words):
            row, site = self._row(word), self._bearer(word, role)
            if site is None:
                if row is None:
                    raise self._unknown(word, role)
                site = row
                by_row.append(word)
            elif row not in (None, site):
                by_id.append((word, site))
            sites.append(site)
        if remark and by_id:
            word, site = by_id[0]
            log.info(
                "The %s %s is %s, which has that name or id; row %s would be %s.%s",
                *(role, word, quoted(self._labels[site]), word, self._label_in_row(word)),
                _likewise(len(by_id) - 1),
            )
        if remark and by_row and self._has_numbers:
            log.warning(
                "No site has the name or id %s, so the %s is the site in that row, %s.%s",
                *(by_row[0], role, self._label_in_row(by_row[0]), _likewise(len(by_row) - 1)),
            )
        return sites

    def sides(self, word: str | int) -> list[int]:
        """The sites that share a name as the sides of one stop; none for any other word."""
        found = self._bearers(_tidied(str(word)))
        return found if len(found) > 1 and all(self._sides[site] for site in found) else []

    def _bearers(self, word: str) -> list[int]:
        found = (index.get(fold(word)) for fold, index in self._indexes)
        return next(filter(None, found), [])

    def _bearer(self, word: str, role: str) -> int | None:
        """The one site that has a word as its name or id."""
        found = self._bearers(word)
        if len(found) > 1:
            twins = listing([self._labels[site] for site in found])
            raise InputError(f"{self._where}: which {role} is meant? Choose {twins}.")
        if found:
            return found[0]
        if loosely(word) in self._outside:
            raise InputError(f"{self._where}: the {role} {quoted(word)} lies outside the area.")
        if loosely(word) in self._incomplete:
            raise InputError(f"{self._where}: the {role} {quoted(word)} is an incomplete row.")
        return None

    def _row(self, word: str) -> int | None:
        is_row = re.fullmatch(r"[0-9]{1,9}", word) and 1 <= int(word) <= len(self._labels)
        return int(word) - 1 if is_row else None

    def _label_in_row(self, word: str) -> str:
        return quoted(self._labels[int(word) - 1])

    def _unknown(self, word: str, role: str) -> InputError:
        if not word.removeprefix("-").isdecimal():
            names = (side or label for side, label in zip(self._sides, self._labels, strict=True))
            return unknown(role, word, dict.fromkeys(names), where=self._where)
        return InputError(
            f"{self._where}: there is no {role} {word}. Give a name or an id, or as a row's "
            f"number use 1 to {len(self._labels)}."
        )


def _likewise(count: int) -> str:
    return f" The same goes for {count:,} more." if count else ""
