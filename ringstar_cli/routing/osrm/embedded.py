"""OSRM in this process."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from ringstar_cli.errors import InputError
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.routing.osrm.service import RefusalError


@dataclass(frozen=True)
class Embedded:
    """A prepared network. It holds no engine, so that an instance can go to another process."""

    name: str
    network: Path

    def ask(self, service: str, points: Floats, **options: Any) -> Any:
        """See `Service`."""
        import osrm

        engine, method = _engine(self.network), service.capitalize()
        count = options.pop("number", None)
        parameters = getattr(osrm, f"{method}Parameters")(
            coordinates=list(map(tuple, points.tolist())), **options
        )
        if count is not None:
            parameters.number_of_results = count
        try:
            return getattr(engine, method)(parameters)
        except RuntimeError as error:
            code, _, message = str(error).partition(" - ")
            raise RefusalError(self.name, code, message) from None


@lru_cache(maxsize=1)
def _engine(network: Path) -> Any:
    import osrm

    try:
        return osrm.OSRM(storage_config=str(network), algorithm="CH", use_shared_memory=False)
    except RuntimeError as error:
        raise InputError(
            f"OSRM cannot open {network.parent} ({error}). Delete it, and it is prepared anew."
        ) from None
