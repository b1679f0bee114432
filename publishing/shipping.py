"""From the best fronts in `results/` to the points that come with the package."""

from pathlib import Path

from publishing.best_fronts import best_front, paper_instances, proved_within
from ringstar_cli.assessment.indicators import shifts
from ringstar_cli.assessment.reference.shipped import ShippedFront, save_shipped, shipped_fronts
from ringstar_cli.errors import InputError
from ringstar_cli.problem.front import nondominated_rows
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.report.table import Cell, Table, markdown
from ringstar_cli.storage.files import write_whole

_DIGITS = 8  # of the longest ring, on unrounded distances
STATUS = "status.md"


def ship_fronts(source: Path, folder: Path) -> None:
    """Copy the points of the best fronts in `source` into the package, unless they are worse."""
    for instance in paper_instances():
        if len(points := best_front(instance, source).points):
            _ship(instance, points, proved_within(instance, source), folder)
    write_whole(source / STATUS, markdown(_status_table(folder)))


def _ship(instance: Instance, points: Floats, within: float | None, folder: Path) -> None:
    old = shipped_fronts(folder).get(instance.checksum)
    decimals = old.decimals if old else _decimals(instance, points)
    rounded = points.round(decimals)
    rounded = rounded[nondominated_rows(rounded)]
    if old and (shifts(rounded, old.points(folder)).max() > 0 or _is_less_proved(within, old)):
        raise InputError(
            f"The front of {instance.name} ({instance.distances}) is worse, or less proved, than "
            f"the one in {folder}, which stays."
        )
    names = instance.name, str(instance.distances), instance.checksum
    save_shipped(ShippedFront(*names, len(rounded), decimals, within), rounded, folder)


def _decimals(instance: Instance, points: Floats) -> int:
    return 0 if instance.distances == "tsplib" else _DIGITS - len(f"{points[-1, 0]:.0f}")


def _is_less_proved(within: float | None, old: ShippedFront) -> bool:
    return old.proved_within is not None and (within is None or within > old.proved_within)


def _status_table(folder: Path) -> Table:
    rows: list[list[Cell]] = [
        [front.instance, front.distances, front.proof_text, f"{front.size:,}", front.decimals]
        for front in shipped_fronts(folder).values()
    ]
    columns = [(each,) for each in ("Instance", "Distances", "Proof", "Points", "Decimals")]
    return Table("status", "The fronts that come with the package", columns, rows, text_columns=3)
