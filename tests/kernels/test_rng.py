import numpy as np
import pytest

from ringstar_cli.kernels.rng import below, random_bits, seeded


def test_the_generator_gives_the_published_splitmix64_stream():
    rng = seeded(0)
    rng.word = 1234567
    published = [6457827717110365317, 3203168211198807973, 9817491932198370423]
    assert [random_bits(rng) for _ in published] == [value >> 32 for value in published]


def test_draws_below_a_bound_are_even():
    rng = seeded(1)
    assert np.bincount([below(rng, 5) for _ in range(10_000)]) == pytest.approx(
        [2000] * 5, rel=0.08
    )
