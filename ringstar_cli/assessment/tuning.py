"""Who leads a comparison or a tuning."""

from collections import Counter
from typing import Any

from ringstar_cli.assessment.assess import Assessment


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
