"""The table for a paper: one algorithm against its rivals, with a row per instance."""

from collections import Counter

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.focus import Duel, Duels, duels
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.errors import plural
from ringstar_cli.report.study.batch_tables import ALL_INDICATOR_TITLES, MARKS, reference_note
from ringstar_cli.report.table import Cell, Number, Spread, Table

_TALLY = "Wins/ties/losses"
_HEADING_WIDTH = 12  # characters; about as wide as a cell
_OUTCOMES = "better", "equal", "worse"
_RIVAL_PARTS = "median", "IQR", "p-value", "Holm", "outcome"


def focus_tables(assessment: Assessment) -> list[Table]:
    """One for each indicator, the hypervolume difference first; none without a focus."""
    if assessment.focus is None:
        return []
    return [_focus_table(assessment, assessment.focus, each) for each in assessment.measured]


def _focus_table(assessment: Assessment, focus: str, indicator: str) -> Table:
    rivals = [label for label in assessment.labels if label != focus]
    found = duels(assessment.indicators, indicator, focus)
    rows: list[list[Cell]] = []
    full_rows: list[list[Cell]] = []
    for instance, runs in assessment.indicators.groupby("instance", sort=False):
        values = runs.groupby("algorithm")[indicator]
        medians, spreads = values.median(), values.quantile(0.75) - values.quantile(0.25)
        row: list[Cell] = [instance]
        full_row: list[Cell] = [instance]
        for label in (focus, *rivals):
            if label not in medians:
                row.append("-")
                full_row += [""] * (2 if label == focus else len(_RIVAL_PARTS))
                continue
            test = found.tests.get((instance, label))
            median, spread = _brief(medians[label]), _brief(spreads[label])
            mark = MARKS[test.outcome] if test else ""
            row.append(Spread(median.text, spread.text, mark, medians[label] == medians.min()))
            full_row += [median, spread, *([] if label == focus else _test_cells(test))]
        rows.append(row)
        full_rows.append(full_row)
    tallies = [_tally(found, rival) for rival in rivals]
    rows.append([_TALLY, "", *tallies])
    blanks = [""] * (len(_RIVAL_PARTS) - 1)
    full_rows.append([_TALLY, "", "", *(cell for each in tallies for cell in (*blanks, each))])
    name = "focus" if indicator == INDICATORS[0] else f"focus_{indicator}"
    title = f"{title_of(focus)} against its rivals, by the {ALL_INDICATOR_TITLES[indicator]}"
    full_columns = [
        ("Instance",),
        *((title_of(focus), part) for part in _RIVAL_PARTS[:2]),
        *((title_of(rival), part) for rival in rivals for part in _RIVAL_PARTS),
    ]
    return Table(
        name,
        title,
        [("Instance",), *((title_of(label),) for label in (focus, *rivals))],
        rows,
        _note(assessment, focus, found),
        heading_width=_HEADING_WIDTH,
        has_total=True,
        in_full=Table(name, title, full_columns, full_rows),
    )


def _brief(value: float) -> Number:
    text = f"{value:.2e}".replace("e-0", "e-").replace("e+00", "")
    return Number(text if value else "0", float(value))


def _test_cells(test: Duel | None) -> list[Cell]:
    if test is None:
        return ["", "", ""]
    return [Number("", test.p_value), Number("", test.p_holm), test.outcome]


def _tally(found: Duels, rival: str) -> str:
    counts = Counter(test.outcome for (_, other), test in found.tests.items() if other == rival)
    return "/".join(str(counts[outcome]) for outcome in _OUTCOMES)


def _note(assessment: Assessment, focus: str, found: Duels) -> str:
    counts = sorted({len(runs) for each in assessment.groups.values() for runs in each.values()})
    runs = plural(counts[0], "run") if len(counts) == 1 else f"{counts[0]} to {counts[-1]} runs"
    note = (
        f"The median and (interquartile range) of {runs}; smaller is better, and each row's best "
        f"median is in bold. {title_of(focus)} is significantly better (≻) or worse (≺) than the "
        "marked rival, or neither (≡), by two-sided Mann-Whitney tests at 5% with Holm's "
        f"correction over the {plural(len(found.tests), 'test')} of this table. "
        f"{reference_note(assessment)}"
    )
    if found.tests and not found.can_be_significant:
        note += " These runs are too few for even fully separated samples to be significant."
    return note
