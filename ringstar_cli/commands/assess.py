"""`ringstar assess`."""

import json as jsonlib

from ringstar_cli.commands.batch_summary import print_assessment
from ringstar_cli.commands.messages import say, shell_word
from ringstar_cli.commands.options import FocusOption, JsonOption, OverwriteOption, ReferenceOption
from ringstar_cli.commands.source_flags import OutOption, SourceFlags


def assess(
    sources: SourceFlags,
    reference: ReferenceOption = None,
    focus: FocusOption = None,
    out: OutOption = None,
    overwrite: OverwriteOption = False,
    json: JsonOption = False,
) -> None:
    """Compute indicators and Mann-Whitney tests for stored fronts.

    The fronts may be ringstar's or other people's.

    Examples:
      # A batch, against the best known fronts
      ringstar assess runs/duel --reference best
      # The same batch together with fronts from another program
      ringstar assess runs/duel theirs=fronts.txt --out runs/both
    """
    from ringstar_cli.commands.progress import shown_progress
    from ringstar_cli.storage.judging import Judging
    from ringstar_cli.workflows.assess import publish

    judging = Judging(reference, focus)
    with shown_progress() as on_progress:
        assessment, folder = publish(
            sources.given(), judging, out, overwrite, tables=True, on_progress=on_progress
        )
    if json:
        frames = {"indicators": assessment.indicators, "pairwise": assessment.pairs}
        rows = {name: frame.to_dict("records") for name, frame in frames.items()}
        print(jsonlib.dumps({"folder": str(folder), **rows}))
    else:
        print_assessment(assessment)
    say(f"\nResults are in {folder}. For figures and a page: ringstar plot {shell_word(folder)}")
