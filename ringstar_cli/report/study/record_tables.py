"""Showing the runs that passed their reference."""

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.frames import records_frame
from ringstar_cli.errors import plural
from ringstar_cli.report.table import Cell, Number, Table, frame_csv
from ringstar_cli.report.text import cost_text

RECORDS = "records.csv"


def records_csv(assessment: Assessment) -> str:
    """A row per run with a record, and the ring that is farthest ahead."""
    frame = records_frame(assessment)
    return frame_csv(frame.assign(ring=[" ".join(map(str, ring or [])) for ring in frame["ring"]]))


def records_table(assessment: Assessment) -> Table:
    """A row per instance and algorithm, for its run with the most points beyond the reference."""
    rows: list[list[Cell]] = []
    for instance, runs in assessment.groups.items():
        for label, group in runs.items():
            found = {run.seed: assessment.records.get((instance, label, run.seed)) for run in group}
            if records := {seed: record for seed, record in found.items() if record}:
                seed = max(records, key=lambda seed: records[seed].points_beyond)
                best = records[seed]
                costs = [Number(cost_text(it), it) for it in (best.ring_cost, best.assignment_cost)]
                share = f"{len(records)} of {len(group)}"
                rows.append([instance, title_of(label), share, seed, best.points_beyond, *costs])
    columns = [
        *(("Instance",), ("Algorithm",), ("Runs",)),
        *(("The run with most", part) for part in ("seed", "points")),
        *(("Its point farthest ahead", part) for part in ("ring cost", "assignment cost")),
    ]
    note = f"A record is a point that no reference point matches or beats. {RECORDS} has the rings."
    if imported := sum(record.ring is None for record in assessment.records.values()):
        note += (
            f" For {plural(imported, 'imported front')} there is no ring, so nothing is checked."
        )
    return Table("records", "New records", columns, rows, note, text_columns=2)
