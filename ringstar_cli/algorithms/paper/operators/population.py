"""The population of an evolutionary algorithm, and its offspring.

Most children die at once, so a child is only a parent and a scored move until it is needed.
"""

import numpy as np

from ringstar_cli.algorithms.paper.ideas.adaptation import Adaptation, credit
from ringstar_cli.algorithms.paper.ideas.polish import NO_SLOT, begin_polish, is_busy, polished
from ringstar_cli.algorithms.paper.ideas.starts import Starts, initial_solution
from ringstar_cli.algorithms.paper.operators.effort import INDIVIDUAL, archiving
from ringstar_cli.algorithms.paper.operators.keys import cross
from ringstar_cli.algorithms.paper.operators.moves import STAY, Move, build, stay
from ringstar_cli.algorithms.paper.operators.mutation import Rates, random_move
from ringstar_cli.algorithms.paper.operators.sieve import is_dominated, new_guesses
from ringstar_cli.algorithms.paper.parameters import EvolutionParameters
from ringstar_cli.kernels.archive import offer
from ringstar_cli.kernels.meter import count_evaluation
from ringstar_cli.kernels.pool import hold, release
from ringstar_cli.kernels.rng import below, uniform
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Int32s, Int64s, State
from ringstar_cli.kernels.search import Search


class Population(State):
    """`size` parents and then their children; `count` individuals exist so far."""

    size: int
    offspring: int
    count: int = 0
    rates: Rates
    adaptation: Adaptation
    starts: Starts
    guesses: Int32s  # for `is_dominated`
    polishes_crossed: bool
    rough: bool = False  # whether the children that `mate` laid out are to be polished
    slot: Int32s
    kind: Int64s  # with `first` and `second`, the move that is still to be built
    first: Int64s
    second: Int64s
    ring: Int64s
    assignment: Int64s


def new_population(
    search: Search, size: int, offspring: int, parameters: EvolutionParameters
) -> Population:
    """An empty population, with the pool slots that a generation needs set aside."""
    total = size + offspring
    search.reserve = max(search.reserve, total + 4)
    adaptation = parameters.adaptation()
    kind, first, second, ring, assignment = np.zeros((5, total), np.int64)
    return Population(
        size=size,
        offspring=offspring,
        rates=adaptation.rates,
        adaptation=adaptation,
        starts=parameters.starts(search),
        guesses=new_guesses(),
        polishes_crossed=parameters.polish in ("crossover", "both"),
        slot=np.zeros(total, np.int32),
        kind=kind,
        first=first,
        second=second,
        ring=ring,
        assignment=assignment,
    )


@inline_kernel
def _append(search: Search, population: Population, slot: int, move: Move) -> bool:
    """Count a new individual as an evaluation, and offer it to the archive. True if it is new."""
    count_evaluation(search.meter, INDIVIDUAL)
    at, kind, is_new = population.count, move.kind, False
    if not is_dominated(search.archive, population.guesses, move.ring, move.assignment):
        slot, kind = build(search, slot, move), STAY
        is_new = offer(search.archive, slot)
        search.meter.effort += archiving(search.archive.size)
    population.slot[at], population.kind[at] = slot, kind
    population.first[at], population.second[at] = move.first, move.second
    population.ring[at], population.assignment[at] = move.ring, move.assignment
    population.count += 1
    return is_new


@kernel
def add_random(search: Search, population: Population) -> None:
    """Add one initial individual, unless its polishing must pause."""
    wanted = population.size or population.offspring  # SEEA keeps no parents
    slot = initial_solution(search, population.starts, population.count, wanted)
    if slot != NO_SLOT:
        _append(search, population, slot, stay(search.pool, slot))


@inline_kernel
def needs_parents(population: Population) -> bool:
    """Whether the next child is the first of a pair, and not begun."""
    return (population.count - population.size) % 2 == 0 and not is_busy(population.starts.polisher)


@kernel
def mate(search: Search, population: Population, mother: int, father: int) -> None:
    """Lay out the next two children of these slots: crossed, or else cloned."""
    crossed = uniform(search.rng) < population.rates.crossover
    cut = 1 + below(search.rng, search.costs.size - 1) if crossed else 0
    population.rough = crossed & population.polishes_crossed
    for at in range(population.count, min(population.count + 2, len(population.slot))):
        if crossed:
            population.slot[at] = cross(search, mother, father, cut)
        else:
            population.slot[at] = hold(search.pool, mother)
        mother, father = father, mother


@kernel
def add_child(search: Search, population: Population) -> None:
    """Mutate and evaluate the next child that `mate` laid out, unless its polishing must pause."""
    slot, rates = population.slot[population.count], population.rates
    if population.rough:
        polisher = population.starts.polisher
        if not is_busy(polisher):
            begin_polish(search, polisher, slot)
        slot = polished(search, polisher)
        if slot == NO_SLOT:
            return
    if rates.mutation == 1 or uniform(search.rng) < rates.mutation:
        move = random_move(search, rates, slot)
    else:
        move = stay(search.pool, slot)
    is_new = _append(search, population, slot, move)
    if population.adaptation.on:
        credit(population.adaptation, move.kind, is_new)


@kernel
def keep_survivors(search: Search, population: Population, survives: Int32s) -> None:
    """Build the marked individuals and move them to the front, in order; drop the others."""
    kept = 0
    for at in range(population.count):
        slot, ring, assignment = population.slot[at], population.ring[at], population.assignment[at]
        if not survives[at]:
            release(search.pool, slot)
            continue
        if population.kind[at] != STAY:
            first, second = population.first[at], population.second[at]
            move = Move(population.kind[at], first, second, ring, assignment)
            slot = build(search, slot, move)
        population.slot[kept], population.kind[kept] = slot, STAY
        population.ring[kept], population.assignment[kept] = ring, assignment
        kept += 1
    population.count = kept
