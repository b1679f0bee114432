"""The outcome of a tuning."""

from typing import Any

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.significance import INDICATORS, times_outperformed


def winners(assessment: Assessment) -> dict[str, dict[str, Any]]:
    """Per instance, the setting least often outperformed over both indicators.

    Ties go to the better median hypervolume difference, and then to the better median epsilon.
    """
    counts, best = times_outperformed(assessment.pairs), {}
    for instance, runs in assessment.groups.items():
        beaten = {
            label: sum(counts.get((instance, indicator, label), 0) for indicator in INDICATORS)
            for label in assessment.medians(instance).index
        }
        best[instance] = runs[min(beaten, key=beaten.__getitem__)][0].setting
    return best
