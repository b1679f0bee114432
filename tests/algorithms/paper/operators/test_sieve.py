import numpy as np

from ringstar_cli.algorithms.paper.operators.sieve import is_dominated, new_guesses
from ringstar_cli.kernels.archive import member_points, offer
from ringstar_cli.kernels.pool import acquire, release
from tests.support import dominates, keyed_search, random_instance


def test_guesses_never_change_the_answer_while_the_archive_grows_and_shrinks():
    search, rng = keyed_search(random_instance(3, 0)), np.random.default_rng(0)
    archive, pool, guesses, answers = search.archive, search.pool, new_guesses(), set()
    for step in range(1500):
        ring = int(rng.integers(40))
        point = ring, 100 - ring - step // 100 * 4 + int(rng.integers(6))
        expected = any(dominates(member, point) for member in member_points(archive).tolist())
        assert is_dominated(archive, guesses, *point) == expected
        answers.add(expected)
        slot = acquire(pool)
        pool.ring_cost[slot], pool.assignment_cost[slot] = point
        offer(archive, slot)
        release(pool, slot)
    assert answers == {True, False}
