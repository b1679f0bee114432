"""Proving a front piece by piece, here or on workers."""

import logging
from collections.abc import Callable
from functools import partial
from itertools import count
from time import monotonic

from ringstar_cli.exact.agenda import Agenda
from ringstar_cli.exact.boxes import FrontProof
from ringstar_cli.exact.pieces import Findings, Piece, search_piece
from ringstar_cli.exact.target import Deadline
from ringstar_cli.tasks.workers.work import Failure, Shared, Workers

log = logging.getLogger(__name__)

_GRACE_SECONDS = 5  # for interrupted workers to report what they have


class Prover:
    """Works on the open boxes until none is left or time is up. Only this process writes."""

    def __init__(
        self, proof: FrontProof, deadline: Deadline, on_change: Callable[[], object] = lambda: None
    ) -> None:
        self._proof, self._deadline, self._on_change = proof, deadline, on_change
        self._agenda, self._deaths = Agenda(proof), set[bytes]()

    def work_here(self) -> None:
        """In this thread."""
        while piece := self._next([]):
            self._take(piece, search_piece(piece, self._proof.problem, self._deadline.stop))

    def work_on(self, workers: Workers) -> None:
        """On processes or a cluster."""
        problem, tickets = Shared("problem", self._proof.problem), count()
        busy: dict[int, Piece] = {}
        last_call = None
        while True:
            while len(busy) < max(workers.count, 1) and (piece := self._next([*busy.values()])):
                busy[ticket := next(tickets)] = piece
                workers.submit(ticket, partial(search_piece, piece), problem)
            if busy and last_call is None and self._deadline.passed():
                workers.interrupt()
                last_call = monotonic() + _GRACE_SECONDS
            if not busy or (last_call and monotonic() > last_call):
                return
            for ticket, reply in workers.collect():
                self._take(busy.pop(ticket), reply)

    def _next(self, busy: list[Piece]) -> Piece | None:
        if self._deadline.passed():
            return None
        return self._agenda.next_piece(busy, self._deadline.left())

    def _take(self, piece: Piece, reply: Findings | Failure) -> None:
        if isinstance(reply, Failure):
            if reply.worker_died and piece.corners.tobytes() not in self._deaths:
                self._deaths.add(piece.corners.tobytes())
                log.warning("Some boxes start again: %s.", reply.cause)
            elif not self._deadline.passed():
                self._give_up(piece, reply.cause)
            return
        self._proof.add_rings(reply.rings)
        self._proof.add_empty(reply.empty)
        if reply.ran_out:
            self._agenda.postpone(piece)
        elif reply.failures:
            self._give_up(piece, "the LP solver failed with all settings")
        self._on_change()

    def _give_up(self, piece: Piece, cause: str) -> None:
        self._agenda.give_up(piece)
        log.warning("Boxes up to a ring cost of %.7g stay open: %s.", piece.corners[-1, 0], cause)
