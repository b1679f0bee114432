"""A genetic algorithm for the full tour, after Nagata and Kobayashi (2013).

Annealing stays above the optimum on a tour of a thousand stops. Here each tour of a population
takes over one difference from another: the one that gains most for the variety that it costs.
"""

import math

import numpy as np

from ringstar_cli.algorithms.pils import effort
from ringstar_cli.algorithms.pils.assembly import (
    closed_walk,
    is_linked,
    link,
    list_differences,
    trace,
)
from ringstar_cli.algorithms.pils.chains import SHALLOW, Chain, new_chain, shorten
from ringstar_cli.algorithms.pils.children import Child, conceive, copy_changes, ends_of, new_child
from ringstar_cli.algorithms.pils.service import load
from ringstar_cli.algorithms.pils.tour import OFF_RING, renumber
from ringstar_cli.algorithms.pils.walker import (
    Walker,
    may_evaluate,
    may_go_on,
    next_awake,
    report,
    wake_end,
)
from ringstar_cli.kernels.costs import Costs, ring_length
from ringstar_cli.kernels.rng import below
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import copy_items
from ringstar_cli.kernels.runtime.state import Float64s, Int16s, Int16Table, Int32s, Int64s, State

_FEWEST_STOPS, _FEWEST_ONE_WAY_STOPS = 300, 100
_FEWEST_TOURS, _MOST_TOURS = 8, 300
_CHILDREN = 20
_PATIENCE = 10  # generations without any change
_LEAST_VARIETY = 1e-9  # what a child that loses no variety is taken to lose
_SKIPPING = 8  # a founder's tour passes over its nearest free stop once in so many times


class Breeding(State):
    """A population of tours, as links. The walker's tour is the one being worked on."""

    walker: Walker
    chain: Chain
    child: Child
    tours: Int16Table
    lengths: Int64s
    entropy: Float64s  # what an edge adds to the population's variety, by how many tours have it
    starts: Int16s  # nodes at which two parents differ
    tried_at: Int32s  # per node: the last mating in which a walk passed it
    best_child: Int16s
    founders: int = 0
    is_founding: bool = False  # the walker's tour is a founder that is still being shortened
    matings: int = 0
    idle: int = 0  # matings since one changed a tour


def is_worth_breeding(costs: Costs) -> bool:
    """Whether a tour of all stops ends the front, and is too long for annealing to get right."""
    fewest = _FEWEST_ONE_WAY_STOPS if costs.is_one_way else _FEWEST_STOPS
    return not costs.is_listed and fewest <= len(costs.usable) <= costs.max_stops


def affordable_population(costs: Costs, available: float) -> int:
    """How many tours converge within some effort; 0 if too few to be of use."""
    size = len(costs.usable)
    population = min(int(available / effort.breeding(size)), size, _MOST_TOURS)
    return population if is_worth_breeding(costs) and population >= _FEWEST_TOURS else 0


def new_breeding(walker: Walker, population: int) -> Breeding:
    """A population that is still to be founded."""
    costs, shares = walker.costs, np.arange(1, population + 2) / population
    load(walker, costs.usable, len(costs.usable))
    return Breeding(
        walker=walker,
        chain=new_chain(SHALLOW),
        child=new_child(costs),
        tours=np.zeros((population, 2 * costs.size), np.int16),
        lengths=np.zeros(population, np.int64),
        # The last bits of numpy's logarithm depend on the processor.
        entropy=np.array([0.0, *(-share * math.log(share) for share in shares)]),
        starts=np.zeros(costs.size + 1, np.int16),
        tried_at=np.zeros(costs.size, np.int32),
        best_child=np.zeros(2 * costs.size, np.int16),
    )


def has_converged(breeding: Breeding) -> bool:
    """Whether more generations would change nothing."""
    return breeding.idle >= _PATIENCE * len(breeding.tours)


@kernel
def breed(breeding: Breeding) -> bool:
    """Go on for as long as the slice allows. True once the population has converged."""
    walker, count = breeding.walker, len(breeding.tours)
    while may_go_on(walker) and breeding.idle < _PATIENCE * count:
        if walker.queue_length:
            node = next_awake(walker)
            if walker.tour.position[node] != OFF_RING:
                shorten(walker, breeding.chain, node)
        elif breeding.founders < count:
            _found(breeding)
        else:
            mother = breeding.matings % count
            _mate(breeding, mother, (mother + 1 + below(walker.rng, count - 1)) % count)
    return breeding.idle >= _PATIENCE * count


@kernel
def _found(breeding: Breeding) -> None:
    """Take in the founder that has been shortened, or start one as a careless greedy tour."""
    walker, costs, tour = breeding.walker, breeding.walker.costs, breeding.walker.tour
    breeding.is_founding = not breeding.is_founding
    if not breeding.is_founding:
        link(breeding.tours[breeding.founders], tour.order, tour.size)
        breeding.lengths[breeding.founders] = tour.ring
        breeding.founders += 1
        report(walker)
        return
    stop, is_taken = tour.order[below(walker.rng, tour.size)], breeding.child.assembly.is_member
    for position in range(tour.size):
        tour.order[position], is_taken[stop] = stop, 1
        wake_end(walker, stop)
        for node in costs.by_ring_cost[stop]:
            walker.meter.effort += 1
            if not is_taken[node] and tour.position[node] != OFF_RING:
                stop = node
                if below(walker.rng, _SKIPPING) != 0:
                    break
    for node in range(costs.size):
        is_taken[node] = 0
    renumber(tour)
    tour.ring = ring_length(costs, tour.order, tour.size)
    walker.meter.effort += effort.SCANNING * tour.size


@kernel
def _mate(breeding: Breeding, mother: int, father: int) -> None:
    """Replace the mother by her best child, if it is shorter."""
    walker, child, assembly = breeding.walker, breeding.child, breeding.child.assembly
    hers, best, best_merit = breeding.tours[mother], breeding.best_child, 0.0
    breeding.matings, breeding.idle = breeding.matings + 1, breeding.idle + 1
    _become(walker, hers, breeding.lengths[mother])
    copy_items(assembly.ours, 0, hers, 0, len(hers))
    copy_items(assembly.theirs, 0, breeding.tours[father], 0, len(hers))
    left, children = list_differences(walker.costs, assembly, breeding.starts), 0
    while left and children < _CHILDREN:
        at, left = below(walker.rng, left), left - 1
        start, breeding.starts[at] = breeding.starts[at], breeding.starts[left]
        if breeding.tried_at[start] == breeding.matings or not may_evaluate(walker, 1):
            continue
        walk, children = assembly.walk[: closed_walk(walker, assembly, start)], children + 1
        for node in walk:
            breeding.tried_at[node] = breeding.matings
        gain = -conceive(walker, child, walk)
        merit = gain / max(_variety_lost(breeding, hers), _LEAST_VARIETY) if gain > 0 else 0.0
        if merit > best_merit:
            best_merit, breeding.lengths[mother] = merit, walker.tour.ring - gain
            copy_items(best, 0, assembly.ours, 0, len(best))
        copy_changes(walker, child, assembly.ours, hers)
    if best_merit > 0:
        copy_items(hers, 0, best, 0, len(best))
        breeding.idle = 0


@kernel
def _become(walker: Walker, links: Int16s, length: int) -> None:
    """All tours have the same stops, so the assignment stays as it is."""
    tour = walker.tour
    trace(links, walker.costs.depot, tour.order)
    renumber(tour)
    tour.ring = length
    walker.meter.effort += 2 * effort.TRACING * tour.size
    report(walker)


@kernel
def _variety_lost(breeding: Breeding, mother: Int16s) -> float:
    """By how much the entropy of the population's edges falls if the child replaces her."""
    walker, child, lost = breeding.walker, breeding.child, 0.0
    links, entropy = child.assembly.ours, breeding.entropy
    for piece in range(child.cut_count):
        first, last = ends_of(walker, child, piece)
        visits = 2 if first == last else 1  # a piece of one stop comes up as both its ends
        for entry in (2 * first, 2 * first + 1, 2 * last, 2 * last + 1):
            stop = entry >> 1
            if stop < mother[entry] and not is_linked(links, stop, mother[entry]):
                count = _tours_with(breeding, stop, mother[entry])
                lost += (entropy[count] - entropy[count - 1]) / visits
            if stop < links[entry] and not is_linked(mother, stop, links[entry]):
                count = _tours_with(breeding, stop, links[entry])
                lost += (entropy[count] - entropy[count + 1]) / visits
    walker.meter.effort += effort.TRACING * child.cut_count * len(breeding.tours)
    return lost


@inline_kernel
def _tours_with(breeding: Breeding, a: int, b: int) -> int:
    count = 0
    for at in range(len(breeding.tours)):
        count += is_linked(breeding.tours[at], a, b)
    return count
