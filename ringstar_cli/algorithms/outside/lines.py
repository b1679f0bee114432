"""Reading a program's output: a ring per line."""

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.algorithms.outside.offers import InvalidRingError, Offers
from ringstar_cli.algorithms.outside.referee import Referee
from ringstar_cli.algorithms.outside.solver import SolverError
from ringstar_cli.errors import quoted
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.state import Int64s

_LONGEST_LINE = 1_000_000  # bytes; no ring comes near it
_ZERO, _NINE, _NEWLINE = b"09\n"
_GAPS = tuple(b" \t\r,")
_HUGE = 10**17  # one more digit could overflow


class Lines:
    """Takes output in pieces of any size, and offers each line once it is whole."""

    def __init__(self, referee: Referee) -> None:
        self._referee = referee
        self._number = 1  # of the next line
        self.rest = b""  # the start of a line that is not yet whole
        self._parsed(b"0\n")  # so that it is compiled before the clock starts

    def take(self, piece: bytes, arrival: float) -> None:
        """Offer the lines that this piece completes."""
        whole, newline, self.rest = (self.rest + piece).rpartition(b"\n")
        if newline:
            self._offer(whole + newline, arrival)
        if len(self.rest) > _LONGEST_LINE and self._referee.running():
            raise self._error(0, f"a flood of output with no line break: {_shown(self.rest)}.")

    def _offer(self, text: bytes, arrival: float) -> None:
        nodes, offsets = self._parsed(text)
        lines = np.flatnonzero(np.diff(offsets))  # but for the blank ones
        try:
            self._referee.judge(Offers(nodes, np.unique(offsets)), strict=True, arrival=arrival)
        except InvalidRingError as error:
            raise self._error(lines[error.row], str(error)) from None
        read, budget = len(offsets) - 1, self._referee.budget
        if read < text.count(b"\n") and self._referee.evaluations != budget.evaluations:
            line = _shown(text.split(b"\n")[read])
            raise self._error(
                read, f"{line} is no list of nodes. Print all else to standard error."
            )
        self._number += read

    def _parsed(self, text: bytes) -> tuple[Int64s, Int64s]:
        nodes, offsets = np.empty(len(text) // 2, np.int64), np.zeros(len(text) + 1, np.int64)
        count = _parse(np.frombuffer(text, np.uint8), nodes, offsets)
        return nodes, offsets[: count + 1]

    def _error(self, line: int, cause: str) -> SolverError:
        return SolverError(f"line {self._number + line:,} of its output: {cause}")


def _shown(line: bytes) -> str:
    return quoted(line[:200].decode(errors="replace").strip())


@kernel
def _parse(text: NDArray[np.uint8], nodes: Int64s, offsets: Int64s) -> int:
    """Read lines up to the first that holds anything but numbers, and return how many."""
    lines, count, value = 0, 0, -1
    for byte in text:
        if _ZERO <= byte <= _NINE and value < _HUGE:
            value = max(value, 0) * 10 + int(byte) - _ZERO
            continue
        if byte != _NEWLINE and byte not in _GAPS:
            break
        if value >= 0:
            nodes[count] = value
            count, value = count + 1, -1
        if byte == _NEWLINE:
            lines += 1
            offsets[lines] = count
    return lines
