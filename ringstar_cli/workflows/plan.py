"""What a comparison, a tuning or a study will run, at each of its budgets."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ringstar_cli.algorithms.outside.solver import OutsideSolver
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.batch import Batch
from ringstar_cli.storage.store import check_distances
from ringstar_cli.study.ladder import Layout, rung_folders
from ringstar_cli.study.plan import Planner
from ringstar_cli.workflows.running import joined_with_stored


@dataclass(frozen=True)
class Plan:
    """`batches_in` gives the batches of one budget, from its planner and its folder."""

    kind: str
    planner: Planner
    batches_in: Callable[[Planner, Path], list[Batch]]
    instances: Sequence[Instance]
    solvers: Sequence[OutsideSolver] = ()

    def batches(self, layout: Layout) -> list[Batch]:
        """The batches of all budgets, unless they cannot join what their folders hold."""
        batches = [
            batch
            for rung, home in layout.homes().items()
            for batch in self.batches_in(replace(self.planner, rung=rung), home)
        ]
        if layout.is_ladder:
            for home in (layout.folder, *rung_folders(layout.folder).values()):
                check_distances(home, self.instances)
            layout.check(batches)
        joined_with_stored(batches, self.instances)
        return batches
