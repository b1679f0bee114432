"""`ringstar tune`."""

from dataclasses import replace
from typing import Annotated

from typer import Argument, Option

from ringstar_cli.commands.batch_flags import BatchFlags
from ringstar_cli.commands.batch_summary import print_outcome
from ringstar_cli.commands.input_flags import InstancesOption, load_all
from ringstar_cli.commands.options import ReferenceOption, assignments, listed
from ringstar_cli.commands.solver_flags import SolverFlags
from ringstar_cli.inputs.options import ReadOptions


def tune(
    algorithm: Annotated[
        str,
        Argument(
            help="ibmols, ibea, nsga2, seea or acs, which the paper tuned. Any other needs --grid."
        ),
    ],
    *,
    instances: InstancesOption,
    grid: Annotated[
        list[str] | None,
        Option(
            metavar="NAME=A,B",
            help="A parameter and the values to try, instead of the paper's; may be repeated.",
        ),
    ] = None,
    reference: ReferenceOption = None,
    own: SolverFlags,
    flags: BatchFlags,
    inputs: ReadOptions,
) -> None:
    """Compare an algorithm's settings; write the winners as a config.

    Examples:
      # The settings that the paper tried, at a hundredth of its budget
      ringstar tune ibea --instances eil51 --time-scale 0.01
      # Settings of your choice
      ringstar tune seea --instances eil51 --grid population=10,100 --time 1s
    """
    from ringstar_cli.commands.batch_watch import BatchWatch

    values = {
        name: listed(text, f"--grid {name}") for name, text in assignments(grid, "--grid").items()
    }
    with BatchWatch(flags) as watch:
        inputs = replace(inputs, distances=flags.distances(inputs.distances))
        loaded = load_all(instances, inputs)

        from ringstar_cli.storage.judging import Judging
        from ringstar_cli.workflows import batch

        solvers, judging = own.solvers(), Judging(reference)
        outcome = batch.tune(
            loaded, algorithm, values, solvers, flags, judging, watch.on_progress, watch.on_preview
        )
    print_outcome(outcome, flags, is_tuning=True)
