"""An algorithm as it enters a comparison."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ringstar_cli.algorithms.registry import ALGORITHMS, Algorithm
from ringstar_cli.errors import InputError, quoted

Settings = dict[str, Any]

_LONGEST_NAME = 60


@dataclass(frozen=True)
class Contender:
    """Under a name of its own it is a variant. Its settings win over all configured ones."""

    name: str
    algorithm: Algorithm
    settings: Settings = field(default_factory=dict)


def check_name(name: str, where: str, others: Iterable[str] = ()) -> None:
    """Refuse a name that could not be listed in a flag, or be told from another."""
    if not (
        isinstance(name, str)
        and 0 < len(name) <= _LONGEST_NAME
        and name == name.strip()
        and name.isprintable()
        and not {",", "="} & set(name)
    ):
        raise InputError(
            f"{where}: a name has 1 to {_LONGEST_NAME} characters, and no comma or equals sign."
        )
    taken = [*ALGORITHMS, *(each.title for each in ALGORITHMS.values()), *others]
    if name.casefold() in map(str.casefold, taken):
        raise InputError(f"{where}: the name {quoted(name)} is taken. Choose another.")
