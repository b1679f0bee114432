"""How the command line offers an option that is declared elsewhere."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Flag:
    """The flag's name is the option's, with dashes."""

    metavar: str | None
    help: str
    takes: Any = str  # or Path, int, float, list[str]; bool for a flag without a value
    alias: str | None = None
