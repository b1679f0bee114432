"""Table 15 and the replication scorecard, as tables."""

from collections import Counter
from collections.abc import Sequence

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.published import MEASURES, ErrorTable
from ringstar_cli.assessment.scorecard import VERDICTS, Score
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from ringstar_cli.report.table import Cell, Mark, Number, Table

TONES = dict(zip(VERDICTS, ("good", "open", "bad"), strict=True))
_SIGNS = dict(zip(VERDICTS, "✓?✗", strict=True))
_RULES = (
    "Tables 9, 10, 12 and 13: the same outcome agrees, opposite outcomes disagree, and a "
    "significant difference against none is undecided; a mark that the paper prints with p ≥ 0.05 "
    "counts as none. Table 15, scored on unrounded distances only: an error no larger than the "
    "paper's agrees; cells that the paper measured against time-limited values are undecided. "
    "Table 14 is not scored, since the published scale is fitted to it."
)


def measure_title(measure: str) -> str:
    """A measure of Table 15, for people."""
    return measure.replace("alpha_", "α = ")


def errors_table(errors: ErrorTable) -> Table:
    """Table 15."""
    rows = []
    for name, found in errors.items():
        row: list[Cell] = [name]
        for measure in MEASURES:
            if pair := found.get(measure):
                row += [Number(f"{error:z.2f}%", error) for error in pair]
            else:
                row += ["no full tour" if measure in found else "-"] * 2
        rows.append(row)
    columns = [
        (measure_title(measure).replace("tour", "Optimal tour"), way)
        for measure in MEASURES
        for way in ("as the paper", "like for like")
    ]
    note = (
        "Percent above the optimal tour, and above the best known α × ring + (10 - α) × "
        "assignment, for the best ring of all runs. Those values are for TSPLIB's rounded "
        "distances. As the paper did, the first column measures the ring unrounded; like for "
        "like, the second measures the same ring with rounding."
    )
    return Table("table15", "Table 15: Error ratios", [("Instance",), *columns], rows, note)


def _cell_title(score: Score) -> str:
    return " against ".join(title_of(measure_title(part)) for part in score.cell)


def scorecard_grid(scores: Sequence[Score]) -> Table:
    """All cells at a glance, for a page: a column per instance."""
    instances = [name for name in INSTANCE_SIZES if any(each.instance == name for each in scores)]
    rows: dict[tuple[str, str], list[Cell]] = {}
    for score in sorted(scores, key=lambda score: score.table):
        row = rows.setdefault((f"Table {score.table}", _cell_title(score)), [""] * len(instances))
        detail = f"{score.instance}: {score.paper} in the paper, {score.ours} here"
        row[instances.index(score.instance)] = Mark(
            _SIGNS[score.verdict], TONES[score.verdict], detail
        )
    counts = Counter(score.verdict for score in scores)
    title = f"Of {len(scores)} cells: " + ", ".join(
        f"{_SIGNS[each]} {counts[each]} {each.removesuffix('s')}" for each in VERDICTS
    )
    columns = [("Table",), ("Cell",), *((name,) for name in instances)]
    note = f"Tables 9 and 12 are by hypervolume, 10 and 13 by epsilon. {_RULES}"
    return Table("grid", title, columns, [[*key, *row] for key, row in rows.items()], note, 2)


def scorecard_tables(scores: Sequence[Score]) -> list[Table]:
    """The totals and then every cell; nothing if no cell can be compared."""
    if not scores:
        return []
    counts = Counter((score.table, score.verdict) for score in scores)
    tables = sorted({score.table for score in scores})
    totals: list[list[Cell]] = [
        [f"Table {table}", *(counts[table, each] for each in VERDICTS)] for table in tables
    ]
    totals.append(["Total", *(sum(counts[table, each] for table in tables) for each in VERDICTS)])
    cells: list[list[Cell]] = [
        [
            f"Table {score.table}",
            score.instance,
            _cell_title(score),
            score.paper,
            score.ours,
            Mark(score.verdict, TONES[score.verdict]),
        ]
        for score in sorted(scores, key=lambda score: score.table)
    ]
    headings = [(each,) for each in ("Table", "Instance", "Cell", "Paper", "Here", "Verdict")]
    return [
        Table(
            "scorecard_totals",
            "Replication scorecard: totals",
            [("Table",), *((each,) for each in VERDICTS)],
            totals,
            _RULES,
        ),
        Table("scorecard", "Replication scorecard: cell by cell", headings, cells, text_columns=6),
    ]
