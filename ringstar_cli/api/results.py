"""One search, its front and its rings."""

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any

import pandas as pd

from ringstar_cli.algorithms.registry import DEFAULT_ALGORITHM, find_algorithm
from ringstar_cli.algorithms.running.budget import WALL, budget_of
from ringstar_cli.config.settings import Config
from ringstar_cli.errors import InputError
from ringstar_cli.planning.change import Change as Change
from ringstar_cli.planning.choice import chosen_row
from ringstar_cli.planning.criteria import Criteria
from ringstar_cli.planning.loop import LoopComparison, loop_nodes
from ringstar_cli.planning.run import Run
from ringstar_cli.planning.stop_list import StopList
from ringstar_cli.planning.times import Times
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.ring import Ring
from ringstar_cli.problem.routes import Route as Route
from ringstar_cli.report.ring.colours import ring_reach
from ringstar_cli.report.ring.driving import warn_of_u_turns
from ringstar_cli.report.ring.files import site_records
from ringstar_cli.report.ring.plot_data import loop_point, ring_sketch
from ringstar_cli.report.ring.summary import run_lines
from ringstar_cli.storage.claim import claimed_folder
from ringstar_cli.tasks.solvers import SearchFunction, solver_in_place
from ringstar_cli.tasks.task import single_task
from ringstar_cli.workflows import pick as picking
from ringstar_cli.workflows.solve import save_run, search
from ringstar_cli.workflows.verify import Verdict, verify_runs

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A front with its rings. `record` is what `run.json` holds."""

    instance: Instance
    _front: Front
    record: dict[str, Any]

    @cached_property
    def _run(self) -> Run:
        return Run(self.instance, self._front, self.record)

    def __repr__(self) -> str:
        return f"{self.instance.name}: " + "\n".join(run_lines(self._run))

    def to_frame(self) -> pd.DataFrame:
        """The front: `ring_cost`, `assignment_cost` and `ring_size`, by rising ring cost."""
        frame = pd.DataFrame(
            self._front.points, columns=["ring_cost", "assignment_cost"], copy=True
        )
        return frame.assign(ring_size=self._front.sizes)

    def ring(self, row: int) -> Ring:
        """The ring of one row of the front."""
        return self._run.ring(row)

    def pick(
        self,
        *,
        max_ring: float | str | None = None,
        max_assignment: float | None = None,
        max_stops: int | None = None,
        alpha: float | None = None,
        shorter: bool = False,
        nearer: bool = False,
    ) -> Ring:
        """One ring, chosen as `ringstar pick` does: by default the knee."""
        criteria = Criteria(
            max_ring=max_ring,
            max_assignment=max_assignment,
            max_stops=max_stops,
            alpha=alpha,
            shorter=shorter,
            nearer=nearer,
        )
        return self.ring(chosen_row(self._run, criteria))

    def indicators(self, reference: str | Path = "best") -> dict[str, Any]:
        """What `ringstar solve --reference` adds to its JSON: indicators, and any new record."""
        from ringstar_cli.workflows.measure import measured, reference_of

        return measured(self._front, reference_of(self.instance, str(reference)))

    def with_loop(self, stops: StopList) -> "Result":
        """This result with your present loop, given by its stops in order."""
        run = self._run.with_loop(loop_nodes(self.instance, stops))
        return Result(self.instance, self._front, run.record)

    @property
    def loop(self) -> LoopComparison | None:
        """How that loop compares with the front."""
        return self._run.loop

    def save(self, folder: str | Path, *, overwrite: bool = False) -> Path:
        """Write a run folder as `ringstar solve` does, with its picture and page."""
        with claimed_folder(Path(folder), self.instance.name, overwrite) as claimed:
            save_run(claimed, self._run)
        return claimed


def solve(
    instance: Instance,
    algorithm: str | SearchFunction = DEFAULT_ALGORITHM,
    *,
    time: str | float | None = None,
    evaluations: int | None = None,
    seed: int = 1,
    workers: int = 1,
    parameters: Mapping[str, float | str] | None = None,
    clock: str = WALL,
) -> Result:
    """Search for a `time` (seconds, or text such as "2m") or a number of `evaluations`.

    With `clock="cpu"` the time is processor time.
    """
    if not isinstance(instance, Instance):
        raise InputError("solve takes an instance; make one with load, from_frame or from_arrays.")
    if seed < 0:
        raise InputError(f"The seed must not be negative, but is {seed}.")
    chosen = solver_in_place(algorithm) if callable(algorithm) else find_algorithm(algorithm)
    budget = budget_of(time, evaluations)
    chosen.check_workers(workers)
    task = single_task(
        instance, chosen, Config(), dict(parameters or {}), budget, operator.index(seed), clock
    )
    run = search(task, workers, Event())
    warn_of_u_turns(run)
    return Result(run.instance, run.front, run.record)


def load_run(folder: str | Path) -> Result:
    """A run that a command, or `Result.save`, stored."""
    run = picking.stored_run(Path(folder))
    return Result(run.instance, run.front, run.record)


def verify(folder: str | Path, instance: Instance | None = None) -> Verdict:
    """Recompute every ring of a run, batch or study, as `ringstar verify` does."""
    if not isinstance(instance, Instance | None):
        raise InputError("verify takes an instance; make one with load, from_frame or from_arrays.")
    return verify_runs(Path(folder), instance)


def sites_frame(ring: Ring) -> pd.DataFrame:
    """A row per stop in order and then per place, as `ringstar pick --csv` writes them."""
    frame = pd.DataFrame(site_records(ring))
    return frame.astype({name: "Int64" for name in ("route", "order") if name in frame})


def save_ring(ring: Ring, path: str | Path, *, overwrite: bool = False) -> None:
    """Write a file of `ringstar pick`: .csv, .json, .tour, .geojson, .gpx, .kml or a picture."""
    picking.save_ring(ring, Path(path), overwrite)


def save_timetable(
    ring: Ring,
    *,
    timetable: str | Path | None = None,
    gtfs: str | Path | None = None,
    sheets: str | Path | None = None,
    depart: str | None = None,
    arrive: str | None = None,
    headway: str | None = None,
    service: str | None = None,
    overwrite: bool = False,
) -> None:
    """Write a ring's times as `ringstar pick` does: as CSV, as a GTFS feed, or as sheets."""
    times = Times(depart=depart, arrive=arrive, headway=headway, service=service)
    given = {"timetable": timetable, "gtfs": gtfs, "sheets": sheets}
    paths = {kind: Path(path) for kind, path in given.items() if path is not None}
    picking.save_timetable(ring, times, paths, overwrite)


def plot_front(result: Result, ax: "Axes", **style: Any) -> "Axes":
    """Draw a front, and your loop if it has one; `style` goes to `Axes.plot`."""
    from ringstar_cli.report.point_plot import plot_points
    from ringstar_cli.report.ring.plots import plot_beside_front

    plot_points(ax, result._front.points, result.instance.unit, **style)
    plot_beside_front(ax, result._front.points, None, loop_point(result._run))
    return ax


def plot_ring(ring: Ring, ax: "Axes", *, names: bool = True) -> "Axes":
    """Draw a ring and its assignments on a matplotlib axes."""
    from ringstar_cli.report.fonts import use_installed_fonts
    from ringstar_cli.report.ring import ring_plot

    ring_plot.plot_ring(ax, ring_sketch(ring, ring_reach(ring)), names)
    use_installed_fonts(ax)
    return ax
