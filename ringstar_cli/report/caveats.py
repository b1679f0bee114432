"""Warnings in the short form that goes under a table."""

import re
from collections.abc import Sequence

_NUMBER = re.compile(r"\d[\d.,]*")
_NAMES_SHOWN = 5


def condensed(warnings: Sequence[str]) -> list[str]:
    """Of warnings `WHERE: WHAT` that differ only in their place and numbers, the first stands."""
    alike: dict[str, list[str]] = {}
    for warning in warnings:
        alike.setdefault(_NUMBER.sub("", warning.partition(": ")[2] or warning), []).append(warning)
    return [_with_others(first, others) for first, *others in alike.values()]


def _with_others(first: str, others: Sequence[str]) -> str:
    if not others:
        return first
    places = "; ".join(other.partition(": ")[0] for other in others[:_NAMES_SHOWN])
    rest = f"; and {len(others) - _NAMES_SHOWN} more" if len(others) > _NAMES_SHOWN else ""
    return f"{first} Likewise: {places}{rest}."
