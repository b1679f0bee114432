"""Random numbers: SplitMix64 (Steele, Lea and Flood, 2014), with its state passed explicitly."""

import numpy as np

from ringstar_cli.kernels.runtime.compiler import inline_kernel
from ringstar_cli.kernels.runtime.state import State


class Rng(State):
    """The generator's one word."""

    word: int


def seeded(*seed: int) -> Rng:
    """A generator whose stream is unrelated to that of any other seed."""
    return Rng(
        word=int(np.random.SeedSequence(seed).generate_state(1, np.uint64).view(np.int64)[0])
    )


@inline_kernel
def random_bits(rng: Rng) -> int:
    """32 random bits."""
    z = np.uint64(rng.word) + np.uint64(0x9E3779B97F4A7C15)
    rng.word = int(np.int64(z))
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64((z ^ (z >> np.uint64(31))) >> np.uint64(32)))


@inline_kernel
def below(rng: Rng, bound: int) -> int:
    """A whole number in [0, bound), for a bound under 2**31."""
    return (random_bits(rng) * bound) >> 32


@inline_kernel
def coin(rng: Rng) -> bool:
    """True half of the time."""
    return below(rng, 2) == 1


@inline_kernel
def uniform(rng: Rng) -> float:
    """A number in [0, 1)."""
    return random_bits(rng) / 2.0**32
