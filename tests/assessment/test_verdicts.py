"""From runs with known outcomes to leaders, claims, effects and Table 15."""

from dataclasses import replace

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.assessment.assess import assess
from ringstar_cli.assessment.claims import claims_of
from ringstar_cli.assessment.ideas import AGAINST_PILS, answer_of, effects_of
from ringstar_cli.assessment.published import Errors, error_table
from ringstar_cli.assessment.samples import Sample
from ringstar_cli.assessment.scorecard import paper_outcome, score_errors
from ringstar_cli.assessment.verdicts import Counts, verdict_of
from ringstar_cli.problem.front import front_of
from ringstar_cli.report.study.ideas import ideas_table
from ringstar_cli.report.study.winners import headline, winners_table
from tests.support import evaluate, matrices


def runs(instance, **distances):
    """Ten runs per label, whose fronts lie about this far from the ideal point."""
    record = {"instance_checksum": rs.load(instance).checksum}
    samples = []
    for label, distance in distances.items():
        for seed in range(10):
            knee = distance + seed / 10
            front = np.array([[0, 99], [knee, knee], [99, 0]])
            samples.append(Sample(instance, label, seed, points=front.view, record=record))
    return samples


@pytest.mark.parametrize(
    ("counts", "verdict"),
    [
        ((5, 3, 0), "holds"),
        ((6, 0, 2), "mostly holds"),
        ((4, 4, 0), "not reproduced"),
        ((5, 0, 3), "not reproduced"),
        ((13, 22, 13), "not reproduced"),
        ((0, 7, 1), "not reproduced"),
        ((3, 0, 5), "not reproduced"),
        ((2, 1, 5), "contradicted"),
        ((0, 0, 0), "not tested"),
    ],
)
def test_the_rule_for_a_verdict(counts, verdict):
    assert verdict_of(Counts(*counts), Counts(*counts)) == verdict


@pytest.mark.parametrize(
    ("plain", "corrected", "verdict"),
    [
        ((5, 3, 0), (4, 4, 0), "not reproduced"),
        ((0, 3, 5), (0, 4, 4), "not reproduced"),
        ((7, 0, 1), (7, 1, 0), "mostly holds"),
    ],
)
def test_a_verdict_must_survive_holms_correction(plain, corrected, verdict):
    assert verdict_of(Counts(*plain), Counts(*corrected)) == verdict


def test_claims_follow_the_outcomes():
    comparison = assess(runs("eil51", ibmols=1, seea=3, nsga2=5, ibea=7))
    hybrids = assess(
        runs("st70", pcs=9, acs=9, seea=1, ibmols=1)
        + runs("kroA150", pcs=1, acs=1, seea=5, ibmols=5)
    )
    claims = claims_of({"comparison": comparison, "hybrids": hybrids}, {})
    assert {claim.name: claim.verdict for claim in claims} == {
        **dict.fromkeys(("ibmols", "seea", "hybrids", "adaptive"), "holds"),
        "ibea": "contradicted",
    }
    assert all(test.size < 1 for test in claims[0].evidence)


def test_two_sure_pairs_do_not_carry_a_third():
    comparison = assess(runs("eil51", ibmols=1, seea=1, ibea=5, nsga2=7))
    claim = claims_of({"comparison": comparison}, {})[0]
    assert [(pair.title, pair.verdict, pair.counts) for pair in claim.pairs] == [
        ("I-IBMOLS / SEEA", "not reproduced", (0, 2, 0)),
        ("I-IBMOLS / IBEA", "holds", (2, 0, 0)),
        ("I-IBMOLS / NSGA-II", "holds", (2, 0, 0)),
    ]
    assert claim.verdict == "not reproduced"


def test_a_claim_does_not_hold_while_a_pair_is_untested():
    [claim] = claims_of({"comparison": assess(runs("eil51", ibmols=1, seea=5))}, {})
    assert claim.verdict == "not tested"


def test_a_mark_of_the_paper_counts_only_if_its_p_value_does():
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
    table = ideas_table(effects)
    row = list(map(str, table.in_full.rows[0]))
    assert row[:3] + row[5:] == ["start=spread", "SEEA", "helps", "0.55 ≻", "1.00 ≡"]
    assert table.rows[0][0] == "Start from rings of all sizes (start=spread)"
    assert {str(row[2]) for row in table.rows} <= set(map(str, table.terms))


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
