"""Where ticks round away what tells rings apart, the user is warned."""

from dataclasses import replace

import numpy as np
import pytest

import ringstar_cli as rs
from ringstar_cli.inputs.generated import town
from ringstar_cli.kernels.costs import costs_of
from ringstar_cli.problem.instance import Instance, numbered
from ringstar_cli.problem.places import Places
from ringstar_cli.problem.rules import Rules

SIZE = 8
RNG = np.random.default_rng(0)
SITES = RNG.random((SIZE, 2)) * 3
LEGS = np.linalg.norm(SITES[:, None] - SITES, axis=2)
APART = 1 - np.eye(SIZE)
HUGE = RNG.uniform(1e9, 2e9, SIZE)
HOMES = Places(numbered(SIZE), SITES + 0.1)
MOSTLY_HEAVY = np.where(np.arange(SIZE) < 6, 1e9, 1.0)


def warns(caplog, instance):
    costs_of(instance)
    return "orders of magnitude" in caplog.text


def small(**fields):
    return Instance("small", numbered(SIZE), coordinates=SITES, **fields)


BLURRED = {
    "equal stop costs": small(rules=Rules(stop_costs=np.full(SIZE, 1e9))),
    "unequal stop costs": small(rules=Rules(stop_costs=HUGE)),
    "one dear stop": small(rules=Rules(stop_costs=1e9 * np.eye(SIZE)[3])),
    "stop costs on a line": small(rules=Rules(stop_costs=np.full(SIZE, 3e5), end=2)),
    "tiny stop costs": small(ring_matrix=LEGS * 1e9, rules=Rules(stop_costs=np.ones(SIZE))),
    "a flat fare": small(ring_matrix=(LEGS + 1e9) * APART),
    "stop costs within the legs": small(ring_matrix=(LEGS + HUGE + HUGE[:, None]) * APART),
    "a huge value for no road": small(ring_matrix=np.where(LEGS.max() == LEGS, 1e12, LEGS)),
    "a flat part of each walk": small(assignment_matrix=(LEGS + 1e9) * APART),
    "a flat part for homes": small(assignment_matrix=LEGS + 1e9, places=HOMES),
    "light sites": small(weights=MOSTLY_HEAVY),
    "light homes": small(weights=MOSTLY_HEAVY, places=HOMES),
}


@pytest.mark.parametrize("name", BLURRED)
def test_costs_of_very_different_sizes_get_a_warning(caplog, name):
    assert warns(caplog, BLURRED[name])


def grid_of_coordinates():
    latitude, longitude = 51 + np.indices((12, 12)).reshape(2, -1) / 1000
    return rs.from_arrays(lat_lon=np.column_stack([latitude, longitude - 50]))


ORDINARY = {
    "unrounded": lambda: rs.load("pr1002", distances="unrounded"),
    "whole, and huge": lambda: small(ring_matrix=(np.rint(LEGS) + 9e8) * APART),
    "dwell times": lambda: small(rules=Rules(stop_costs=np.full(SIZE, 1 / 3), end=2)),
    "a town": lambda: town(60, 900, 0),
    "a street": lambda: replace(small(), coordinates=SITES * [1, 0]),
    "a grid": grid_of_coordinates,
    "two sites": lambda: rs.from_arrays(xy=SITES[:2]),
}


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_costs_get_none(caplog, name):
    assert not warns(caplog, ORDINARY[name]())
