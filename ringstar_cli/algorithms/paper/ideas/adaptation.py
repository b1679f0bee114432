"""`rates=adaptive`: each move's rate follows its recent share of successes."""

import numpy as np

from ringstar_cli.algorithms.paper.operators.moves import INSERT, REMOVE, TWO_OPT
from ringstar_cli.algorithms.paper.operators.mutation import Rates
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.state import Float64s, State

WINDOW = 1000  # trials between two updates of the rates
MEMORY = 0.9  # what is left of the counts after an update
LEAST_RATE = 0.1  # so that a move can show when it pays again


class Adaptation(State):
    """Fading counts by kind of move, and the rates that they steer."""

    on: bool
    rates: Rates
    tried: Float64s
    won: Float64s
    trials: int = 0


def new_adaptation(rates: Rates, on: bool) -> Adaptation:
    """No counts yet: the rates start as they are given."""
    tried, won = np.zeros((2, TWO_OPT + 1))
    return Adaptation(on=on, rates=rates, tried=tried, won=won)


@kernel
def credit(adaptation: Adaptation, kind: int, success: bool) -> None:
    """Count one trial of a move."""
    adaptation.tried[kind] += 1
    adaptation.won[kind] += success
    adaptation.trials += 1
    if adaptation.trials % WINDOW == 0:
        _match_rates(adaptation)
        for each in range(len(adaptation.won)):
            adaptation.tried[each] *= MEMORY
            adaptation.won[each] *= MEMORY


@kernel
def _match_rates(adaptation: Adaptation) -> None:
    """Above the least rate, share by success. A move whose rate was given as 0 stays off."""
    rates, tried, won = adaptation.rates, adaptation.tried, adaptation.won
    removes, inserts, reverses = rates.remove > 0, rates.insert > 0, rates.two_opt > 0
    remove = won[REMOVE] / max(tried[REMOVE], 1.0) if removes else 0.0
    insert = won[INSERT] / max(tried[INSERT], 1.0) if inserts else 0.0
    two_opt = won[TWO_OPT] / max(tried[TWO_OPT], 1.0) if reverses else 0.0
    total = remove + insert + two_opt
    if total > 0:
        free = 1 - LEAST_RATE * (removes + inserts + reverses)
        rates.remove = LEAST_RATE + free * (remove / total) if removes else 0.0
        rates.insert = LEAST_RATE + free * (insert / total) if inserts else 0.0
        rates.two_opt = LEAST_RATE + free * (two_opt / total) if reverses else 0.0
