"""From a sheet of sites to one ring, as a planner goes."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ringstar_cli as rs
from ringstar_cli.planning.choice import knee
from tests.support import evaluate, matrices

ROOT = Path(__file__).parents[2]
NAMES = [
    "=SUM(A1)",
    "<b>",
    "[red]",
    "$x_1$",
    "Łódź",
    "</script><script>alert(1)</script>",
    "$\\bad{$",
    "a\x1b[31m",
]


@pytest.fixture(scope="module")
def town(ringstar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("town")
    ringstar(
        "solve",
        ROOT / "examples" / "stops.csv",
        "--depot",
        "Hospital",
        "--evaluations",
        300_000,
        "--out",
        folder,
    )
    return folder


@pytest.fixture(scope="module")
def nasty(ringstar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("nasty")
    sheet = folder / "=$\\x{$<i>.csv"
    sheet.write_text(
        "name,x,y\n" + "".join(f"{name},{at},{at * at % 5}\n" for at, name in enumerate(NAMES))
    )
    ringstar("solve", sheet, "--evaluations", 20_000, "--out", folder / "run")
    ringstar(
        "compare",
        "--instances",
        sheet,
        "--algorithms",
        "seea,pils",
        "--runs",
        2,
        "--evaluations",
        500,
        "--out",
        folder / "batch",
    )
    return folder


def picked(ringstar, folder, *flags):
    return json.loads(ringstar("pick", folder, *flags, "--json").stdout)


def test_each_criterion_picks_the_right_row(ringstar, town):
    front = pd.read_csv(town / "front.csv")
    ring, assignment, size = (front[column] for column in front)
    expected = {
        ("--max-ring", 40): assignment[ring <= 40].idxmin(),
        ("--max-ring", ring[9]): 9,
        ("--max-assignment", 9000): ring[assignment <= 9000].idxmin(),
        ("--max-stops", 6): assignment[size <= 6].idxmin(),
        ("--max-ring", 60, "--max-stops", 6): assignment[(size <= 6) & (ring <= 60)].idxmin(),
        ("--alpha", 9.9): (9.9 * ring + 0.1 * assignment).idxmin(),
        (): (ring / ring.max() + assignment / assignment.max()).idxmin(),
    }
    assert {flags: picked(ringstar, town, *flags)["row"] for flags in expected} == expected
    assert knee(np.array([[0, 100], [2, 30], [6, 10], [10, 0]])) == 1


def test_an_impossible_bound_names_the_nearest_ring(ringstar, town):
    said = ringstar("pick", town, "--max-ring", 5, "--max-assignment", 100, status=2).stderr
    assert re.search(
        r"The nearest has ring cost [\d.]+, assignment cost [\d.]+ and \d+ stops", said
    )


def test_the_files_describe_one_ring(ringstar, town):
    ring = picked(ringstar, town, "--max-ring", 40, "--out", "o")
    instance = rs.load(ROOT / "examples" / "stops.csv")
    assert evaluate(matrices(instance), ring["nodes"]) == pytest.approx(
        (ring["ring_cost"], ring["assignment_cost"])
    )
    sites = pd.read_csv("o/ring.csv")
    assert sites["site"][: ring["ring_size"]].tolist() == ring["stops"]
    assert (ring["stops"][0], len(sites)) == ("Hospital", instance.size)
    assert sites["assignment_cost"].sum() == pytest.approx(ring["assignment_cost"])
    assert Path("o/ring.tour").read_text().split("TOUR_SECTION")[1].split()[:-2] == [
        str(n + 1) for n in ring["nodes"]
    ]
    line = json.loads(Path("o/ring.geojson").read_text())["features"][0]["geometry"]["coordinates"]
    assert line[0] == line[-1] == sites.loc[0, ["longitude", "latitude"]].tolist()
    assert "--overwrite" in ringstar("pick", town, "--max-ring", 20, "--out", "o", status=2).stderr


def test_exact_takes_a_run_for_its_instance(ringstar, town):
    ringstar("exact", town, "--max-ring", 0, "--out", "proved")
    assert picked(ringstar, "proved")["stops"] == ["Hospital"]
    assert "is a run" in ringstar("exact", town, "--front", "--symmetrise", "mean", status=2).stderr


def test_slips_with_a_stored_run_are_named(ringstar, town):
    sheet = ROOT / "examples" / "stops.csv"
    assert "another depot" in ringstar("verify", town, "--instance", sheet, status=1).stderr
    assert "no workbooks" in ringstar("pick", town, "--csv", "ring.xlsx", status=2).stderr


def test_verify_names_a_wrong_row(ringstar, town):
    run = Path(shutil.copytree(town, "run"))
    assert (
        "all correct"
        in ringstar(
            "verify", run, "--instance", ROOT / "examples" / "stops.csv", "--depot", 2
        ).stdout
    )
    front = pd.read_csv(run / "front.csv")
    front.loc[4, "assignment_cost"] *= 1 + 1e-7
    front.to_csv(run / "front.csv", index=False)
    faults = json.loads(ringstar("verify", run, "--json", status=1).stdout)["faults"]
    assert [fault[:45] for fault in faults["run"]] == [
        "row 5 (line 6 of front.csv): assignment_cost "
    ]
    assert "damaged" in ringstar("pick", run, status=2).stderr


@pytest.mark.parametrize(
    "text", ["x,y\n1,1\n", "x,y\n1,1\n1,1\n", "x,y\n0,0\n3,4\n3,4\n", "0,5\n5,0\n"]
)
def test_tiny_instances_go_through_every_command(ringstar, text):
    Path("t.csv").write_text(text)
    front = json.loads(
        ringstar("solve", "t.csv", "--evaluations", 500, "--out", "run", "--json").stdout
    )["front"]
    assert (front[0]["ring_cost"], front[-1]["assignment_cost"]) == (0, 0)
    ringstar("pick", "run", "--out", "o")
    ringstar("verify", "run")
    ringstar(
        "compare",
        "--instances",
        "t.csv",
        "--algorithms",
        "seea,pils",
        "--runs",
        1,
        "--evaluations",
        500,
    )


def test_names_stay_text_in_every_output(ringstar, nasty, open_page):
    printed = ringstar("pick", nasty / "run", "--max-assignment", 0, "--out", "o").stdout
    assert all(name in printed for name in NAMES[:-1])
    assert "\x1b" not in printed
    assert sorted(json.loads(Path("o/ring.json").read_text())["stops"]) == sorted(NAMES)
    assert Path("o/ring.csv").read_text("utf-8-sig").splitlines()[1].startswith("'=SUM(A1),")
    assert (nasty / "batch" / "indicators.csv").read_text().splitlines()[1].startswith("'=$")
    assert all(re.fullmatch(r"[\w.-]+", path.name) for path in (nasty / "batch").rglob("*"))
    assert "=$\\x{$<i>" in open_page(nasty / "batch" / "report.html").inner_text("h1")
    page = open_page(nasty / "run" / "explore.html")
    page.wait_for_selector("#ring-cost:not(:empty)")
    page.fill("#limit", "1e9")
    page.click("#stop-list summary")
    page.wait_for_selector("#stops tr")
    assert sorted(page.locator("#stops td:nth-child(2)").all_text_contents()) == sorted(NAMES)
    with page.expect_download() as download:
        page.click("#csv")
    assert "\n'=SUM(A1)," in Path(download.value.path()).read_text()
