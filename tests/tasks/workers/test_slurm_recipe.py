"""The manual's SLURM recipe, with stand-ins for SLURM's commands that run jobs on loopback."""

import os
import re
import signal
import time
from contextlib import suppress
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="jobs are shell scripts")

MANUAL = Path(__file__).parents[3] / "docs" / "clusters.md"
# A job's id is that of its process group.
SBATCH = """#!/usr/bin/env bash
set -m
bash -c "export SLURM_JOB_ID=\\$\\$; $(cat "$1")" >/dev/null 2>&1 &
echo $! >>jobs.txt
echo "Submitted batch job $!"
"""
SCANCEL = """#!/usr/bin/env bash
kill -KILL -- "-$1" 2>/dev/null || true
"""


@pytest.fixture
def slurm(monkeypatch):
    for name, script in (("sbatch", SBATCH), ("scancel", SCANCEL)):
        Path(name).write_text(script)
        Path(name).chmod(0o700)
    monkeypatch.setenv("PATH", str(Path.cwd()), prepend=os.pathsep)
    jobs = Path("jobs.txt").resolve()
    jobs.touch()
    yield
    for job in jobs.read_text().split():
        with suppress(ProcessLookupError):
            os.killpg(int(job), signal.SIGKILL)


@pytest.fixture
def cluster(slurm, monkeypatch):
    """The recipe as it is printed, but with one job at a time, whose workers live for seconds."""
    import dask
    import dask_jobqueue

    class SmallCluster(dask_jobqueue.SLURMCluster):
        def __init__(self, worker_extra_args, **options):
            assert "--lifetime" in worker_extra_args
            brief = ["--lifetime", "3s", "--lifetime-stagger", "0s", "--host", "127.0.0.1"]
            super().__init__(
                worker_extra_args=[*worker_extra_args, *brief, "--no-dashboard"],
                scheduler_options={"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"},
                **options,
            )

        def adapt(self, maximum_jobs, **options):
            return super().adapt(maximum_jobs=1, **options)

    monkeypatch.setattr(dask_jobqueue, "SLURMCluster", SmallCluster)
    names = {"input": print}
    with dask.config.set({"distributed.deploy.lost-worker-timeout": "0.1s"}):
        exec(re.search(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)[1], names)
        with names["cluster"]:
            yield names["cluster"]


def test_an_expired_job_is_replaced_while_work_is_queued(cluster):
    from distributed import Client, as_completed

    def job_of_a_run(_):
        time.sleep(0.3)
        return os.environ["SLURM_JOB_ID"]

    jobs = set()
    with Client(cluster.scheduler_address) as client:
        for run in as_completed(client.map(job_of_a_run, range(200)), timeout=90):
            jobs.add(run.result())
            if len(jobs) == 2:
                break
    assert len(jobs) == 2
