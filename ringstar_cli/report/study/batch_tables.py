"""The tables of one assessment."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.friedman import rank_across_instances
from ringstar_cli.assessment.indicators import IGD_PLUS
from ringstar_cli.assessment.published import launch_counts, paper_instances, paper_outcomes
from ringstar_cli.assessment.samples import Sample
from ringstar_cli.assessment.significance import INDICATORS, LEVEL, times_outperformed
from ringstar_cli.report.table import Cell, Number, Table
from ringstar_cli.storage.judging import BEST
from ringstar_cli.version import __version__

INDICATOR_TITLES = {
    "hypervolume_difference": "hypervolume difference",
    "epsilon_additive": "additive epsilon",
}
ALL_INDICATOR_TITLES = INDICATOR_TITLES | {IGD_PLUS: "IGD+"}
_SUMMARY_HEADINGS = dict(
    zip(ALL_INDICATOR_TITLES, ("Hypervolume diff.", "Epsilon", "IGD+"), strict=True)
)
MARKS = {"better": "≻", "worse": "≺", "equal": "≡"}
MARKS_NOTE = "The row is significantly better (≻) or worse (≺) than the column, or neither (≡)"
_ROUNDS_TO_THE_LEVEL = 0.0495  # from here, three decimals would hide that it is under 5%


def p_cell(p_value: float) -> Number:
    """A p-value as the paper prints it."""
    if p_value >= LEVEL:
        return Number(">5%", p_value)
    if 0.001 <= p_value < _ROUNDS_TO_THE_LEVEL:
        return Number(f"{p_value:.3f}", p_value)
    return Number(f"{p_value:.3e}".replace("e-0", "e-"), p_value)


def small(value: float) -> Number:
    """An indicator's value."""
    return Number(f"{value:.2e}" if value else "0", float(value))


def reference_title(origin: str) -> str:
    """A reference from outside the batch, within a sentence."""
    if origin == BEST:
        return f"the best known front that comes with ringstar {__version__}"
    return f"the reference front in {Path(origin).name}"


def reference_note(assessment: Assessment) -> str:
    """What the indicators were measured against."""
    origin = assessment.reference_origin
    title = reference_title(origin) if origin else "the union of all fronts here"
    return f"Indicators measure the distance to {title}."


def summary_table(assessment: Assessment) -> Table:
    """Medians per instance and algorithm."""
    names = assessment.measured
    medians = assessment.indicators.groupby(["instance", "algorithm"])[names].median()
    rows: list[Sequence[Cell]] = []
    for instance, runs in assessment.groups.items():
        for label, group in runs.items():
            values = map(small, medians.loc[instance, label])
            counts = [_median_of(group, key) for key in ("front_size", "evaluations")]
            rows.append([instance, title_of(label), len(group), *values, *counts])
    headings = (
        *("Instance", "Algorithm", "Runs"),
        *(_SUMMARY_HEADINGS[name] for name in names),
        *("Points", "Evaluations"),
    )
    note = f"{reference_note(assessment)} Smaller is better."
    return Table("summary", "Medians over the runs", [(each,) for each in headings], rows, note, 2)


def _median_of(group: Sequence[Sample], key: str) -> Cell:
    if not all(key in run.record for run in group):
        return "-"
    median = float(np.median([run.record[key] for run in group]))
    return Number(f"{median:,.0f}", median)


def pairwise_table(assessment: Assessment, indicator: str) -> Table:
    """The layout of Tables 9 and 10."""
    labels, tests, parts = assessment.labels, assessment.tests, ("p-value", "T")
    rows = []
    for instance, runs in assessment.groups.items():
        for at, label in enumerate(labels):
            cells: list[Cell] = []
            for versus in labels[:-1]:
                if versus not in labels[:at] or label not in runs or versus not in runs:
                    cells += [""] * len(parts)
                    continue
                test = tests[instance, indicator, label, versus]
                back = tests[instance, indicator, versus, label]
                cells += [p_cell(min(test.p_value, back.p_value)), MARKS[test.outcome]]
            if any(cells):
                rows.append([instance, title_of(label), *cells])
    columns = [
        ("Instance",),
        ("Algorithm",),
        *((title_of(each), part) for each in labels[:-1] for part in parts),
    ]
    title = f"Mann-Whitney tests on the {INDICATOR_TITLES[indicator]}"
    note = f"{MARKS_NOTE}, one-sided at 5%."
    return Table(f"mann_whitney_{indicator}", title, columns, rows, note, 2)


def outperformed_table(assessment: Assessment, indicators: Sequence[str] = INDICATORS) -> Table:
    """The layout of Tables 3 to 7 and 11."""
    counts, headings = times_outperformed(assessment.pairs), _setting_headings(assessment)
    columns = list(dict.fromkeys(heading for row in headings.values() for heading in row))
    rows: list[list[Cell]] = [
        [
            instance,
            *(
                int(counts.get((instance, indicator, row[column]), 0)) if column in row else "-"
                for indicator in indicators
                for column in columns
            ),
        ]
        for instance, row in headings.items()
    ]
    first = assessment.samples[0]
    names, several = " and ".join(first.setting), len(indicators) > 1
    title = (
        f"Times each setting of {names} for {title_of(first.record['algorithm'])} is "
        "significantly outperformed"
    )
    titled = columns
    if several:
        titled = [(INDICATOR_TITLES[each], *column) for each in indicators for column in columns]
    note = "The number of other settings that are better by a one-sided Mann-Whitney test at 5%."
    if any(column[-1] in "SML" for column in columns):
        note += " S, M and L are each instance's small, medium and large value."
    suffix = "" if several else f" ({INDICATOR_TITLES[indicators[0]]})"
    return Table("outperformed", title + suffix, [("Instance",), *titled], rows, note)


def _setting_headings(assessment: Assessment) -> dict[str, dict[tuple[str, ...], str]]:
    """Per instance, each setting's column. Three values that vary by instance become S, M, L."""
    settings = {
        name: {label: group[0].setting for label, group in runs.items()}
        for name, runs in assessment.groups.items()
    }

    def tried(instance: str, key: str) -> list[Any]:
        values = {setting[key] for setting in settings[instance].values()}
        words = {each for each in values if isinstance(each, str)}
        return [*sorted(values - words, key=lambda number: number or 0), *sorted(words)]

    def heading(instance: str, key: str, value: Any, is_last: bool) -> str:
        everywhere = {tuple(tried(name, key)) for name in settings}
        if len(everywhere) > 1 and all(len(values) == 3 for values in everywhere):
            return "SML"[tried(instance, key).index(value)]
        text = f"{value * 100:g}%" if key == "noise" and isinstance(value, float) else str(value)
        return text if is_last else f"{key} {text}"

    return {
        instance: {
            tuple(
                heading(instance, key, value, key == [*setting][-1])
                for key, value in setting.items()
            ): label
            for label, setting in row.items()
        }
        for instance, row in settings.items()
    }


def launches_table(assessment: Assessment) -> Table:
    """The layout of Table 14."""
    counts = launch_counts(assessment)
    labels = list(dict.fromkeys(label for row in counts.values() for label in row))
    means = {
        name: {label: float(np.mean(each)) for label, each in row.items()}
        for name, row in counts.items()
    }
    rows: list[list[Cell]] = [
        [
            name,
            *(Number(f"{row[label]:.2f}", row[label]) if label in row else "-" for label in labels),
        ]
        for name, row in means.items()
    ]
    columns = [("Instance",), *((title_of(label),) for label in labels)]
    note = ""
    if papers := set(paper_instances(assessment)):
        hybrids = [label for label in labels if label in ("pcs", "acs")]
        columns += [(f"{title_of(label)} in the paper",) for label in hybrids]
        for name, row in zip(means, rows, strict=True):
            printed = paper_outcomes()["table14"][name] if name in papers else {}
            row += [printed.get(label, "-") for label in hybrids]
        note = "The published scale is fitted to the paper's counts, so they are not scored."
    return Table("launches", "Mean number of IBMOLS launches in a run", columns, rows, note)


def friedman_table(assessment: Assessment) -> Table:
    """Mean ranks across instances; without rows where there is nothing to rank."""
    rows: list[list[Cell]] = []
    notes = ["Rank 1 has the best median on an instance."]
    for indicator, title in INDICATOR_TITLES.items():
        if ranking := rank_across_instances(assessment.indicators, indicator):
            rows += [
                [title, title_of(label), Number(f"{rank:.2f}", rank)]
                for label, rank in ranking.mean_ranks.items()
            ]
            notes.append(
                f"For the {title}, Friedman's p is {ranking.p_value:.3g} over {ranking.instances} "
                f"instances and Nemenyi's critical difference is {ranking.critical_difference:.2f}."
            )
    columns = [("Indicator",), ("Algorithm",), ("Mean rank",)]
    return Table("friedman", "Ranking across instances", columns, rows, " ".join(notes), 2)


def challenger_table(assessment: Assessment, challenger: str) -> Table:
    """One algorithm against the best of the others by median, per instance and indicator."""
    rows = []
    for instance, runs in assessment.groups.items():
        if challenger not in runs or len(runs) < 2:
            continue
        row: list[Cell] = [instance]
        for indicator in INDICATORS:
            medians = assessment.medians(instance)[indicator]
            rival = medians.drop(challenger).idxmin()
            test = assessment.tests[instance, indicator, challenger, rival]
            p_value = p_cell(min(test.p_value, 1 - test.p_value))
            row += [
                small(medians[challenger]),
                title_of(rival),
                small(medians[rival]),
                p_value,
                MARKS[test.outcome],
            ]
        rows.append(row)
    name = title_of(challenger)
    parts = (name, "best other", "its median", "p-value", "T")
    columns = [
        ("Instance",),
        *((title, part) for title in INDICATOR_TITLES.values() for part in parts),
    ]
    note = f"Medians. {name} is better (≻) or worse (≺) by a one-sided test at 5%, or neither (≡)."
    return Table(
        challenger, f"{name} against the best of the other algorithms", columns, rows, note
    )
