import numpy as np
import pytest

from ringstar_cli.algorithms.paper.operators.population import Population
from tests.support import keyed_search, random_instance


@pytest.mark.parametrize(
    "wrong", [np.zeros(4, np.int32), np.zeros(8, np.int64)[::2], np.zeros((2, 2), np.int64)]
)
def test_a_state_refuses_an_array_that_kernels_would_misread(wrong):
    with pytest.raises(TypeError, match="left must be"):
        keyed_search(random_instance(3, 0)).left = wrong


def test_a_state_refuses_missing_fields():
    with pytest.raises(TypeError, match="offspring"):
        Population(size=3)
