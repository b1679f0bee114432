"""`ringstar solve`."""

import json as jsonlib
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

from ringstar_cli.algorithms.registry import ALGORITHMS, DEFAULT_ALGORITHM, find_algorithm
from ringstar_cli.algorithms.running.budget import WALL, budget_of
from ringstar_cli.commands.input_flags import InstanceArgument
from ringstar_cli.commands.messages import say, shell_word, show
from ringstar_cli.commands.options import (
    ClockOption,
    ConfigOption,
    EvaluationsOption,
    JsonOption,
    OverwriteOption,
    TimeOption,
    assignments,
)
from ringstar_cli.commands.pick import LoopOption, TitleOption
from ringstar_cli.commands.progress import shown_progress
from ringstar_cli.commands.solver_flags import SolverFlags
from ringstar_cli.errors import at_most_one
from ringstar_cli.flag import Heading
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.report.ring.painter import early_painter
from ringstar_cli.workflows.progress import Progress

_Value = str | None


def _parameter(metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text, rich_help_panel=Heading.PARAMETERS)


@dataclass(frozen=True)
class ParameterFlags:
    """Single parameters, which win over the configs."""

    population: Annotated[_Value, _parameter("N", "The number of rings in the population.")] = None
    offspring: Annotated[
        _Value, _parameter("N", "For ibea and nsga2: children per generation.")
    ] = None
    noise: Annotated[
        _Value, _parameter("SHARE", "For ibmols: mutations at a restart, as a share of the sites.")
    ] = None
    kappa: Annotated[
        _Value, _parameter("X", "The scaling factor of the indicator-based fitness.")
    ] = None
    delta: Annotated[
        _Value, _parameter("X", "For acs: the contribution at or under which IBMOLS is launched.")
    ] = None
    crossover_rate: Annotated[
        _Value, _parameter("P", "The chance that two parents are crossed.")
    ] = None
    set: Annotated[
        list[str] | None, _parameter("NAME=VALUE", "Any parameter; may be repeated.")
    ] = None

    def given(self) -> dict[str, str]:
        """The parameters that the user set."""
        named = {name: value for name, value in asdict(self).items() if isinstance(value, str)}
        return assignments(self.set, "--set") | named


def solve(
    instance: InstanceArgument,
    *,
    algorithm: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help=f"One of {', '.join(ALGORITHMS)}, or a name of your own. "
            f"[default: your solver, else {DEFAULT_ALGORITHM}]",
        ),
    ] = None,
    time: TimeOption = None,
    evaluations: EvaluationsOption = None,
    seed: Annotated[int, Option(min=0, max=2**63 - 1, metavar="N", help="The random seed.")] = 1,
    workers: Annotated[
        int,
        Option(
            min=1,
            max=64,
            metavar="N",
            help="Cores to spend on the search. Only pils and cosearch can use several.",
        ),
    ] = 1,
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="The run's folder. [default: a new one under runs/]"),
    ] = None,
    overwrite: OverwriteOption = False,
    json: JsonOption = False,
    inputs: ReadOptions,
    loop: LoopOption = None,
    title: TitleOption = None,
    reference: Annotated[
        str | None,
        Option(
            metavar="best|PATH",
            help="Print how close the front comes to the best known one, or to that of a file or "
            "a run's folder.",
            rich_help_panel=Heading.JUDGING,
        ),
    ] = None,
    clock: ClockOption = WALL,
    parameters: ParameterFlags,
    config: ConfigOption = None,
    own: SolverFlags,
) -> None:
    r"""Find an instance's front, from short rings to short walks.

    It writes a folder with the front, its rings, a picture and a map page. Ctrl-C stops the
    search and keeps the front so far.

    Examples:
      # An instance of the paper
      ringstar solve kroA100
      # A bus loop on real streets, with no walk of over 10 minutes
      ringstar solve stops.csv --demand homes.csv --streets town.osm.pbf \
          --max-walk 10 --out runs/town
      # One of the paper's algorithms, with the same result each time
      ringstar solve eil51 --algorithm ibea --evaluations 1000000 --seed 7
    """
    at_most_one(loop=loop, route=inputs.route)
    budget = budget_of(time, evaluations)
    if algorithm and not (own.solver or own.program or config):  # refuse a slip at once
        find_algorithm(algorithm).check_workers(workers)
    with shown_progress() as on_progress, early_painter() as painter:
        on_progress(Progress("Reading"))

        from ringstar_cli.planning.stop_list import check_stops
        from ringstar_cli.workflows.load import load

        loaded = load(instance, inputs, on_progress=on_progress, screen=partial(check_stops, loop))

        from ringstar_cli.config.settings import load_config
        from ringstar_cli.planning.loop import loop_nodes
        from ringstar_cli.problem.wording import kind_text
        from ringstar_cli.report.ring.summary import run_json, run_lines
        from ringstar_cli.tasks.task import single_task
        from ringstar_cli.workflows.measure import measure_lines, measured, reference_of
        from ringstar_cli.workflows.solve import solve_into

        nodes = None if loop is None else loop_nodes(loaded, loop)
        against = None if reference is None else reference_of(loaded, reference)
        settings = load_config(config or [], [loaded.name], own.solvers())
        chosen = settings.single_contender(algorithm)
        chosen.algorithm.check_workers(workers)
        task = single_task(loaded, chosen, settings, parameters.given(), budget, seed, clock)
        folder, run = solve_into(task, workers, nodes, title, out, overwrite, painter, on_progress)
        measures = measured(run.front, against) if against else {}
        if json:
            printed = jsonlib.dumps({"folder": str(folder), **run_json(run), **measures})
        else:
            lines = [*run_lines(run), *(measure_lines(measures) if measures else [])]
            printed = "\n".join([*lines, f"The run is in {folder}."])
    if json:
        print(printed)
    else:
        show(printed)
    if run.record["interrupted"]:
        say("Interrupted: the front so far is kept, and run.json says so.")
        raise typer.Exit(1)
    if not json:
        kind, page = kind_text(loaded), folder / "explore.html"
        show(f"To choose a {kind}, open {page} or run: ringstar pick {shell_word(folder)}")
