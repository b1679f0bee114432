import moocore
import numpy as np
import pandas as pd
import pytest
from scipy.stats import friedmanchisquare

from ringstar_cli.assessment.assess import assess
from ringstar_cli.assessment.attainment import attainment_difference, attainment_surface
from ringstar_cli.assessment.fairness import fairness_warnings
from ringstar_cli.assessment.friedman import rank_across_instances
from ringstar_cli.assessment.indicators import epsilon_additive, union
from ringstar_cli.assessment.published import error_ratios, paper_outcomes
from ringstar_cli.assessment.samples import Sample
from ringstar_cli.assessment.scorecard import pair_verdict
from ringstar_cli.assessment.significance import holm, mann_whitney, pairwise
from tests.support import naive_front


def random_fronts(count, seed):
    rng = np.random.default_rng(seed)
    rings = rng.integers(30, size=(count, 12))
    return [
        np.array(naive_front(zip(ring, 30 - ring + rng.integers(9, size=12), strict=True)), float)
        for ring in rings
    ]


def test_fully_separated_samples_give_the_papers_p_value():
    p_value, effect = mann_whitney(np.arange(20.0), np.arange(20.0) + 20)
    assert (f"{p_value:.3e}", effect) == ("3.151e-08", 1)


def test_equal_constant_samples_are_equal():
    runs = [("i", name, seed, 0.0, 0.0) for name in "ab" for seed in range(5)]
    pairs = pairwise(
        pd.DataFrame(
            runs,
            columns=["instance", "algorithm", "seed", "hypervolume_difference", "epsilon_additive"],
        )
    )
    assert set(zip(pairs["p_value"], pairs["outcome"], strict=True)) == {(0.5, "equal")}


def test_the_effect_size_counts_wins_and_half_the_ties():
    ours, theirs = np.random.default_rng(0).integers(5, size=(2, 15)).astype(float)
    wins = np.mean([0.5 if a == b else float(a < b) for a in ours for b in theirs])
    assert mann_whitney(ours, theirs)[1] == pytest.approx(wins)


def test_holm_by_hand():
    assert holm(np.array([0.01, 0.04, 0.03, 0.005, 0.9])) == pytest.approx(
        [0.04, 0.09, 0.09, 0.025, 0.9]
    )


def test_friedman_against_scipy_and_demsars_table():
    values = np.random.default_rng(0).integers(4, size=(8, 4))
    frame = pd.DataFrame(
        [(i, a, values[i, a]) for i in range(8) for a in range(4)],
        columns=["instance", "algorithm", "value"],
    )
    ranking = rank_across_instances(frame, "value")
    assert ranking.p_value == pytest.approx(friedmanchisquare(*values.T).pvalue)
    assert ranking.critical_difference == pytest.approx(2.569 * (4 * 5 / (6 * 8)) ** 0.5, rel=1e-3)


@pytest.mark.parametrize("seed", range(10))
def test_union_and_epsilon(seed):
    fronts = random_fronts(5, seed)
    reference = union(fronts)
    assert list(map(tuple, reference)) == naive_front(np.concatenate(fronts))
    assert epsilon_additive(fronts[0], reference) == moocore.epsilon_additive(
        fronts[0], ref=reference
    )


@pytest.mark.parametrize(
    ("runs", "needed"), [(1, 1), (5, 5), (10, 9), (11, 10), (20, 18), (30, 27)]
)
def test_the_attainment_surface_by_counting(runs, needed):
    fronts = random_fronts(runs, runs)
    grid = [(x, y) for x in range(31) for y in range(40)]
    attained = [
        p for p in grid if sum(np.all(front <= p, axis=1).any() for front in fronts) >= needed
    ]
    assert list(map(tuple, attainment_surface(fronts))) == naive_front(attained)


def test_attainment_difference_by_hand():
    ours, theirs = np.array([[0, 3], [1, 3]]), np.array([[2, 0], [2, 1]])
    assert attainment_difference(ours, theirs, np.array([0, 2])).tolist() == [[0.5, -0.5], [0, -1]]


def test_indicators_by_hand():
    good, poor = np.array([[0, 100.0], [5, 50], [10, 0]]), np.array([[0, 100.0], [10, 0]])
    indicators = assess(
        [Sample("i", "good", 1, good.view), Sample("i", "poor", 1, poor.view)]
    ).indicators
    assert indicators[["hypervolume_difference", "epsilon_additive"]].to_numpy().tolist() == [
        [0, 0],
        [0.25, 0.5],
    ]


def test_an_unfair_clock_is_reported():
    def warnings(**other):
        fair = {
            "budget": {"seconds": 1},
            "elapsed_seconds": 1,
            "cpu_seconds": 0.99,
            "cpu_model": "A",
        }
        return fairness_warnings(
            [Sample("i", "seea", 1, list, record) for record in (fair, fair | other)]
        )

    assert warnings() == []
    assert "down to 50%" in warnings(cpu_seconds=0.5)[0]
    assert "mix CPU models: A, B" in warnings(cpu_model="B")[0]


def test_runs_that_came_to_different_fleets_are_reported():
    samples = [Sample("i", "pils", 1, list, {"vehicles": count}) for count in (5, 4)]
    assert "vehicles came to between 4 and 5" in fairness_warnings(samples)[0]


@pytest.mark.parametrize(
    ("other", "warning"),
    [
        ({"design": "znver5", "probe_ns": 2.7}, None),
        ({"design": "znver3", "probe_ns": 2.6}, "EPYC (znver3), EPYC (znver5)"),
        ({"design": "znver5", "probe_ns": 4.0}, "2.6 to 4 ns"),
    ],
)
def test_processors_of_one_name_are_told_apart(other, warning):
    run = {"budget": {"seconds": 1}, "cpu_model": "EPYC"}
    facts = {"design": "znver5", "probe_ns": 2.6}, other
    found = fairness_warnings([Sample("i", "seea", 1, list, run | {"cpu": each}) for each in facts])
    if warning:
        assert warning in found[0]
    else:
        assert found == []


def test_scorecard_rules():
    assert [pair_verdict("better", ours) for ours in ("better", "equal", "worse")] == [
        "agrees",
        "undecided",
        "disagrees",
    ]


def test_the_error_of_a_tour_needs_a_full_tour():
    front = np.array([[0, 1311.0], [430, 0]])
    assert error_ratios("eil51", front)["tour"] == pytest.approx(100 * 4 / 426)
    assert error_ratios("eil51", front[:1])["tour"] is None


def test_the_papers_tables_are_entered_whole():
    cells = [
        sum(len(row) for rows in paper_outcomes()[f"table{n}"].values() for row in rows.values())
        for n in (9, 10, 12, 13)
    ]
    assert cells == [48, 48, 60, 60]
