"""Choosing between local workers and a cluster."""

from contextlib import closing
from importlib.util import find_spec

from ringstar_cli.errors import InputError, option
from ringstar_cli.tasks.machine import usable_cores
from ringstar_cli.tasks.workers.local import LocalWorkers
from ringstar_cli.tasks.workers.work import Workers


def open_workers(count: int | None = None, scheduler: str | None = None) -> closing[Workers]:
    """The workers behind a Dask scheduler, or else local ones: by default one per core."""
    if scheduler is None:
        return closing(LocalWorkers(count or usable_cores()))
    if find_spec("distributed") is None:
        raise InputError(
            f"{option('scheduler')} needs Dask. Install ringstar with its extra 'cluster': "
            "pip install '.[cluster]' in its folder."
        )
    from ringstar_cli.tasks.workers.cluster import ClusterWorkers

    return closing(ClusterWorkers(scheduler))
