"""Hypervolume over the course of a run."""

import moocore
import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.algorithms.running import trace
from ringstar_cli.kernels.archive import member_points


def test_a_point_within_a_round_counts_the_finds_that_are_not_merged_yet(monkeypatch):
    joint_area, sizes = trace._joint_area, []

    def checked(archives, *corner):
        area, points = joint_area(archives, *corner), np.vstack(list(map(member_points, archives)))
        if len(points):
            assert area == pytest.approx(moocore.hypervolume(points, ref=corner), rel=1e-12)
            sizes.append(len(archives))
        return area

    monkeypatch.setattr(trace, "_joint_area", checked)
    rows = rs.solve(rs.load("kroA100"), evaluations=100_000).record["trace"]
    assert max(sizes) > 2
    assert len(rows["hypervolume"]) == 17 and len(set(rows["hypervolume"])) >= 12
