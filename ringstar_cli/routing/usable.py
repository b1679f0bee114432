"""Which proposed stops the ring's vehicle can use. Only its profile knows."""

import logging

import numpy as np

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.names import Named
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.inputs.places.selection import only
from ringstar_cli.problem.metrics import Floats, metres_between
from ringstar_cli.routing.bus import is_drivable
from ringstar_cli.routing.kerbs import approaches_to
from ringstar_cli.routing.networks import Network, networks_of
from ringstar_cli.routing.osrm.answers import DISTANCE, DURATION
from ringstar_cli.routing.osrm.service import Report
from ringstar_cli.routing.snapping import Marks

log = logging.getLogger(__name__)

_HUBS = 24  # points tried for one in the main part of the network
_ON_ITS_STREET_METRES = 3


def with_usable_proposals(sites: Named, options: ReadOptions, report: Report) -> Named:
    """The sites without the proposed stops that the vehicle cannot reach and leave again."""
    instance, (network, _) = sites.instance, networks_of(options)
    assert instance.positions is not None
    is_proposed = np.array([label in sites.names.proposed for label in instance.labels])
    if not is_proposed.any():
        return sites
    is_usable = _is_usable(instance.positions[is_proposed].round(6), network, report)
    keep = ~is_proposed
    keep[is_proposed] = is_usable
    if not keep.any():
        raise InputError(
            f"{instance.name}: a {network.profile} can use none of the proposed stops. Try a "
            f"larger extract, or another {option('ring_profile')}."
        )
    log.info(
        "Proposed %s stops, after dropping %s that the %s profile cannot reach and leave again.",
        *(f"{is_usable.sum():,}", f"{(~is_usable).sum():,}", network.profile),
    )
    return only(sites, keep)


def _is_usable(points: Floats, network: Network, report: Report) -> Marks:
    """Whether each lies on the network, with a way to its main part and back."""
    router, each = network.router(report), list[Floats]()
    for point in points:
        report("Trying the proposed stops", len(each) / len(points))
        each.append(approaches_to(point, router, False) if network.is_bus else point[None])
    owners, approaches = np.repeat(np.arange(len(points)), list(map(len, each))), np.vstack(each)
    hubs = approaches[:: 1 + len(approaches) // _HUBS]
    there = router.table(approaches, hubs, [DURATION, DISTANCE])
    back = router.table(hubs, approaches, [DURATION, DISTANCE]).costs.swapaxes(1, 2)
    if network.is_bus:
        is_joined = is_drivable(there.costs) & is_drivable(back)
    else:
        is_joined = np.isfinite(there.costs[0] + back[0])
    gaps = there.source_gaps + metres_between(points[owners], approaches[:, :2])
    is_joined[gaps > _ON_ITS_STREET_METRES] = False
    return np.bincount(owners, is_joined[:, is_joined.sum(axis=0).argmax()]) > 0
