"""Families on the vehicles that share their stop."""

from collections import Counter
from itertools import product

import numpy as np
import pytest

from ringstar_cli.planning.seating import divided


def most_whole(sizes, quotas):
    """By trying every vehicle, or none, for each family."""
    choices = np.array(list(product(range(-1, len(quotas)), repeat=len(sizes))))
    loads = np.column_stack([(choices == at) @ sizes for at in range(len(quotas))])
    return (choices >= 0).sum(axis=1)[np.all(loads <= quotas + 1e-9, axis=1)].max()


@pytest.mark.parametrize("unit", [1, 0.3])
@pytest.mark.parametrize("seed", range(12))
def test_quotas_are_met_and_the_fewest_families_are_divided(seed, unit):
    rng = np.random.default_rng(seed)
    people = rng.integers(0, 7, 6)
    sizes, quotas = unit * people, unit * rng.multinomial(people.sum(), [0.5, 0.3, 0.2])
    families, vehicles, weights = zip(*divided(1.0 * sizes, 1.0 * quotas), strict=True)
    assert np.bincount(families, weights, 6) == pytest.approx(sizes)
    assert np.bincount(vehicles, weights, 3) == pytest.approx(quotas)
    assert list(Counter(families).values()).count(1) == most_whole(sizes, quotas)
