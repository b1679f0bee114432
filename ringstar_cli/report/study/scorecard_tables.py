"""Table 15 and the replication scorecard, as tables."""

from collections import Counter
from collections.abc import Sequence

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.published import MEASURES, ErrorTable
from ringstar_cli.assessment.scorecard import AGREES, DISAGREES, UNDECIDED, VERDICTS, Score
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from ringstar_cli.report.table import Cell, Mark, Number, Table

_TERMS = (
    Mark(AGREES, "good", "the same outcome as the paper's; in Table 15, an error no larger"),
    Mark(
        UNDECIDED,
        "open",
        "one of the two studies finds a significant difference and the other none, which neither "
        "confirms nor refutes; in Table 15, the paper measured against a time-limited value",
    ),
    Mark(DISAGREES, "bad", "significant differences in opposite ways; in Table 15, a larger error"),
)
TONES = {term.text: term.tone for term in _TERMS}
_SIGNS = dict(zip(VERDICTS, "✓?✗", strict=True))
_RULES = (
    "A mark that the paper prints with p ≥ 0.05 counts as no difference. Table 15 is scored on "
    "unrounded distances only. Table 14 is not scored, since the published scale is fitted to it."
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
    terms = [term._replace(text=f"{_SIGNS[term.text]} {term.text}") for term in _TERMS]
    cells: list[list[Cell]] = [[*key, *row] for key, row in rows.items()]
    return Table("grid", title, columns, cells, note, 2, terms=terms)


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
            terms=_TERMS,
        ),
        Table(
            "scorecard",
            "Replication scorecard: cell by cell",
            headings,
            cells,
            text_columns=6,
            terms=_TERMS,
        ),
    ]
