"""A running program: its lines count by when they arrive, and it ends at the deadline."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, Queue
from subprocess import DEVNULL, PIPE, Popen
from threading import Thread
from time import perf_counter
from typing import IO

from ringstar_cli.algorithms.outside.lines import Lines
from ringstar_cli.algorithms.outside.process_tree import (
    OWN_GROUP,
    end_descendants,
    end_process,
    how_it_ended,
)
from ringstar_cli.algorithms.outside.referee import Referee
from ringstar_cli.algorithms.outside.solver import SolverError
from ringstar_cli.errors import quoted

_PIECE_BYTES = 65536
_BACKLOG = 8  # pieces; a program that prints faster than we cost has to wait
_POLL_SECONDS = 0.02
_QUICK_POLL_SECONDS = 0.001  # once the output has ended
_DRAIN_SECONDS = 1

Pieces = Queue[tuple[float, bytes]]  # each with its arrival; an empty one ends the output


def supervise(referee: Referee, words: Sequence[str], folder: Path, says_ready: bool) -> None:
    """Run a program for one budget. The clock starts with it, or when it prints `ready`."""
    lines, pieces = Lines(referee), Pieces(_BACKLOG)
    referee.prepare()
    if not says_ready:
        referee.start()
    try:
        process = Popen(words, stdin=DEVNULL, stdout=PIPE, cwd=folder, **OWN_GROUP)
    except OSError as error:
        raise SolverError(f"{words[0]} cannot be started: {error.strerror}.") from None
    assert process.stdout
    reader = Thread(target=_read, args=(process.stdout, pieces), daemon=True)
    try:
        if says_ready:
            _await_ready(process)
            referee.start()
        reader.start()
        _follow(referee, process, pieces, lines)
        referee.watch.stop()
    finally:
        end_process(process)
        end_descendants()
    given_up = perf_counter() + _DRAIN_SECONDS
    while (reader.is_alive() and perf_counter() < given_up) or not pieces.empty():
        with suppress(Empty):
            arrival, piece = pieces.get(timeout=_QUICK_POLL_SECONDS)
            if arrival < referee.deadline:
                lines.take(piece, arrival)
    referee.stop()


def _await_ready(process: Popen[bytes]) -> None:
    assert process.stdout
    line = process.stdout.readline(200)
    if not line:
        raise SolverError(f"it {how_it_ended(process.wait())} before it printed 'ready'.")
    if line.strip() != b"ready":
        shown = quoted(line.decode(errors="replace").strip())
        raise SolverError(f"line 1 of its output is {shown}; with {{ready}} it must be 'ready'.")


def _follow(referee: Referee, process: Popen[bytes], pieces: Pieces, lines: Lines) -> None:
    """Until the budget is spent, or both the program and its output have ended."""
    closed_at = None
    while referee.running():
        status = process.poll()  # before the wait, in which its last output arrives
        try:
            wait = _QUICK_POLL_SECONDS if closed_at else _POLL_SECONDS
            time_left = max(referee.deadline - perf_counter(), 0)
            arrival, piece = pieces.get(timeout=min(wait, time_left))
        except Empty:
            if status:
                raise SolverError(f"it {how_it_ended(status)}.") from None
            if status == 0 and closed_at:
                lines.take(b"\n", closed_at)  # its last line needs no line break
                return
            continue
        closed_at = None if piece else arrival
        if arrival < referee.deadline:
            lines.take(piece, arrival)


def _read(output: IO[bytes], pieces: Pieces) -> None:
    with output:
        while piece := output.read1(_PIECE_BYTES):  # type: ignore[attr-defined]
            pieces.put((perf_counter(), piece))
    pieces.put((perf_counter(), b""))
