"""Attainment: which points a share of the runs reach or beat."""

from collections.abc import Sequence

import moocore
import numpy as np

from ringstar_cli.problem.metrics import Floats


def attainment_surface(fronts: Sequence[Floats], percent: int = 90) -> Floats:
    """The minimal points that at least ceil(percent x runs / 100) of the runs attain."""
    level = -(-percent * len(fronts) // 100)
    sets = np.repeat(np.arange(1, len(fronts) + 1), [len(front) for front in fronts])
    # Asking half a run lower keeps rounding from reaching the next level.
    share = 100 * (level - 0.5) / len(fronts)
    return np.array(moocore.eaf(np.concatenate(fronts), sets=sets, percentiles=[share])[:, :2])


def attainment_difference(ours: Floats, theirs: Floats, margins: Floats) -> Floats:
    """The share of our runs less the share of theirs that come within each margin of each target.

    `ours` and `theirs` hold a row per run of its shifts to the targets. The result has a row per
    margin and a column per target.
    """

    def share(shifts: Floats) -> Floats:
        return np.array([(shifts <= margin).mean(axis=0) for margin in margins])

    return share(ours) - share(theirs)
