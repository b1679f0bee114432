"""Fast fitness and ranking against their textbook definitions."""

import numpy as np
import pytest

from ringstar_cli.algorithms.paper.operators.contest import (
    loser,
    new_contest,
    open_contest,
    replace_member,
)
from ringstar_cli.algorithms.paper.operators.fitness import (
    compute_losses,
    delete_worst,
    new_fitness,
    rescale,
)
from ringstar_cli.algorithms.paper.operators.ranking import keep_best, new_ranking, rank_points
from ringstar_cli.algorithms.paper.operators.sorting import sort
from ringstar_cli.kernels.runtime.machine import LANES
from tests.support import dominates, extremes, textbook_losses


def random_points(seed, count, spread):
    points = np.random.default_rng(seed).integers(spread, size=(count, 2))
    return points, points[:, 0].copy(), points[:, 1].copy()


@pytest.mark.parametrize("seed", range(10))
def test_ibea_fitness_and_environmental_selection(seed):
    points, ring, assignment = random_points(seed, 30, 10**6)
    scale = points.min(axis=0), np.ptp(points, axis=0)
    fitness = new_fitness(30, 0.05)
    rescale(fitness, ring, assignment, 30)
    compute_losses(fitness, 30)
    assert fitness.loss == pytest.approx(textbook_losses(points, 0.05, *scale), rel=1e-10)
    alive, safe = list(range(30)), extremes(points)
    while len(alive) > 8:
        losses = dict(zip(alive, textbook_losses(points[alive], 0.05, *scale), strict=True))
        alive.remove(max(set(alive) - safe, key=losses.get))
    delete_worst(fitness, ring, assignment, 30, 8)
    assert np.flatnonzero(fitness.survives).tolist() == alive
    assert fitness.loss[:8] == pytest.approx(textbook_losses(points[alive], 0.05, *scale), abs=1e-7)


@pytest.mark.parametrize("reach", [1, 3, 200])
def test_ibmols_deletes_the_textbook_worst_even_far_outside_its_bounds(reach):
    rng, contest = np.random.default_rng(reach), new_contest(8, 0.05)
    points = 10**9 + rng.integers(10**6, size=(8, 2))
    scale = points.min(axis=0), np.ptp(points, axis=0)
    contest.ring[:], contest.assignment[:] = points.T
    open_contest(contest)
    joined = 0
    for _ in range(150):
        along = rng.integers(-reach * 10**6, reach * 10**6)
        point = 10**9 + np.array([along, -along]) + rng.integers(-(10**6), 10**6, 2)
        everyone = np.vstack([points, point])
        losses = np.array(textbook_losses(everyone, 0.05, *scale))
        losses[list(extremes(everyone))] = -1
        worst = loser(contest, *point)
        assert losses[worst] == pytest.approx(losses.max(), rel=1e-9, abs=1e-300)
        if worst < 8:
            replace_member(contest, worst, *point)
            points[worst], joined = point, joined + 1
    assert joined > 5


def test_an_ibmols_neighbour_loses_a_tie():
    contest = new_contest(4, 0.05)
    contest.ring[:], contest.assignment[:] = [0, 30, 60, 100], [100, 60, 30, 0]
    open_contest(contest)
    assert [
        loser(contest, *point) for point in zip(contest.ring, contest.assignment, strict=True)
    ] == [4] * 4


def test_sorting_at_every_length_around_the_blocks():
    rng = np.random.default_rng(0)
    for count in [*range(200), 4000]:
        values, scratch = rng.integers(-(2**62), 2**62, (2, count + LANES))
        expected = np.sort(values[:count])
        sort(values, count, scratch)
        assert np.array_equal(values[:count], expected)


def textbook_ranks(points):
    ranks, left = {}, set(range(len(points)))
    while left:
        front = {i for i in left if not any(dominates(points[j], points[i]) for j in left)}
        ranks |= dict.fromkeys(front, len(set(ranks.values())))
        left -= front
    return np.array([ranks[i] for i in range(len(points))])


def textbook_crowding(points, ranks):
    distance = np.zeros(len(points))
    for rank in set(ranks):
        for values in points.T:
            order = sorted(np.flatnonzero(ranks == rank), key=lambda i: values[i])
            distance[[order[0], order[-1]]] = np.inf
            for before, at, after in zip(order, order[1:], order[2:], strict=False):
                distance[at] += (values[after] - values[before]) / (
                    values[order[-1]] - values[order[0]]
                )
    return distance


@pytest.mark.parametrize("seed", range(10))
def test_ranks_with_many_ties(seed):
    points, ring, assignment = random_points(seed, 60, 7)
    ranking = new_ranking(60)
    rank_points(ranking, ring, assignment, 60)
    assert np.array_equal(ranking.rank, textbook_ranks(points))


@pytest.mark.parametrize("seed", range(10))
def test_crowding_and_survival(seed):
    points, ring, assignment = random_points(seed, 70, 10**11)
    ranking, ranks = new_ranking(70), textbook_ranks(points)
    crowding = textbook_crowding(points, ranks)
    rank_points(ranking, ring, assignment, 70)
    assert ranking.crowding == pytest.approx(crowding)
    keep_best(ranking, 70, 35)
    best = sorted(sorted(range(70), key=lambda i: (ranks[i], -crowding[i]))[:35])
    assert np.flatnonzero(ranking.survives).tolist() == best
    assert np.array_equal(ranking.rank[:35], ranks[best])
