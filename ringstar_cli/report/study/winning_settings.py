"""What a tuning found: `winners.yaml`, and the ranks behind its overall winner."""

from typing import Any

import yaml

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.tuning import mean_ranks, winners
from ringstar_cli.config.layer import FORMAT_VERSION
from ringstar_cli.report.table import Cell, Number, Table

WINNERS = "winners.yaml"
_NO_OVERALL_WINNER = "No setting was tried on every instance, so there is no overall winner."


def winners_config(assessment: Assessment) -> str:
    """Each instance's winner, and the overall one for all other instances."""
    algorithm, ranks = assessment.samples[0].record["algorithm"], mean_ranks(assessment)
    config: dict[str, Any] = {"format_version": FORMAT_VERSION, "tuned_on": list(assessment.groups)}
    comments = [
        "Use: ringstar compare --config FILE",
        "instances: on each of these, the setting that was outperformed least often.",
    ]
    if ranks:
        settings = {run.label: run.setting for run in assessment.samples}
        config["algorithms"] = {algorithm: dict(settings[next(iter(ranks))])}
        comments.append("algorithms: for any other instance, the setting with the best mean rank.")
    else:
        comments.append(_NO_OVERALL_WINNER)
    config["instances"] = {
        name: {algorithm: dict(setting)} for name, setting in winners(assessment).items()
    }
    text = yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True)
    return "".join(f"# {comment}\n" for comment in comments) + text


def mean_ranks_table(assessment: Assessment) -> Table:
    """A row per setting that was tried on every instance, the overall winner first."""
    rows: list[list[Cell]] = [
        [label, Number(f"{rank:.2f}", rank)] for label, rank in mean_ranks(assessment).items()
    ]
    note = (
        "The ranks of the medians, averaged over the instances and both indicators. The first "
        f"setting is the one that {WINNERS} gives to other instances."
    )
    return Table("mean_ranks", "Overall ranking", [("Setting",), ("Mean rank",)], rows, note)
