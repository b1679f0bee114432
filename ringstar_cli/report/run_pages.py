"""The pictures that go with a single run."""

from pathlib import Path
from typing import Any

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.report.ring_plots import run_picture


def write_run_pages(folder: Path, instance: Instance, front: Front, record: dict[str, Any]) -> None:
    """Write `front.png` and `front.pdf`."""
    run_picture(instance, front, f"{instance.name}, {title_of(record['algorithm'])}").save(folder)
