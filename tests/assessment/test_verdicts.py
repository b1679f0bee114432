"""From runs with known outcomes to leaders, claims, effects and Table 15."""

from dataclasses import replace

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.assessment.assess import assess
from ringstar_cli.assessment.claims import claims_of, verdict_of
from ringstar_cli.assessment.ideas import AGAINST_PILS, answer_of, effects_of
from ringstar_cli.assessment.published import Errors, error_table
from ringstar_cli.assessment.samples import Sample
from ringstar_cli.assessment.scorecard import paper_outcome, score_errors
from ringstar_cli.problem.front import front_of
from ringstar_cli.report.study.ideas import ideas_table
from ringstar_cli.report.study.winners import headline, winners_table
from tests.support import evaluate, matrices


def runs(instance, **distances):
    """Ten runs per label, whose fronts lie about this far from the ideal point."""
    record = {"instance_checksum": rs.load(instance).checksum}
    return [
        Sample(instance, label, seed, np.array([[0, 99], [at, at], [99, 0]]).view, record)
        for label, distance in distances.items()
        for seed in range(10)
        for at in [distance + seed / 10]
    ]


@pytest.mark.parametrize(
    ("counts", "verdict"),
    [
        ((5, 3, 0), "holds"),
        ((4, 4, 0), "undecided"),
        ((0, 8, 0), "undecided"),
        ((6, 0, 2), "mostly holds"),
        ((5, 0, 3), "undecided"),
        ((1, 6, 1), "does not hold"),
    ],
)
def test_the_rule_for_a_verdict(counts, verdict):
    assert verdict_of(np.repeat(["agrees", "undecided", "disagrees"], counts).tolist()) == verdict


def test_claims_follow_the_outcomes():
    comparison = assess(runs("eil51", ibmols=1, seea=3, nsga2=5, ibea=7))
    hybrids = assess(
        runs("st70", pcs=9, acs=9, seea=1, ibmols=1)
        + runs("kroA150", pcs=1, acs=1, seea=5, ibmols=5)
    )
    claims = claims_of({"comparison": comparison, "hybrids": hybrids}, {})
    assert {claim.name: claim.verdict for claim in claims} == {
        **dict.fromkeys(("ibmols", "seea", "hybrids", "adaptive"), "holds"),
        "ibea": "does not hold",
    }
    assert all(test.size < 1 for test in claims[0].evidence)
    assert paper_outcome(9, "kroA100", "ibmols", "seea") == "better"
    assert paper_outcome(9, "eil51", "ibmols", "seea") == "equal"  # printed with p = 0.076


def test_a_leader_wins_clearly_only_if_it_beats_all_others():
    assessment = assess(
        runs("eil51", seea=5, pcs=1, ibea=3) + runs("st70", seea=1, pcs=1.1, ibea=3)
    )
    assert [list(map(str, row[:4])) for row in winners_table(assessment).rows] == [
        ["eil51", "PCS", "clearly", "IBEA"],
        ["st70", "SEEA", "not surely", "PCS"],
    ]
    assert headline(assessment) == "PCS wins clearly on 1 of 2 instances."


def test_an_idea_is_measured_against_its_plain_algorithm():
    def with_ideas(instance, spread, adaptive):
        ideas = {"seea+spread": spread, "seea+adaptive": adaptive, "seea+all": 2}
        return runs(instance, seea=4, pils=0, **ideas, **{"seea+polish-start": 4.1})

    effects = effects_of({"seea": assess(with_ideas("eil51", 2, 2) + with_ideas("st70", 4, 6))})
    assert {idea: answer_of(found) for idea, found in effects.items()} == {
        "spread": "helps",
        "polish-start": "no effect shown",
        "adaptive": "depends",
        "all": "helps",
        AGAINST_PILS: "hurts",
    }
    row = list(map(str, ideas_table(effects).rows[0]))
    assert row[:3] + row[5:] == ["start=spread", "SEEA", "helps", "0.55 ≻", "1.00 ≡"]


def test_table_15_measures_one_ring_both_ways():
    rounded = rs.load("eil51")
    ring, unrounded = np.arange(51), rounded.unrounded()
    front = front_of(np.array([evaluate(matrices(unrounded), ring)]), [ring])
    record = {"instance_checksum": unrounded.checksum}
    best = Sample("eil51", "a", 2, front.points.view, record, front=lambda: front)
    worse = replace(best, seed=1, points=(front.points + 1).view, front=None)
    lengths = np.hypot(*(rounded.coordinates - np.roll(rounded.coordinates, 1, axis=0)).T)
    expected = [100 * (each.sum() / 426 - 1) for each in (lengths, lengths.round())]
    assert error_table([assess([worse, best])])["eil51"]["tour"] == pytest.approx(expected)


def test_table_15_is_scored_as_the_paper_computed_it():
    errors = {"tour": Errors(0.674, 0.2), "alpha_5": Errors(0.76, 0), "alpha_7": None}
    verdicts = [score.verdict for score in score_errors({"eil51": errors})]
    assert verdicts == ["agrees", "disagrees", "disagrees"]


def test_an_error_that_rounds_to_zero_has_no_sign():
    [score] = score_errors({"kroA100": {"alpha_9": Errors(-0.001, 0)}})
    assert score.ours == "0.00%"
