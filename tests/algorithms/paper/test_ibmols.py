"""The local search, shortcuts included, against a slow and literal reading of section 3.1."""

import numpy as np
import pytest

from ringstar_cli.algorithms.paper.operators.local_search import (
    advance_local_search,
    new_local_search,
)
from ringstar_cli.algorithms.paper.operators.neighbourhood import new_neighbourhood, next_neighbour
from ringstar_cli.algorithms.paper.parameters import LocalSearchParameters
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls, Driver
from ringstar_cli.kernels.meter import UNLIMITED
from tests.support import extremes, keyed_search, random_instance, textbook_losses


def peek(search, walk):
    """The neighbour that a walk will draw next."""
    twin = new_neighbourhood()
    for name in ("slot", "total", "left", "counter", "bits", "multipliers", "addends"):
        setattr(twin, name, getattr(walk, name))
    return next_neighbour(search, twin)


@pytest.mark.parametrize("seed", range(4))
def test_each_neighbour_joins_exactly_when_another_member_is_worse(seed):
    search = keyed_search(instance := random_instance(14, seed), seed)
    driver = Driver(instance, search, Budget(evaluations=10**6), seed, Controls(), 10**9)
    parameters = LocalSearchParameters(kappa=0.05, remove_rate=1, insert_rate=1, two_opt_rate=1)
    local = new_local_search(driver, parameters, 6, noise=0)
    meter, contest = search.meter, local.contest

    def points():
        return np.column_stack([contest.ring, contest.assignment])

    def one_step():
        meter.evaluation_limit, meter.effort_limit = meter.evaluations + 1, meter.effort + 1
        return advance_local_search(search, local)

    while local.ready < 6:
        one_step()
    scale, verdicts = (points().min(axis=0), np.ptp(points(), axis=0)), []
    while True:
        if not local.neighbours.left:
            # This opens the next neighbourhood and tries its first neighbour, unchecked.
            if one_step():
                break
            continue
        move, before = peek(search, local.neighbours), points()
        everyone = np.vstack([before, [move.ring, move.assignment]])
        losses = np.array(textbook_losses(everyone, 0.05, *scale))
        losses[list(extremes(everyone))] = -1
        meter.effort_limit = UNLIMITED
        meter.evaluation_limit = meter.evaluations + 1
        advance_local_search(search, local)
        verdicts.append(losses[:6].max() > losses[6] * (1 + 1e-9))
        assert (not np.array_equal(points(), before)) == verdicts[-1]
    assert 5 < sum(verdicts) < len(verdicts) / 2
