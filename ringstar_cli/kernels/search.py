"""What every algorithm works with: costs, a pool, the archive, a meter and a generator."""

from functools import lru_cache

import numpy as np

from ringstar_cli.kernels.archive import Archive, new_archive
from ringstar_cli.kernels.costs import Costs
from ringstar_cli.kernels.meter import Meter, has_time
from ringstar_cli.kernels.pool import Pool, new_pool
from ringstar_cli.kernels.rng import Rng
from ringstar_cli.kernels.runtime.compiler import inline_kernel
from ringstar_cli.kernels.runtime.machine import LANES
from ringstar_cli.kernels.runtime.state import Bytes, Int16s, Int32s, Int64s, State
from ringstar_cli.kernels.tables.ranks import Ranks, ranks_of
from ringstar_cli.kernels.tables.ticks import padded


class Search(State):
    """The shared state of one run."""

    costs: Costs
    ranks: Ranks  # empty unless the pool is keyed
    pool: Pool
    archive: Archive
    meter: Meter
    rng: Rng
    reserve: int = 4  # the most slots that a kernel takes between two checks of `running`
    left: Int64s  # scratch space
    right: Int64s
    spare_row: Int32s
    spare_ranks: Bytes
    spare_ring: Int16s


def new_search(costs: Costs, rng: Rng, keyed: bool) -> Search:
    """A search that has found nothing yet."""
    pool, ranks = new_pool(costs, keyed), _ranks(costs, keyed)
    return Search(
        costs=costs,
        ranks=ranks,
        pool=pool,
        archive=new_archive(pool),
        meter=Meter(),
        rng=rng,
        left=np.zeros(costs.size + 2 * LANES, np.int64),
        right=np.zeros(costs.size + 2 * LANES, np.int64),
        spare_row=np.zeros(costs.serve.shape[1], np.int32),
        spare_ranks=np.zeros(ranks.of_stop.shape[1], np.uint8),
        spare_ring=np.zeros(padded(costs.size), np.int16),
    )


@lru_cache(maxsize=2)
def _ranks(costs: Costs, keyed: bool) -> Ranks:
    by_cost = costs.by_assignment_cost if keyed else np.zeros((0, 0), np.int16)
    return ranks_of(costs.serve, by_cost)


@inline_kernel
def running(search: Search) -> bool:
    """Whether a kernel may go on. If not it returns, to be resumed where it stopped."""
    return has_time(search.meter) and search.pool.free_count >= search.reserve
