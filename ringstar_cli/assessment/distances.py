"""Guards against fronts from elsewhere that were made on other distances."""

from collections.abc import Sequence

import numpy as np

from ringstar_cli.assessment.reference.front import Reference
from ringstar_cli.assessment.samples import DISTANCE_TITLES, Sample, common_distances


def rounding_warnings(samples: Sequence[Sample]) -> list[str]:
    """An imported front does not name its distances, but whether its costs are whole tells."""
    distances = common_distances(samples)
    imported = {each.label: each for each in samples if distances and not each.record}
    return [
        f"{sample.instance}: the costs of {label} do not look like "
        f"{DISTANCE_TITLES[str(distances)]}, on which the other runs were made."
        for label, sample in imported.items()
        if bool(np.all(sample.points() % 1 == 0)) != (distances == "tsplib")
    ]


def reference_warnings(
    samples: Sequence[Sample], reference: Reference, is_passed: bool
) -> list[str]:
    """Signs that one instance's runs and their reference do not belong together."""
    instance, distances, warnings = samples[0].instance, common_distances(samples), []
    if distances and bool(np.all(reference.points % 1 == 0)) != (distances == "tsplib"):
        warnings.append(
            f"{instance}: the costs of the reference do not look like "
            f"{DISTANCE_TITLES[distances]}, on which the runs were made."
        )
    if is_passed and reference.is_complete:
        warnings.append(
            f"{instance}: a run passes a front that is proved complete, so its costs must be wrong."
        )
    return warnings
