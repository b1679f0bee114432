"""Spacing the weights that anchors keep."""

import numpy as np

from ringstar_cli.kernels.runtime.state import Float64s


def geometric(first: float, last: float, count: int) -> Float64s:
    """Like `np.geomspace`, whose last bits depend on the processor and could upset a replay."""
    return np.array([first * (last / first) ** (at / max(count - 1, 1)) for at in range(count)])
