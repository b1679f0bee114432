"""Tables of effect sizes, with a row per instance and pair."""

import math
from itertools import combinations

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.effects import CONFIDENCE, RESAMPLES
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.report.study.batch_tables import INDICATOR_TITLES, MARKS, p_cell
from ringstar_cli.report.table import Cell, Number, Table

_COLUMNS = (
    *(("Instance",), ("First",), ("Second",), ("p-value",), ("Holm",), ("T",)),
    *((size, part) for size in ("A", "Ratio of medians") for part in ("value", "from", "to")),
)
_NOTE = (
    "The first is significantly better (≻) or worse (≺) than the second, or neither (≡), after "
    "Holm's correction over an instance's ordered pairs. A is Vargha and Delaney's chance that a "
    "run of the first beats one of the second. The ratio is the first's median over the second's. "
    f"The intervals are {CONFIDENCE:.0%} percentile intervals from {RESAMPLES:,} seeded resamples."
)


def effect_tables(assessment: Assessment) -> list[Table]:
    """One for each of the paper's indicators. An algorithm in focus comes first in its pairs."""
    if assessment.is_tuning:
        return []
    return [_effect_table(assessment, indicator) for indicator in INDICATORS]


def _effect_table(assessment: Assessment, indicator: str) -> Table:
    sizes = assessment.effects.set_index(["instance", "indicator", "algorithm", "versus"])
    rows: list[list[Cell]] = []
    for instance, runs in assessment.groups.items():
        labels = sorted(runs, key=lambda label: label != assessment.focus)
        for first, second in combinations(labels, 2):
            test = assessment.tests[instance, indicator, first, second]
            back = assessment.tests[instance, indicator, second, first]
            size = sizes.loc[instance, indicator, first, second]
            rows.append(
                [
                    *(instance, title_of(first), title_of(second)),
                    p_cell(min(test.p_value, back.p_value)),
                    p_cell(min(test.p_holm, back.p_holm)),
                    MARKS[test.outcome_holm],
                    *(_cell(each, ".2f") for each in size[["a12", "a12_low", "a12_high"]]),
                    *(_cell(each, ".3g") for each in size[["ratio", "ratio_low", "ratio_high"]]),
                ]
            )
    title = f"Effect sizes for the {INDICATOR_TITLES[indicator]}, with Holm's correction"
    return Table(f"holm_{indicator}", title, _COLUMNS, rows, _NOTE, text_columns=3)


def _cell(value: float, form: str) -> Cell:
    if math.isnan(value):
        return "-"
    text = f"{value:,.0f}" if 1000 <= value < 1e7 else format(value, form)
    return Number(text, value)
