"""The manual's page for researchers works as written, at a smaller budget."""

import re
import shlex
from pathlib import Path

import pandas as pd
import yaml

import ringstar_cli as rs

PAGE = (Path(__file__).parents[1] / "docs/research.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


def test_its_commands_go_from_an_empty_file_to_the_table(ringstar, monkeypatch, capsys):
    monkeypatch.setattr("ringstar_cli.report.study.batch_figures.Figures.all", lambda *_: [])
    monkeypatch.setattr("ringstar_cli.report.study.publish.winner_findings", lambda *_: [])
    solver, analysis = blocks("python")
    Path("mine.py").write_text(solver)
    for line in "".join(blocks("sh")).replace("\\\n", " ").splitlines():
        smaller = re.sub(
            r"--runs \d+", "--runs 2", re.sub(r"--time \S+", "--evaluations 300", line)
        )
        program, *words = shlex.split(smaller)
        assert program == "ringstar"
        ringstar(*words)
    exec(analysis, {})
    assert "igd_plus" in capsys.readouterr().out

    winners = yaml.safe_load(Path("tuned/winners.yaml").read_text())
    assert len(winners["instances"]) == 2
    tested = rs.assess("tested").result("st70", "mine")
    assert tested.record["parameters"] == winners["algorithms"]["mine"]
    rows = pd.read_csv("tested/tables/focus.csv")["Instance"].tolist()
    assert rows == ["eil51", "st70", "Wins/ties/losses"]
    table = Path("tested/tables/focus.tex").read_text()
    assert "best known front" in table
    assert "A time budget is fairer" in table
    assert "scorecard" not in Path("tested/report.html").read_text()
