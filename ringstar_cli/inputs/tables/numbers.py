"""Numbers in text, as people and programs write them."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ringstar_cli.errors import InputError, quoted
from ringstar_cli.inputs.limits import MAX_COST
from ringstar_cli.problem.metrics import Floats

_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_NUMERIC_TEXT = re.compile(r"[0-9eE+\-.\s]*")
NO_LINK = frozenset(["inf", "Inf", "INF", "+inf", "infinity", "Infinity", "∞"])
_CHUNK = 1_000_000


def plain_number(text: str) -> float | None:
    """The value of `-12.5` or `1e3`; None for anything else, such as `nan` or `1_0`."""
    text = text.strip().replace("−", "-")
    return float(text) if _PLAIN.fullmatch(text) else None


def checked(value: float | None, text: object, where: str, what: str) -> float:
    """A number that was read, or the error that says why it is none."""
    if value is None or math.isnan(value):
        cause = f"{quoted(text)} is not a number" if str(text).strip() else "is empty"
        raise InputError(f"{where}: {what} {cause}.")
    if abs(value) > MAX_COST:
        raise InputError(f"{where}: {what} {quoted(text)} is too large.")
    return value


def checked_array(
    values: ArrayLike,
    what: str,
    shape: tuple[int, ...],
    least: float = -MAX_COST,
    links: bool = False,
) -> Floats:
    """A copy of an array of numbers in range. Among `links`, `inf` is a missing one."""
    try:
        array = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must hold numbers: {error}") from None
    if array.shape != shape:
        raise InputError(f"{what} must have the shape {shape}, not {array.shape}.")
    is_valid = (array >= least) & ((array <= MAX_COST) | (links & np.isinf(array)))
    if not is_valid.all():
        index = list(map(int, np.unravel_index(np.argmin(is_valid), shape)))
        rule = "finite and not negative" if least == 0 else "finite"
        if links:
            rule += ", or inf for no link"
        raise InputError(f"{what}{index} is {array[tuple(index)]}; it must be {rule}.")
    return array


class NumberStream:
    """Numbers separated by any white space, in which line breaks mean nothing."""

    def __init__(self, text: str, path: Path, first_line: int = 1) -> None:
        self._text, self._path, self._first_line = text, path, first_line

    def _where(self, offset: int) -> str:
        return f"{self._path}, line {self._first_line + self._text.count(chr(10), 0, offset)}"

    def where(self, index: int) -> str:
        """The file and line of the number with this index, or of the last one."""
        for start, words in self._chunks():
            if index < len(words):
                pattern = re.compile(rf"\s*(?:\S+\s+){{{index}}}")
                found = pattern.match(self._text, start)
                return self._where(found.end() if found else start)
            index -= len(words)
        return self._where(len(self._text.rstrip()))

    def _chunks(self) -> Iterator[tuple[int, list[str]]]:
        start, space = 0, re.compile(r"\s|\Z")
        while start < len(self._text):
            found = space.search(self._text, min(start + _CHUNK, len(self._text)))
            end = found.end() if found else len(self._text)
            yield start, self._text[start:end].split()
            start = end

    def costs(self, no_link: frozenset[str] = frozenset()) -> Floats:
        """All the numbers, each checked to be a cost. The words of `no_link` give `inf`."""
        parts: list[Floats] = [np.zeros(0)]
        for _, words in self._chunks():
            values, missing = quick_numbers(words), []
            if values is None:
                missing = [at for at, word in enumerate(words) if word in no_link]
                words = ["0" if word in no_link else word for word in words]
                values = np.array(
                    [math.nan if (x := plain_number(w)) is None else x for w in words]
                )
            is_cost = (values >= 0) & (values <= MAX_COST)
            if not is_cost.all():
                index = int(is_cost.argmin())
                where = self.where(sum(map(len, parts)) + int(index))
                checked(values[index], words[index], where, "the cost")
                advice = " Write inf for no link." if no_link else ""
                raise InputError(f"{where}: the cost {words[index]} is negative.{advice}")
            values[missing] = np.inf
            parts.append(values)
        return np.concatenate(parts)


def quick_numbers(words: list[str]) -> Floats | None:
    """The values of many words at once, or None unless every one is a plain number."""
    if not _NUMERIC_TEXT.fullmatch("".join(words)):
        return None
    try:
        return np.array(words, dtype=float)
    except ValueError:
        return None
