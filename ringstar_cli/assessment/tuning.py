"""Who leads a comparison or a tuning."""

from collections import Counter
from typing import Any

import pandas as pd

from ringstar_cli.assessment.assess import Assessment

_RANK_DIGITS = 12  # so that equal means tie


def leader(assessment: Assessment, instance: str) -> str:
    """The algorithm or setting least often outperformed on an instance, over both indicators.

    Ties go to the better median hypervolume difference, and then to the better median epsilon.
    """
    beaten = Counter(
        test.algorithm
        for test in assessment.tests.values()
        if test.instance == instance and test.outcome == "worse"
    )
    return str(min(assessment.medians(instance).index, key=lambda label: beaten[label]))


def winners(assessment: Assessment) -> dict[str, dict[str, Any]]:
    """Per instance, the leading setting."""
    return {
        instance: runs[leader(assessment, instance)][0].setting
        for instance, runs in assessment.groups.items()
    }


def mean_ranks(assessment: Assessment) -> dict[str, float]:
    """Of the settings that every instance has, the best first: the mean rank of their medians.

    The mean is over instances and both indicators. Ties go to the better mean by hypervolume.
    """
    medians = [assessment.medians(instance) for instance in assessment.groups]
    shared = [label for label in assessment.labels if all(label in each.index for each in medians)]
    if not shared:
        return {}
    ranks = pd.concat(each.loc[shared].rank() for each in medians)
    means = ranks.groupby(level=0, sort=False).mean()
    means.insert(0, "overall", means.mean(axis="columns").round(_RANK_DIGITS))
    return dict(means.sort_values(list(means.columns), kind="stable")["overall"])
