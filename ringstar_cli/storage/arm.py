"""An arm of a batch, and where its runs lie."""

import hashlib
import json
from dataclasses import dataclass, field
from typing import Any

from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.storage.files import safe_name


@dataclass(frozen=True)
class Arm:
    """One algorithm with one setting on one instance, run with the seeds 1 to `runs`."""

    instance: str
    checksum: str
    label: str  # what tables call it
    algorithm: str
    parameters: dict[str, Any]
    budget: Budget
    runs: int
    setting: dict[str, Any] = field(default_factory=dict)  # in a tuning: the values being tried
    solver: str | None = None  # the digest of an outside solver's code

    @property
    def folder(self) -> str:
        """Where its runs lie in a store. The name digests all that decides a run but the seed."""
        decisive = [self.checksum, self.parameters, self.budget.stored()]
        if self.solver:
            decisive.append(self.solver)
        digest = hashlib.sha256(json.dumps(decisive, sort_keys=True).encode()).hexdigest()
        return f"{safe_name(self.instance)}/{safe_name(self.algorithm)}-{digest[:10]}"
