"""What each option beyond the paper does to the plain algorithm."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.significance import LEVEL, holm
from ringstar_cli.study.experiments import ALL_IDEAS, IDEAS, variant_label

AGAINST_PILS = "all, against PILS"


class Effect(NamedTuple):
    """A variant against its rival, on one instance and by one indicator."""

    algorithm: str
    instance: str
    indicator: str
    ratio: float  # of the medians; under 1 the variant is ahead
    outcome: str


def effects_of(experiments: Mapping[str, Assessment]) -> dict[str, list[Effect]]:
    """By idea, from each algorithm's experiment. The tests of an idea form Holm's family."""
    effects = {idea: _effects(experiments, idea) for idea in (*IDEAS, ALL_IDEAS)}
    effects[AGAINST_PILS] = _effects(experiments, ALL_IDEAS, "pils")
    return {idea: found for idea, found in effects.items() if found}


def _effects(experiments: Mapping[str, Assessment], idea: str, rival: str = "") -> list[Effect]:
    found, p_values = [], []
    for algorithm, runs in experiments.items():
        pair = variant_label(algorithm, idea), rival or algorithm
        for (instance, indicator, *labels), test in runs.tests.items():
            if tuple(labels) == pair:
                ratio = runs.ratio(instance, indicator, *pair)
                found.append((algorithm, instance, indicator, ratio))
                p_values += [test.p_value, 1 - test.p_value]
    significant = holm(np.array(p_values)).reshape(-1, 2) < LEVEL
    return [
        Effect(*each, _outcome(ahead, behind))
        for each, (ahead, behind) in zip(found, significant, strict=True)
    ]


def _outcome(is_ahead: bool, is_behind: bool) -> str:
    if is_ahead:
        return "better"
    return "worse" if is_behind else "equal"


def answer_of(effects: Iterable[Effect]) -> str:
    """Whether an idea helps, in a word."""
    outcomes = {effect.outcome for effect in effects}
    if "better" in outcomes:
        return "depends" if "worse" in outcomes else "helps"
    return "hurts" if "worse" in outcomes else "no effect shown"
