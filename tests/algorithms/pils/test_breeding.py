from dataclasses import replace

import numpy as np
import pytest

import ringstar_cli as rs
from benchmarks.subsets import exact_front
from ringstar_cli.algorithms.pils.assembly import trace
from ringstar_cli.algorithms.pils.breeding import breed, new_breeding
from ringstar_cli.algorithms.pils.walker import new_walker
from ringstar_cli.algorithms.running.memory import make_room
from ringstar_cli.inputs.generated import textbook
from ringstar_cli.kernels.costs import costs_of
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.search import new_search
from ringstar_cli.problem.routes import driving_cost
from ringstar_cli.problem.rules import Rules


def bred(instance, population):
    search = new_search(costs_of(instance), seeded(1), keyed=False)
    walker = new_walker(search.costs, search.archive, search.rng)
    make_room([walker.finds], 10, 10**8)
    breeding = new_breeding(walker, population)
    assert breed(breeding)
    return breeding


def one_way(size):
    costs = np.random.default_rng(size).integers(1, 1000, (size, size)) * (1.0 - np.eye(size))
    return replace(textbook(size, 0, 0), ring_matrix=costs)


@pytest.mark.parametrize(
    "instance",
    [textbook(150, 5, 0), replace(textbook(90, 0, 0), rules=Rules(forbidden=(3, 4))), one_way(120)],
)
def test_every_tour_stays_whole_and_as_long_as_recorded(instance):
    breeding, stops = bred(instance, 12), np.zeros(instance.size, np.int16)
    for links, length in zip(breeding.tours, breeding.lengths, strict=True):
        tour = stops[: trace(links, instance.depot, stops)]
        assert sorted(tour) == sorted(set(range(instance.size)) - set(instance.rules.forbidden))
        assert driving_cost(instance, tour) == length


def test_it_finds_the_shortest_one_way_tour():
    assert bred(one_way(16), 20).lengths.min() == exact_front(one_way(16))[-1, 0]


def test_it_alone_comes_close_to_the_published_tour_of_pr1002():
    assert 259_045 <= bred(rs.load("pr1002"), 100).lengths.min() < 1.001 * 259_045
