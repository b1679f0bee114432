"""SEEA and IBMOLS side by side."""

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.algorithms import cosearch
from ringstar_cli.kernels.archive import member_points

ST70 = rs.load("st70")


def test_the_workers_do_not_change_a_result_under_an_evaluation_budget():
    one, two = (rs.solve(ST70, "cosearch", evaluations=300_001, workers=each) for each in (1, 2))
    assert one.to_frame().equals(two.to_frame())
    rows = range(len(one.to_frame()))
    assert all(np.array_equal(one.ring(row).nodes, two.ring(row).nodes) for row in rows)


def test_after_a_meeting_both_agents_hold_the_whole_front_and_each_has_added_to_it(monkeypatch):
    search_apart, adders = cosearch._search_apart, set()

    def checked(driver, *agents_and_step):
        front, agents = member_points(driver.search.archive), agents_and_step[:2]
        for agent in agents:
            assert np.array_equal(member_points(agent.driver.search.archive), front)
        search_apart(driver, *agents_and_step)
        for agent in agents:
            if len(front) and not np.array_equal(member_points(agent.driver.search.archive), front):
                adders.add(agent.advance)

    monkeypatch.setattr(cosearch, "_search_apart", checked)
    result = rs.solve(ST70, "cosearch", evaluations=200_000)
    assert result.record["meetings"] == 100
    assert adders == {cosearch.advance_seea, cosearch.advance_local_search}


def test_a_third_worker_would_be_idle():
    with pytest.raises(rs.InputError, match="can use 2 workers, not 3"):
        rs.solve(ST70, "cosearch", evaluations=10, workers=3)
