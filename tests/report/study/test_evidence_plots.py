"""Where the dots of a claim's picture stand."""

import numpy as np
from matplotlib.figure import Figure

from ringstar_cli.assessment.claims import Evidence
from ringstar_cli.report.study.evidence_plots import evidence_picture


def dots_of(ratios):
    evidence = [
        Evidence(f"town{number}", "a / b", "hypervolume_difference", ratio, "agrees")
        for number, ratio in enumerate(ratios)
    ]
    figure = Figure()
    evidence_picture("claim", "", evidence, ("for", "open", "against")).draw(figure)
    return [line.get_xdata()[0] for line in figure.axes[0].lines if line.get_marker() == "o"]


def test_every_finite_ratio_is_drawn_where_it_is():
    assert dots_of([1e-5, 0.5, 7765]) == [1e-5, 0.5, 7765]


def test_a_median_of_zero_is_drawn_no_nearer_than_any_other():
    assert dots_of([0, 2, 7765, np.inf]) == [0.001, 2, 7765, 7765]
