"""In a list of pairs that is the whole instance, a misspelt name becomes a site of its own."""

import logging

import numpy as np

from ringstar_cli.errors import nearest_name, quoted
from ringstar_cli.inputs.names import Texts
from ringstar_cli.problem.metrics import Floats

log = logging.getLogger(__name__)

_MOST_NAMED = 5


def warn_of_typos(matrix: Floats, labels: Texts, source: str) -> None:
    """Name the sites that stand at one end only, and in far fewer pairs than the others."""
    is_link = np.isfinite(matrix)
    np.fill_diagonal(is_link, False)
    starts, ends = is_link.sum(axis=1), is_link.sum(axis=0)
    is_one_sided = (starts == 0) != (ends == 0)
    if is_one_sided.mean() > 0.5:  # a list of walks, say, and no slip of the pen
        return
    is_rare = starts + ends <= np.median(starts + ends) / 2
    for site in np.flatnonzero(is_rare & is_one_sided)[:_MOST_NAMED]:
        twin = nearest_name(labels[site], labels[:site] + labels[site + 1 :])
        log.warning(
            "%s: %s is only ever %s, and becomes a site of its own.%s",
            source,
            quoted(labels[site]),
            "an origin" if starts[site] else "a destination",
            f" Did you mean {quoted(twin)}?" if twin else "",
        )
