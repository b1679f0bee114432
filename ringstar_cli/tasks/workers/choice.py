"""Choosing between local workers and a cluster."""

from contextlib import closing

from ringstar_cli.errors import option
from ringstar_cli.extras import require_extra
from ringstar_cli.tasks.machine import usable_cores
from ringstar_cli.tasks.workers.local import LocalWorkers
from ringstar_cli.tasks.workers.work import Workers


def open_workers(count: int | None = None, scheduler: str | None = None) -> closing[Workers]:
    """The workers behind a Dask scheduler, or else local ones: by default one per core."""
    if scheduler is None:
        return closing(LocalWorkers(count or usable_cores()))
    require_extra("cluster", option("scheduler"))
    from ringstar_cli.tasks.workers.cluster import ClusterWorkers

    return closing(ClusterWorkers(scheduler))
