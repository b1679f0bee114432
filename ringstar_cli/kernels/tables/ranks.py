"""Assignment costs as ranks of one byte, of which a vector holds four times as many as of ticks.

A place's cheapest stop is the one of lowest rank, so a minimum over ranks finds its cost too.
"""

import numpy as np

from ringstar_cli.kernels.runtime.machine import BLOCK_BYTES
from ringstar_cli.kernels.runtime.state import ByteTable, Int16Table, Int32Table, State
from ringstar_cli.kernels.tables.ticks import aligned_table, padded

_PROBED = 8
UNRANKED = 255  # every stop from this rank on


class Ranks(State):
    """The ranks of the stops for each place, and the way back to costs."""

    of_stop: ByteTable  # [stop, place]
    stop: Int16Table  # [rank, place], for the first few ranks
    cost: Int32Table  # [rank, place]; negative for `UNRANKED`


def ranks_of(serve: Int32Table, by_cost: Int16Table) -> Ranks:
    """From a table by stop and place, and each place's stops, the cheapest first."""
    size = len(by_cost)
    stops, places = by_cost[:, :UNRANKED].T, np.arange(size)
    of_stop = aligned_table(size, padded(size, BLOCK_BYTES), np.uint8(UNRANKED))
    of_stop[stops, places] = np.arange(len(stops))[:, None]
    cost = np.full((UNRANKED + 1, size), -1, np.int32)
    cost[: len(stops)] = serve[stops, places]
    return Ranks(of_stop=of_stop, stop=stops[:_PROBED].copy(), cost=cost)
