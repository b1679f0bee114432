"""The manual's page for researchers works as written, at a smaller budget."""

from pathlib import Path

import pandas as pd
import yaml

import ringstar_cli as rs
from tests.tutorials.pages import blocks, follow, page

TEXT = page("research.md")


def test_its_commands_go_from_an_empty_file_to_the_table(ringstar, monkeypatch, capsys):
    monkeypatch.setattr("ringstar_cli.report.study.batch_figures.Figures.all", lambda *_: [])
    monkeypatch.setattr("ringstar_cli.report.study.publish.winner_findings", lambda *_: [])
    solver, analysis = blocks(TEXT, "python")
    Path("mine.py").write_text(solver)
    follow(TEXT, ringstar, evaluations=300)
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
