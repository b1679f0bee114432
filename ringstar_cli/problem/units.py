"""Amounts that a user gives with a unit, such as 45m, in the unit of an instance's costs."""

import math
import re
from numbers import Real

from ringstar_cli.errors import InputError, option, quoted

SECONDS = {"ms": 0.001, "s": 1, "sec": 1, "m": 60, "min": 60, "h": 3600}
METRES = {"m": 1, "km": 1000}
TIME_UNITS = ("s", "min", "h")  # those that a cost may have; there, "m" is metres

Amount = float | str

_FEW_METRES, _MANY_MINUTES = 100, 200
_PART = r"(\d+\.?\d*|\.\d+)\s*([a-z]+)\s*"


def sum_of_parts(text: str, sizes: dict[str, float] | dict[str, int]) -> float | None:
    """A text such as `1h30m` as one number, if all its units are among these."""
    cleaned = text.strip().lower()
    parts = re.findall(_PART, cleaned)
    if not re.fullmatch(f"(?:{_PART})+", cleaned) or any(unit not in sizes for _, unit in parts):
        return None
    return sum(float(count) * sizes[unit] for count, unit in parts)


def clock_seconds(text: str) -> int | None:
    """The seconds after midnight of `7:30` or `07:30:15`. The hours may go on past 24."""
    found = re.fullmatch(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?", text.strip())
    if not found:
        return None
    hours, minutes, seconds = map(int, found.groups("0"))
    return 3600 * hours + 60 * minutes + seconds


def amount_in(unit: str, given: object, name: str) -> float:
    """The value of the option `name`. A plain number is in `unit` already, which may be unknown."""
    value = _number(given)
    if value is None and isinstance(given, str):
        sizes = SECONDS if unit in TIME_UNITS else METRES
        if unit in (*TIME_UNITS, *METRES) and (total := sum_of_parts(given, sizes)) is not None:
            return total / sizes[unit]
        if sum_of_parts(given, SECONDS | METRES) is not None:
            raise _other_unit(unit, given, name)
    if value is None or not 0 <= value < math.inf:
        raise InputError(f"{option(name)} takes a finite number from 0 up, not {quoted(given)}.")
    return value


def doubt_about_m(unit: str, given: object, name: str) -> str:
    """A sentence, if the `m` of an amount was most likely meant the other way; else nothing."""
    if not (found := re.fullmatch(r"([0-9]+\.?[0-9]*) ?m", str(given).strip().lower())):
        return ""
    if unit in METRES and 0 < float(found[1]) < _FEW_METRES:
        return f"{option(name, given)} means metres here, not minutes: these costs are in {unit}."
    if unit in TIME_UNITS and float(found[1]) >= _MANY_MINUTES:
        return f"{option(name, given)} means minutes here, not metres: these costs are times."
    return ""


def _number(given: object) -> float | None:
    try:
        return float(given) if isinstance(given, Real | str) else None
    except (ValueError, OverflowError):
        return None


def _other_unit(unit: str, given: str, name: str) -> InputError:
    if unit:
        return InputError(f"{option(name, given)} does not fit these costs, which are in {unit}.")
    return InputError(
        f"{option(name, given)} has a unit, but that of the costs is not known. Give a plain "
        f"number, or solve with {option('ring_unit')} and {option('walk_unit')}."
    )
