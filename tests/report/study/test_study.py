"""The whole study at a tiny size: its tables, its LaTeX, and its page in a browser."""

import json
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import ringstar_cli as rs
from publishing.folders import study_of
from ringstar_cli.assessment.assess import assess
from ringstar_cli.assessment.samples import batch_samples
from ringstar_cli.config.settings import Config
from ringstar_cli.report.table import Table, latex, save_table
from ringstar_cli.storage.batch import open_batch
from ringstar_cli.study.experiments import study_batches
from ringstar_cli.study.plan import Planner
from tests.support import stored_runs

OPTIONS = "--instances", "eil51,pr264", "--runs", 3, "--evaluations", 2000
NASTY = ["=SUM(A1)", "<b>", "[red]", "$x_1$", "Łódź", "a|b & 100% #1 {x} \\input ~^*"]


@pytest.fixture(scope="module")
def study(ringstar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    ringstar("study", *OPTIONS, "--out", folder)
    return folder


def test_every_table_in_every_form(study):
    for number in range(1, 16):
        for kind in ("csv", "md", "tex"):
            assert (study / "tables" / f"table{number}.{kind}").stat().st_size


def test_the_figures_of_the_instances_at_hand(study):
    assert {path.stem for path in (study / "figures").glob("figure*.pdf")} == {
        "figure5",
        "figure9",
        "figure10",
        "figure13",
    }


def test_populations_that_vary_by_instance_are_small_medium_and_large(study):
    assert list(pd.read_csv(study / "tables" / "table3.csv"))[1:4] == [
        f"noise 5%: {size}" for size in "SML"
    ]


def test_a_run_that_several_tables_need_is_made_once(ringstar, study):
    assert len(stored_runs(study)) == 2 * 3 * (9 + 3 + 3 + 3 + 4 + 1 + 1 + 1)
    assert (
        json.loads(ringstar("study", "table9", *OPTIONS, "--out", study, "--json").stdout)[
            "missing"
        ]
        == 0
    )


def test_runs_that_start_at_one_instant_are_all_counted(study):
    def at_once(name):
        runs = batch_samples(open_batch(study / name))
        return assess([replace(run, record={**run.record, "started": "noon"}) for run in runs])

    experiments = {name: at_once(name) for name in ("comparison", "tune-ibea")}
    # The comparison's IBEA is one of the three that are tuned.
    assert len(study_of(experiments).samples) == 2 * 3 * (4 + 2)


def test_table_9_shows_the_tests_of_its_experiment(study):
    pairs = pd.read_csv(study / "comparison" / "pairwise.csv").set_index(
        ["instance", "indicator", "algorithm", "versus"]
    )
    table = pd.read_csv(study / "tables" / "table9.csv").set_index(["Instance", "Algorithm"])
    test = pairs.loc["pr264", "hypervolume_difference", "seea", "ibmols"]
    assert table.loc[("pr264", "SEEA"), "I-IBMOLS: p-value"] == pytest.approx(
        min(test.p_value, 1 - test.p_value)
    )
    assert (
        table.loc[("pr264", "SEEA"), "I-IBMOLS: T"]
        == {"better": "≻", "worse": "≺", "equal": "≡"}[test.outcome]
    )


def test_pils_has_a_table_of_its_own_and_stays_out_of_the_papers(study):
    assert pd.read_csv(study / "tables" / "pils.csv")["Instance"].tolist() == ["eil51", "pr264"]
    assert "pils" not in (study / "hybrids" / "indicators.csv").read_text()


def test_the_scorecard_has_every_cell(study):
    totals = pd.read_csv(study / "tables" / "scorecard_totals.csv", index_col=0).sum(axis=1)
    assert totals.tolist() == [12, 12, 12, 12, 6, 54]


def test_the_open_questions_try_each_idea_on_all_that_take_it(ringstar):
    words = "study", "open-questions", "--runs", 1, "--json", "--dry-run"
    assert json.loads(ringstar(*words).stdout)["runs"] == 4 * (6 + 6 * 3 + 5 * 2 + 3 + 2 + 6 + 1)
    [*_, acs] = study_batches(Path(), ["open-questions"], [rs.load("eil51")], Planner(Config()))
    plain, *_, together, pils = acs.arms
    assert (plain.label, pils.label) == ("acs", "pils")
    assert dict(together.parameters.items() - plain.parameters.items()) == {
        "start": "spread",
        "polish": "both",
        "rates": "adaptive",
        "indicator": "hypervolume",
        "launch_noise": 0.1,
    }


def test_tables_of_settings_need_no_run(ringstar):
    assert "30 min" in ringstar("study", "table1", "table8", "--out", "s").stdout
    assert not stored_runs(Path("s"))


def test_the_latex_compiles(study, program):
    tables = [path.read_text() for path in (study / "tables").glob("*.tex")]
    tables.append(
        latex(Table("t", NASTY[-1], [("a", NASTY[-1]), ("b",)], [[name, 1] for name in NASTY]))
    )
    preamble = "\\documentclass{article}\\usepackage{booktabs,graphicx}\\begin{document}\n"
    Path("all.tex").write_text(preamble + "\\clearpage\n".join(tables) + "\\end{document}")
    result = subprocess.run(
        [program("pdflatex"), "-halt-on-error", "-interaction=batchmode", "all.tex"]
    )
    assert result.returncode == 0, Path("all.log").read_text(errors="replace")[-1500:]


def test_names_stay_text_in_csv_and_markdown():
    save_table(Table("t", "t", [("name",), ("value",)], [[name, -1] for name in NASTY]), Path())
    assert pd.read_csv("t.csv").to_numpy().tolist() == [
        ["'=SUM(A1)", -1],
        *([name, -1] for name in NASTY[1:]),
    ]
    assert all(
        text in Path("t.md").read_text() for text in ("&lt;b>", r"\[red\]", r"\$x\_1\$", r"a\|b")
    )


@pytest.mark.parametrize("page_path", ["report.html", "hybrids/report.html"])
def test_the_page_works_on_its_own_offline_on_a_phone(study, open_page, page_path):
    alone = Path(shutil.copy(study / page_path, "alone.html"))
    page = open_page(alone, viewport={"width": 360, "height": 740}, is_mobile=True)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate(
        "document.images.length > 3 && [...document.images].every(i => i.naturalWidth)"
    )
    assert page.locator("article:visible:has(img):has(.verdict)").count() >= 2
    assert page.locator("table.grid td[title]").count() > 20
    assert page.locator("details table").count() > 4 > page.locator("table:visible").count()
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert all(
        text in page.inner_text("body") for text in ("scorecard", "Machines", "crossover_rate 0.25")
    )


@pytest.mark.parametrize("width", [390, 1280])
def test_a_table_shows_all_its_rows_and_says_when_columns_are_cut(study, open_page, width):
    page = open_page(study / "report.html", viewport={"width": width, "height": 400})
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    page.wait_for_function(
        """() => [...document.querySelectorAll('.scroll')].every(box => {
            const says = getComputedStyle(box, '::before').content.includes('sideways');
            const isCut = box.scrollWidth > box.clientWidth;
            return box.scrollHeight <= box.clientHeight && says == isCut;
        })"""
    )
    assert (page.locator(".scroll:not(.fits)").count() > 0) == (width == 390)


@pytest.mark.parametrize("page_path", ["report.html", "hybrids/report.html"])
def test_the_page_defines_its_verdicts_and_repeats_no_title(study, open_page, page_path):
    page = open_page(study / page_path)
    used = page.locator("article .verdict, td:is(.good, .fair, .open, .bad)").all_text_contents()
    defined = {word for term in page.locator("dt").all_text_contents() for word in (term, term[0])}
    assert {word.strip() for word in used} | {"undecided"} <= defined
    titles = [re.sub(r"^\w+ \d+: ", "", it) for it in page.locator("summary").all_text_contents()]
    assert len(titles) == len(set(titles))


def test_a_claim_lists_its_pairs_in_the_order_of_its_words(study, open_page):
    claims = open_page(study / "report.html").locator("article")
    pairs = claims.filter(has_text="SEEA beats IBEA and NSGA-II").locator("li b")
    assert pairs.all_inner_texts() == ["SEEA / IBEA", "SEEA / NSGA-II"]
    caption = claims.filter(has_text="PCS and ACS hardly differ").locator("figcaption")
    assert caption.inner_text().startswith("PCS / ACS")
