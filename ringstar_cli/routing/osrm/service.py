"""What the embedded engine and a server have in common: OSRM's questions and answers."""

from collections.abc import Callable
from typing import Any, Protocol

from ringstar_cli.errors import InputError
from ringstar_cli.problem.metrics import Floats

Report = Callable[[str, float | None], None]  # receives a stage, and the share done if it is known

TOO_BIG = "TooBig"  # OSRM's code for a request that must be split


class Service(Protocol):
    """One network, prepared for one profile."""

    @property
    def name(self) -> str:
        """How a message calls it."""

    def ask(self, service: str, points: Floats, **options: Any) -> Any:
        """The answer of `table`, `route` or `nearest`, shaped as in OSRM's HTTP documents."""


class RefusalError(InputError):
    """An answer with one of OSRM's codes other than Ok."""

    def __init__(self, name: str, code: str, message: str) -> None:
        super().__init__(f"{name} answers {code[:40]}" + (f": {message[:200]}" if message else ""))
        self.code = code
