"""`ringstar compare`."""

from dataclasses import replace

from ringstar_cli.commands.batch_flags import BatchFlags
from ringstar_cli.commands.batch_summary import print_outcome
from ringstar_cli.commands.input_flags import InstancesOption, load_all
from ringstar_cli.commands.lineup_flags import LineupFlags
from ringstar_cli.commands.options import FocusOption, ReferenceOption
from ringstar_cli.inputs.options import ReadOptions


def compare(
    *,
    instances: InstancesOption,
    contenders: LineupFlags,
    reference: ReferenceOption = None,
    focus: FocusOption = None,
    flags: BatchFlags,
    inputs: ReadOptions,
) -> None:
    r"""Run algorithms with many seeds; test and plot the differences.

    The same command again makes only the runs that are missing.

    Examples:
      # Two algorithms, five runs each
      ringstar compare --instances eil51 --algorithms pils,acs --runs 5 --time 1s
      # How long would the paper's six take at a hundredth of its budgets?
      ringstar compare --instances kroA100,pr264 --time-scale 0.01 --dry-run
      # Your own solver against SEEA
      ringstar compare --instances eil51 --solver mine=mine.py:search \
          --algorithms mine,seea --time 1s
    """
    from ringstar_cli.commands.batch_watch import BatchWatch

    with BatchWatch(flags) as watch:
        inputs = replace(inputs, distances=flags.distances(inputs.distances))
        lineup, loaded = contenders.lineup(), load_all(instances, inputs)

        from ringstar_cli.storage.judging import Judging
        from ringstar_cli.workflows import batch

        judging = Judging(reference, focus)
        outcome = batch.compare(loaded, lineup, flags, judging, watch.on_progress, watch.on_preview)
    print_outcome(outcome, flags)
