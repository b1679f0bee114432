"""Which verdicts depend on the scale."""

from dataclasses import replace
from pathlib import Path

from publishing.digest import digest_paths, load_digests
from publishing.folders import study_of
from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.scorecard import ERROR_TABLE, PAIR_TABLES
from ringstar_cli.errors import InputError
from ringstar_cli.report.study.claims import claims_by_budget_table
from ringstar_cli.report.study.paper import Study
from ringstar_cli.report.table import Table, save_table


def compare_scales(source: Path, folder: Path) -> None:
    """Set the study published in `folder` against that in `source`, on the instances of both."""
    paths = [digest_paths(each) for each in (source, folder)]
    shared = [name for name in paths[0] if name in paths[1]]
    if not shared:
        return
    loaded = [load_digests([each[name] for name in shared]) for each in paths]
    studies = [
        study_of({name: runs for name, runs in each.items() if name in PAIR_TABLES})
        for each in loaded
    ]
    if studies[0].distances != studies[1].distances:
        raise InputError(f"{source} and {folder} were made on different distances.")
    for table in _tables(studies[0], studies[1], f"On {', '.join(shared)}."):
        save_table(table, folder / "tables")


def _tables(short: Study, long: Study, note: str) -> list[Table]:
    claims = {str(each.planner.rung): each.claims() for each in (short, long)}
    before = {score[:3]: score for score in short.scores() if score.table != ERROR_TABLE}
    changed = [
        [
            *(f"Table {score.table}", score.instance, " against ".join(map(title_of, score.cell))),
            *(score.paper, old.ours, score.ours),
        ]
        for score in long.scores()
        if (old := before.get(score[:3])) and old.ours != score.ours
    ]
    columns = [(each,) for each in ("Table", "Instance", "Cell", "Paper", *claims)]
    title = f"The {len(changed)} of {len(before)} outcomes that change with the scale"
    return [
        replace(claims_by_budget_table(claims, note), name="scale_claims"),
        Table("scale_outcomes", title, columns, changed, note, text_columns=len(columns)),
    ]
