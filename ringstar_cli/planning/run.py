"""A front with all that is needed to show it."""

from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

from ringstar_cli.planning.loop import LoopComparison, compare_loop, loop_nodes
from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.present import PresentLoop
from ringstar_cli.problem.ring import Ring, ring_of
from ringstar_cli.problem.terms import default_title


@dataclass(frozen=True, eq=False)
class Run:
    """`record` is what `run.json` holds."""

    instance: Instance
    front: Front = field(repr=False)
    record: dict[str, Any] = field(repr=False)
    bound: Floats | None = field(default=None, repr=False)  # a line that no ring is proved under
    reach: float | None = None  # the walk that its page and pictures count as near, if one is named

    def ring(self, row: int) -> Ring:
        """The ring of one row of the front."""
        return ring_of(self.instance, self.front, row)

    @property
    def title(self) -> str:
        """What its page and its pictures are called."""
        return str(self.record.get("title") or default_title(self.instance))

    def with_title(self, title: str | None) -> "Run":
        """This run with the user's title, if one is given."""
        line = " ".join((title or "").encode(errors="replace").decode().split())
        return replace(self, record=self.record | {"title": line}) if line else self

    def with_loop(self, nodes: Indexes | None) -> "Run":
        """This run with the planner's present loop, if one is given."""
        if nodes is None:
            return self
        rest = {key: value for key, value in self.record.items() if key != "trip"}
        return replace(self, record=rest | {"loop": nodes.tolist()})

    @cached_property
    def loop(self) -> LoopComparison | None:
        """How that loop compares with the front."""
        if (nodes := self.record.get("loop")) is None:
            return None
        return compare_loop(
            self.instance, self.front, nodes, recorded_loop(self.instance, self.record)
        )


def loop_record(instance: Instance) -> dict[str, Any]:
    """What a run's record keeps of the loop that came with its instance."""
    if (present := instance.present) is None:
        return {}
    trip = {} if present.route is None else {"trip": asdict(present)}
    return {"loop": loop_nodes(instance, present.stops).tolist(), **trip}


def recorded_loop(instance: Instance, record: dict[str, Any]) -> PresentLoop | None:
    """The inverse, also for a loop that was given by its stops."""
    if trip := record.get("trip"):
        return PresentLoop(tuple(trip["stops"]), trip["route"], trip["seconds"])
    if not (nodes := record.get("loop")):
        return None
    calls = nodes if instance.rules.start is None else [*nodes[1:], nodes[0]]
    return PresentLoop(tuple(instance.labels[node] for node in calls))
