"""The table for a paper, effect sizes, and the warnings and legends that go with them."""

import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from matplotlib.figure import Figure
from scipy.stats import bootstrap, mannwhitneyu

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.effects import effects
from ringstar_cli.assessment.fairness import fairness_warnings
from ringstar_cli.assessment.samples import Sample
from ringstar_cli.config.settings import load_config
from ringstar_cli.report.caveats import condensed
from ringstar_cli.report.study.focus_tables import focus_tables
from ringstar_cli.report.study.publish import write_tables
from ringstar_cli.report.study.winning_settings import winners_config
from ringstar_cli.report.style import legend_below
from ringstar_cli.report.table import latex

HYPERVOLUME = "hypervolume_difference"
MINE = "my_50%"
LEVELS = {"a": {"seea": 9, MINE: 1, "ibea": 1.1}, "b": {"seea": 9, MINE: 5, "ibea": 1}}


def assessment_of(levels, runs=12, setting=lambda _: {}, warnings=(), focus=None):
    rng, rows, samples = np.random.default_rng(0), [], []
    for instance, by_label in levels.items():
        for label, level in by_label.items():
            for seed, value in enumerate(level * rng.uniform(0.5e-3, 1.5e-3, runs), 1):
                rows.append((instance, label, seed, value, value))
                record = {"algorithm": "seea"} if setting(label) else {}
                samples.append(Sample(instance, label, seed, list, record, setting(label)))
    columns = "instance", "algorithm", "seed", HYPERVOLUME, "epsilon_additive"
    return Assessment(samples, pd.DataFrame(rows, columns=columns), {}, [*warnings], focus=focus)


@pytest.fixture
def written():
    assessment = assessment_of(LEVELS, warnings=["a: 100% unfair."], focus=MINE)
    write_tables(assessment, Path())
    return assessment.indicators.set_index(["instance", "algorithm"]).sort_index()[HYPERVOLUME]


def test_the_marks_are_corrected_over_the_tests_of_the_table(written):
    table = pd.read_csv("tables/focus.csv", index_col=0)
    cells = {(name, rival): rival.upper() for name in LEVELS for rival in ("seea", "ibea")}
    raw = {
        (name, rival): mannwhitneyu(
            written[name, MINE], written[name, rival], method="asymptotic", use_continuity=False
        ).pvalue
        for name, rival in cells
    }
    corrected = 0
    for rank, (name, rival) in enumerate(sorted(raw, key=raw.get)):
        corrected = min(max(corrected, raw[name, rival] * (len(raw) - rank)), 1)
        row = table.loc[name].filter(like=cells[name, rival]).tolist()
        low, median, high = np.quantile(written[name, rival], [0.25, 0.5, 0.75])
        assert row[:4] == pytest.approx([median, high - low, raw[name, rival], corrected])
    assert table.iloc[-1].filter(like="outcome").tolist() == ["2/0/0", "0/1/1"]


def test_each_rows_best_median_is_bold(written):
    rows = [line.split("|") for line in Path("tables/focus.md").read_text().splitlines()[4:6]]
    headings = MINE, "seea", "ibea"
    for name, row in zip(LEVELS, rows, strict=True):
        bold = [label for label, cell in zip(headings, row[2:5], strict=True) if "**" in cell]
        assert bold == [written[name].groupby(level=0).median().idxmin()]


def test_too_few_runs_for_any_verdict_are_owned_up_to():
    notes = [focus_tables(assessment_of(LEVELS, runs, focus=MINE))[0].note for runs in (3, 12)]
    assert ["too few" in note for note in notes] == [True, False]


def test_every_table_carries_the_warnings(written):
    tables = [*Path("tables").glob("*.tex"), *Path("tables").glob("*.md")]
    assert len(tables) > 10
    assert all("unfair." in path.read_text() for path in [*tables, Path("warnings.txt")])


def test_the_table_compiles_to_one_page_without_overflowing(program):
    levels = {f"i{row}": {MINE: 1} | {f"rival{at}": at + 1 for at in range(7)} for row in range(15)}
    [table, _] = focus_tables(assessment_of(levels, runs=5, focus=MINE))
    preamble = r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
    Path("paper.tex").write_text(f"{preamble}\n{latex(table)}\\end{{document}}")
    subprocess.run([program("pdflatex"), "-interaction=batchmode", "paper.tex"], check=True)
    log = Path("paper.log").read_text(errors="replace")
    assert "(1 page," in log
    assert "Overfull" not in log and "too large" not in log


def test_warnings_that_differ_only_in_numbers_are_told_once():
    warnings = ["a: 3 runs failed.", "b: unfair.", "c: 1,000 runs failed."]
    assert condensed(warnings) == ["a: 3 runs failed. Likewise: c.", "b: unfair."]


def test_an_outside_solvers_processor_time_is_named_under_evaluations():
    run = {"budget": {"seconds": None, "evaluations": 9}, "setup_seconds": 0, "elapsed_seconds": 54}
    records = [
        run | {"algorithm": "mine", "solver": "digest", "cpu_seconds": 54},
        run | {"algorithm": "pils", "cpu_seconds": 2},
    ]
    warnings = fairness_warnings([Sample("a", it["algorithm"], 1, list, it) for it in records])
    assert "mine was 27.0 times that of pils" in warnings[0]


def test_the_intervals_agree_with_scipys_bootstrap():
    indicators = assessment_of({"a": {"one": 1, "other": 1.2}}, runs=30).indicators
    row = effects(indicators, [HYPERVOLUME]).iloc[0]
    ours, theirs = indicators[HYPERVOLUME].to_numpy().reshape(2, -1)
    statistics = {
        "a12": lambda x, y, axis: (x[..., None] < y[..., None, :]).mean(axis=(-2, -1)),
        "ratio": lambda x, y, axis: np.median(x, axis) / np.median(y, axis),
    }
    for name, statistic in statistics.items():
        found = bootstrap((ours, theirs), statistic, method="percentile", random_state=1)
        assert row[name] == pytest.approx(statistic(ours, theirs, -1))
        interval = row[[f"{name}_low", f"{name}_high"]].tolist()
        assert interval == pytest.approx(found.confidence_interval, abs=0.03)


def test_an_interval_does_not_depend_on_the_rest_of_the_batch():
    whole = assessment_of(LEVELS).indicators
    part = whole.query("instance == 'b' and algorithm != 'seea'")[::-1]
    few, many = effects(part, [HYPERVOLUME]), effects(whole, [HYPERVOLUME])
    assert len(few.merge(many)) == len(few) == 2


def test_the_overall_winner_has_the_best_mean_rank_and_serves_other_instances(caplog):
    levels = {
        "a": {"10": 1, "20": 10, "30": 100, "40": 1000},
        "b": {"30": 1, "20": 10, "40": 100, "10": 1000},
        "c": {"40": 1, "20": 10, "10": 100, "30": 1000},
    }
    tuning = assessment_of(levels, setting=lambda label: {"population": int(label)})
    Path("winners.yaml").write_text(winners_config(tuning))
    config = load_config([Path("winners.yaml")], ["eil51"])
    seea = config.algorithm("seea")
    sizes = [config.parameters(seea, name, 51).population for name in ("a", "b", "c", "eil51")]
    assert sizes == [10, 30, 40, 20]
    assert not caplog.records


def test_grids_without_a_common_setting_have_no_overall_winner():
    levels = {"a": {"10": 1, "20": 2}, "b": {"30": 1, "40": 2}}
    tuning = assessment_of(levels, setting=lambda label: {"population": int(label)})
    assert "algorithms" not in yaml.safe_load(winners_config(tuning))


def test_long_names_keep_the_legend_on_its_figure():
    figure = Figure((7.5, 4), layout="constrained")
    ax = figure.subplots()
    for number in range(7):
        ax.plot([0, 1], label=f"{number} a rather long name for an algorithm")
    legend_below(figure, ax.lines)
    figure.draw_without_rendering()
    [legend] = figure.legends
    assert all(figure.bbox.contains(*corner) for corner in legend.get_window_extent().corners())
