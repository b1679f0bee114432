"""One HTTP request, tried again if its failure may pass. No redirect and no proxy is followed."""

import time
from contextlib import suppress
from email.utils import parsedate_to_datetime
from functools import cache
from time import sleep

from urllib3 import BaseHTTPResponse, PoolManager, Timeout, exceptions
from urllib3.util import parse_url

from ringstar_cli.errors import InputError
from ringstar_cli.routing.osrm.pacing import wait_for_turn
from ringstar_cli.routing.osrm.service import TOO_BIG, RefusalError

_ATTEMPTS = 6
_ATTEMPTS_TO_CONNECT = 3  # fewer, since the address is most likely wrong
_PASSING = (408, 429, 500, 502, 503, 504)
_TOO_LONG = (413, 414, 431)  # a proxy's way to say TooBig
# osrm-routed's way is to hang up. Once is no sign, since it also closes idle connections.
_HANG_UPS_IF_TOO_LONG = 2
_NEVER_TOO_LONG = 1000  # characters
_FIRST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS = 0.25, 60
_TIMEOUT = Timeout(connect=10, read=120)


def fetch(name: str, url: str, headers: dict[str, str]) -> BaseHTTPResponse:
    """The first response that is worth reading. Messages call the server by `name`."""
    attempt = hang_ups = 0
    while True:
        attempt += 1
        pause = _FIRST_PAUSE_SECONDS * 2 ** (attempt - 1)
        wait_for_turn(parse_url(url).host or "")
        try:
            response = _pool().request(
                "GET", url, headers=headers, retries=False, timeout=_TIMEOUT, redirect=False
            )
        except exceptions.HTTPError as error:
            if _is_hang_up(error):
                hang_ups += 1
            if hang_ups == _HANG_UPS_IF_TOO_LONG and len(url) > _NEVER_TOO_LONG:
                raise RefusalError(name, TOO_BIG, "it closes the connection") from None
            cause, attempts = _cause_and_attempts(error)
            if attempt >= attempts:
                raise InputError(
                    f"{name} cannot be reached ({cause}). Is OSRM running at that address?"
                ) from None
        else:
            if response.status in _TOO_LONG:
                raise RefusalError(name, TOO_BIG, status_of(response))
            if response.status not in _PASSING:
                return response
            if attempt == _ATTEMPTS:
                raise InputError(
                    f"{name} still answers {status_of(response)} after {attempt} attempts. "
                    "Try again later."
                )
            pause = _pause_asked(response.headers.get("Retry-After", ""), otherwise=pause)
        sleep(min(pause, _LONGEST_PAUSE_SECONDS))


def status_of(response: BaseHTTPResponse) -> str:
    """`HTTP 404 Not Found`."""
    return f"HTTP {response.status} {response.reason or ''}".strip()


@cache
def _pool() -> PoolManager:
    return PoolManager()


def _is_hang_up(error: exceptions.HTTPError) -> bool:
    return any(isinstance(cause, ConnectionError) for cause in error.args)


def _cause_and_attempts(error: exceptions.HTTPError) -> tuple[str, int]:
    if isinstance(error, exceptions.NewConnectionError):
        return getattr(error.__cause__, "strerror", None) or "no connection", _ATTEMPTS_TO_CONNECT
    if isinstance(error, exceptions.TimeoutError):
        return "no answer in time", _ATTEMPTS
    if isinstance(error, exceptions.SSLError):
        return str(error), 1
    return "the answer broke off", _ATTEMPTS


def _pause_asked(retry_after: str, otherwise: float) -> float:
    """The header holds seconds or a date."""
    with suppress(ValueError):
        return float(retry_after) if float(retry_after) >= 0 else otherwise
    with suppress(ValueError, OverflowError):
        return max(0, parsedate_to_datetime(retry_after).timestamp() - time.time())
    return otherwise
