"""Proving a ring optimal or a front complete."""

import operator
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ringstar_cli.api.results import Result
from ringstar_cli.errors import InputError
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.ring import Ring
from ringstar_cli.report.text import printable
from ringstar_cli.storage.files import write_whole
from ringstar_cli.storage.proof_folder import PROOF, proof_json
from ringstar_cli.workflows.prove.request import Request
from ringstar_cli.workflows.prove.summary import summary

if TYPE_CHECKING:
    from ringstar_cli.workflows.prove.start import Proved


@dataclass(frozen=True, eq=False, repr=False)
class Proof(Result):
    """The best ring, or the front, and what is proved."""

    _proved: "Proved"

    @property
    def _run(self) -> Run:
        self._need_a_ring()
        return self._proved.run

    def _need_a_ring(self) -> None:
        if not self._front:
            raise InputError(f"{self.instance.name}: {' '.join(summary(self._proved))}")

    @property
    def findings(self) -> dict[str, Any]:
        """All that `ringstar exact --json` prints."""
        return self._proved.findings

    @property
    def status(self) -> str:
        """Only "optimal", "complete" and "infeasible" are proved."""
        return str(self.findings["status"])

    @property
    def value(self) -> float | None:
        """What the best ring makes of the goal; None for a front, or without a ring."""
        return self.findings.get("value")

    @property
    def lower_bound(self) -> float | None:
        """No ring has a lower value; None for a front, or if no ring exists."""
        return self.findings.get("lower_bound")

    @property
    def gap(self) -> float | None:
        """How much better any ring can be, as a share; None if nothing is known."""
        return self.findings.get("gap")

    @property
    def rings(self) -> list[Ring]:
        """The best ring, or all those of the front; none if none was found."""
        return [self.ring(row) for row in range(len(self._front))]

    def pick(self, **criteria: Any) -> Ring:
        """As `Result.pick`."""
        self._need_a_ring()
        return super().pick(**criteria)

    def save(self, folder: str | Path, *, overwrite: bool = False) -> Path:
        """Write the run folder with `exact.json`, from which a front's proof can go on."""
        saved = super().save(folder, overwrite=overwrite)
        write_whole(saved / PROOF, proof_json(self.instance, self._proved.stored))
        return saved

    def _lines(self) -> list[str]:
        lines = [f"Proof for {self.instance.name}", *summary(self._proved)]
        return [printable(line) for line in lines]

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        return f"<p>{'<br>'.join(map(escape, self._lines()))}</p>"


def prove(
    instance: Instance,
    *,
    alpha: float | None = None,
    max_ring: float | str | None = None,
    max_assignment: float | None = None,
    front: bool = False,
    time: str | float | None = None,
    seed: int = 1,
    workers: int | None = None,
    scheduler: str | None = None,
    out: str | Path | None = None,
    overwrite: bool = False,
) -> Proof:
    """Prove one goal, or the whole `front`, as `ringstar exact` does. Only `out` stores it."""
    if not isinstance(instance, Instance):
        raise InputError("prove takes an instance; make one with load, from_frame or from_arrays.")
    request = Request(
        alpha=alpha,
        max_ring=max_ring,
        max_assignment=max_assignment,
        front=front,
        time=time,
        seed=operator.index(seed),
        workers=workers,
        scheduler=scheduler,
        out=None if out is None else Path(out),
        overwrite=overwrite,
        is_stored=out is not None,
    )

    from ringstar_cli.workflows.prove.front import prove_front
    from ringstar_cli.workflows.prove.ring import prove_ring

    proved = (prove_front if front else prove_ring)(instance, request)
    return Proof(instance, proved.run.front, proved.run.record, proved)
