"""An outside solver, as plans, workers and stored runs know it."""

import math
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from ringstar_cli.algorithms.registry import Algorithm
from ringstar_cli.errors import InputError, NoRingFoundError, quoted

if TYPE_CHECKING:
    from ringstar_cli.algorithms.outside.referee import Referee

PATIENCE_SECONDS = 60.0  # for set-up, and between offers under an evaluation budget
GRACE_SECONDS = 5.0  # to return after a deadline


class SolverError(NoRingFoundError):
    """An outside solver's run failed. The message points into its code or its output."""


class Code(Protocol):
    """A solver's code, as it was when the command began. Making one runs none of it."""

    digest: str  # changes with any edit
    origin: str  # what the user gave
    how_to_offer: str  # advice, if it offers nothing
    texts: dict[str, str]  # its source by title, for people to read

    def check(self, parameters: Mapping[str, Any]) -> None:
        """Refuse parameters that cannot be right."""

    def search(self, referee: "Referee", parameters: Mapping[str, Any]) -> dict[str, Any]:
        """Set up, start the referee's clock, search and stop it. Returns facts for `run.json`."""


@dataclass(frozen=True, kw_only=True)
class OutsideSolver(Algorithm):
    """An algorithm whose code is a user's. `title` is its name."""

    code: Code = field(compare=False)
    patience: float | None = None  # instead of both of the limits above
    patience_option: str = ""  # how its user spells that, which a worker cannot know
    in_place: bool = False  # whether it runs in the caller's process, not in one of its own
    path: str = "outside"
    keyed: bool = False
    general: bool = True

    @property
    def name(self) -> str:
        """What flags and configs call it."""
        return self.title


def parameter_value(value: object) -> bool | int | float | str:
    """An outside solver declares no types, so text that reads as a number or a truth is one."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, str | os.PathLike):
        value = _parsed(os.fspath(value))
    if isinstance(value, bool | str):
        return value
    if isinstance(value, Real) and math.isfinite(value):
        return int(value) if isinstance(value, Integral) else float(value)
    raise InputError(f"{quoted(value)} is no finite number, text, true or false")


def _parsed(text: str) -> bool | int | float | str:
    if text.casefold() in ("true", "false"):
        return text.casefold() == "true"
    if re.fullmatch(r"[-+]?[0-9]{1,18}", text):
        return int(text)
    if re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?%?", text):
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    return text
