"""Sparing a server that may be a stranger's."""

import logging
from ipaddress import ip_address
from time import monotonic, sleep

log = logging.getLogger(__name__)

SECONDS_BETWEEN_REQUESTS = 1.0  # as the public servers of FOSSGIS demand
_LOCAL_ENDINGS = (".localhost", ".local", ".internal", ".lan", ".home.arpa")

_last_request: dict[str, float] = {}  # by host, since one may serve several profiles


def is_local(host: str) -> bool:
    """Whether a host is this machine or on a private network, to judge by how it is written."""
    host = host.strip("[]").rstrip(".").lower()
    try:
        return not ip_address(host).is_global
    except ValueError:
        return "." not in host or host.endswith(_LOCAL_ENDINGS)


def wait_for_turn(host: str) -> None:
    """Return when the host may be asked again."""
    if is_local(host):
        return
    if host in _last_request:
        sleep(max(0, _last_request[host] + SECONDS_BETWEEN_REQUESTS - monotonic()))
    else:
        log.warning(
            "%s is not a local server, so it gets one request a second. Public OSRM servers forbid "
            "loads such as a town's costs: use an extract, or a server of your own.",
            host,
        )
    _last_request[host] = monotonic()
