"""The tables of a ladder."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.claims import pair_title
from ringstar_cli.assessment.ladder import Ladder
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.assessment.slowdown import Race
from ringstar_cli.report.study.batch_tables import INDICATOR_TITLES, MARKS, reference_title, small
from ringstar_cli.report.study.claims import VERDICT_TERMS, verdict_mark
from ringstar_cli.report.study.focus_tables import focus_tables
from ringstar_cli.report.study.record_tables import records_table
from ringstar_cli.report.table import Cell, Mark, Table, csv_text

_SHORT_TITLES = dict(zip(INDICATORS, ("HV", "eps"), strict=True))
_TONES = {"better": "good", "equal": "", "worse": "bad"}


def mark_of(test: Any) -> str:
    """A test's outcome, in brackets if Holm's correction undoes it."""
    mark = MARKS[test.outcome]
    return mark if test.outcome_holm == test.outcome else f"({mark})"


def ladder_tables(ladder: Ladder) -> list[Table]:
    """All of them that have a row."""
    tables = [medians_table(ladder), grid_table(ladder), slowdown_table(ladder.races)]
    for rung, runs in ladder.rungs.items():
        tables += [
            replace(table, name=f"{table.name}_{rung.name}", title=f"{table.title}, at {rung}")
            for table in (records_table(runs), *focus_tables(runs)[:1])
        ]
    return [replace(table, warnings=ladder.warnings) for table in tables if table.rows]


def common_reference(ladder: Ladder) -> str:
    """What the runs of all budgets are measured against."""
    origin = next(iter(ladder.rungs.values())).reference_origin
    return reference_title(origin) if origin else "the union of an instance's fronts at all budgets"


def medians_table(ladder: Ladder) -> Table:
    """A row per instance and algorithm, and for each indicator a column per budget."""
    keys = ["instance", "algorithm", "budget"]
    medians = ladder.on_one_reference.groupby(keys)[list(INDICATORS)].median().to_dict("index")
    rows: list[list[Cell]] = []
    for instance in ladder.instances:
        for label in ladder.labels:
            found = [medians.get((instance, label, rung.value)) for rung in ladder.rungs]
            cells = [small(each[name]) if each else "-" for name in INDICATORS for each in found]
            if any(found):
                rows.append([instance, title_of(label), *cells])
    columns = [
        *(("Instance",), ("Algorithm",)),
        *((title, str(rung)) for title in INDICATOR_TITLES.values() for rung in ladder.rungs),
    ]
    note = f"The distance to {common_reference(ladder)}; smaller is better."
    return Table("medians", "Medians at each budget", columns, rows, note, text_columns=2)


def grid_table(ladder: Ladder) -> Table:
    """A row per instance and pair, and for each budget a column per indicator."""
    rows: list[list[Cell]] = []
    for instance in ladder.instances:
        for pair in combinations(ladder.labels, 2):
            tests = [
                runs.tests.get((instance, indicator, *pair))
                for runs in ladder.rungs.values()
                for indicator in INDICATORS
            ]
            if any(tests):
                cells = [Mark(mark_of(it), _TONES[it.outcome]) if it else "-" for it in tests]
                rows.append([instance, pair_title(*pair), *cells])
    columns = [
        *(("Instance",), ("Pair",)),
        *((str(rung), title) for rung in ladder.rungs for title in _SHORT_TITLES.values()),
    ]
    note = (
        "The first of the pair is significantly better (≻) or worse (≺) than the second, or "
        "neither (≡), by the hypervolume difference (HV) and the additive epsilon (eps). The tests "
        "are each budget's own, one-sided at 5%; Holm's correction undoes those in brackets."
    )
    return Table("who_beats_whom", "Who beats whom at each budget", columns, rows, note, 2)


def slowdown_table(races: Sequence[Race]) -> Table:
    """A row per pair and budget, with where its verdict turns as either algorithm is slowed."""
    rows: list[list[Cell]] = []
    at_equal_speed = [race for race in races if race.slowed is None]
    for pair in dict.fromkeys(race.pair for race in at_equal_speed):
        for fair in (race for race in at_equal_speed if race.pair == pair):
            own = [race for race in races if (race.pair, race.rung) == (pair, fair.rung)]
            turns = [_turns(fair, [race for race in own if race.slowed == name]) for name in pair]
            claim = " beats ".join(map(title_of, pair))
            rows.append([claim, str(fair.rung), verdict_mark(fair.verdict), *turns])
    headings = "Claim", "Budget", "At equal speed", "The first slowed", "The second slowed"
    note = (
        "An algorithm that is ×4 slower is represented by its runs at a quarter of the budget. "
        "Verdicts follow the rule for the paper's claims, over all instances of a budget. They are "
        "on one reference for all budgets, so at equal speed they may differ from a budget's own. "
        "A verdict turns somewhere between two factors; slowdown.csv has the counts."
    )
    title = "How much slower an algorithm could be before a verdict turns"
    columns = [(each,) for each in headings]
    return Table("slowdown", title, columns, rows, note, len(headings), terms=VERDICT_TERMS)


def _turns(fair: Race, slowed: Sequence[Race]) -> str:
    """Such as `unchanged to ×4, not reproduced at ×16`. The factors rise."""
    unchanged, turns, verdict = "", [], fair.verdict
    for race in slowed:
        if race.verdict != verdict:
            verdict = race.verdict
            turns.append(f"{verdict} at ×{race.factor:g}")
        elif not turns:
            unchanged = f"unchanged to ×{race.factor:g}"
    return ", ".join(filter(None, [unchanged, *turns])) or "-"


def slowdown_csv(races: Sequence[Race]) -> str:
    """A row per race."""
    stances = "for", "open", "against"
    headings = "budget", "algorithm", "versus", "slowed", "factor", "verdict"
    rows = [
        [
            *(race.rung.value, *race.pair, race.slowed or "", race.factor, race.verdict),
            *(*race.counts, *race.corrected_counts),
        ]
        for race in races
    ]
    return csv_text([*headings, *stances, *(f"{each}_holm" for each in stances)], rows)
