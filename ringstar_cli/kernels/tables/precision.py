"""The warning that ticks are too coarse for the small differences among an instance's costs."""

import logging

import numpy as np

from ringstar_cli.kernels.tables.ticks import CostFunction, Scale
from ringstar_cli.problem.metrics import Floats

_FEWEST_TICKS = 1000  # in a typical small difference
_SAMPLED_ROWS = 100
_NOISE = 1e-14  # of the costs compared: a smaller difference comes from floating point

log = logging.getLogger(__name__)


def warn_if_coarse(scale: Scale, *kinds: Floats) -> None:
    """Warn if rounding blurs a typical one of some kind of small differences."""
    typical = [np.median(kind[kind > 0]) for kind in kinds if np.any(kind > 0)]
    if typical and min(typical) * scale.factor < _FEWEST_TICKS:
        log.warning(
            "The costs span many orders of magnitude. The search tells apart differences of %.2g "
            "and more, so the front may lack points; the reported costs are not rounded.",
            1 / scale.factor,
        )


def small_differences(cost: CostFunction, size: int) -> tuple[Floats, Floats]:
    """For some rows of a matrix: their least costs, and their contrasts with the row before."""
    nodes = np.arange(size)
    sample = nodes[:: max(size // _SAMPLED_ROWS, 1)]
    rows = cost(sample[:, None], nodes[None, :])
    rows = np.where((rows > 0) & (rows < np.inf), rows, np.nan)
    rows = rows[~np.isnan(rows).all(axis=1)]
    contrasts = [_contrast(row, before) for row, before in zip(rows[1:], rows, strict=False)]
    return np.nanmin(rows, axis=1), np.array(contrasts)


def _contrast(one: Floats, other: Floats) -> float:
    """How much the difference of two rows varies: what is left of costs with a large flat part."""
    is_known = ~np.isnan(one + other)
    if not is_known.any():
        return 0.0
    difference = (one - other)[is_known]
    deviation = np.abs(difference - np.quantile(difference, 0.5, method="lower"))
    deviation = deviation[deviation > _NOISE * (one + other)[is_known]]
    return float(np.median(deviation)) if len(deviation) else 0.0
