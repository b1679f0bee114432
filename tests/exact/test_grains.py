import numpy as np
import pytest

from ringstar_cli import InputError
from ringstar_cli.exact.grains import grains_for


@pytest.mark.parametrize(
    ("costs", "scale"), [([1, 9_999_999_999], 1), ([0.1 * 3, 7.25, np.inf], 100), ([0, 0], 1)]
)
def test_decimal_costs_are_exact(costs, scale):
    grains = grains_for("x", np.array([costs], float))
    assert (grains.scale, grains.resolution, grains.step) == (scale, 0, 1)


def test_other_costs_are_rounded_far_below_their_resolution():
    costs = np.sqrt([[2.0, 3], [5, 7]])
    grains = grains_for("x", costs)
    assert 0 < grains.resolution < 1e-6
    assert abs(grains.of(costs) / grains.scale - costs).max() < grains.resolution / 1e4


def test_costs_too_far_apart_for_a_proof_are_refused():
    with pytest.raises(InputError, match="too wide a range"):
        grains_for("x", np.array([[1, 1e20], [1, 2]]))
