"""Numbers that stand for no link get a warning."""

import numpy as np
import pytest

import ringstar_cli as rs

ALONG_A_ROAD = np.abs(np.subtract.outer(*[np.array([0.0, 2, 5, 9, 14, 20])] * 2))


@pytest.mark.parametrize("stand_in", [0, 9999, 999_999, 2**31 - 1])
def test_a_stand_in_for_no_link_gets_a_warning(stand_in, caplog):
    costs = ALONG_A_ROAD.copy()
    costs[0, 5] = costs[5, 0] = stand_in
    rs.from_arrays(ring_costs=costs)
    assert "stands for no link, write inf" in caplog.text


def test_two_sites_in_one_spot_get_none(caplog):
    sites = [0, 1, 2, 2, 3]
    rs.from_arrays(ring_costs=1000 * ALONG_A_ROAD[np.ix_(sites, sites)])
    assert "write inf" not in caplog.text


def test_walks_that_are_mostly_zero_get_a_warning(caplog):
    walks = [[0, 0, 4], [2, 0, 0]]
    rs.from_arrays(ring_costs=ALONG_A_ROAD[:3, :3], demand=2, assignment_costs=walks)
    assert "Assignment costs: 4 of 6 are 0" in caplog.text
