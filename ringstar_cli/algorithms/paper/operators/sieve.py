"""A quick answer to whether the archive dominates a child, which it mostly does.

The member that was found for the last child of about the same ring cost is asked first. That guess
may be wrong or out of date, which only costs the binary search.
"""

import numpy as np

from ringstar_cli.kernels.archive import Archive, count_up_to, member_dominates
from ringstar_cli.kernels.runtime.compiler import inline_kernel
from ringstar_cli.kernels.runtime.state import Int32s

_BANDS = 4096  # of ring costs; beyond them they start over
_IGNORED_BITS = 14  # of a 32-bit float, which leaves 512 bands from any cost to its double


def new_guesses() -> Int32s:
    """A member for each band of ring costs."""
    return np.zeros(_BANDS, np.int32)


@inline_kernel
def is_dominated(archive: Archive, guesses: Int32s, ring: int, assignment: int) -> bool:
    """Whether a member of the archive dominates this point."""
    band = (int(np.float32(ring).view(np.int32)) >> _IGNORED_BITS) % _BANDS
    if guesses[band] < archive.size and member_dominates(archive, guesses[band], ring, assignment):
        return True
    count = count_up_to(archive, ring)
    guesses[band] = max(count - 1, 0)
    return count > 0 and member_dominates(archive, count - 1, ring, assignment)
