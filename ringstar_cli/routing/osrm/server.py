"""OSRM over HTTP. Only the named address is contacted: no redirect and no proxy is followed."""

import json
import re
from base64 import b64encode
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote, unquote_to_bytes

from urllib3 import BaseHTTPResponse
from urllib3.exceptions import LocationParseError
from urllib3.util import Url, parse_url

from ringstar_cli.errors import InputError
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.routing.osrm.retries import fetch, status_of
from ringstar_cli.routing.osrm.service import RefusalError
from ringstar_cli.version import __version__

_PASTED_REQUEST = re.compile(
    r"/(route|table|nearest)/v1(/(?P<profile>[\w-]+))?(/+(?P<points>.*))?$"
)


def is_address(source: object) -> bool:
    """Whether a user means a server, and not a file."""
    return isinstance(source, str) and re.match(r"[a-zA-Z][a-zA-Z0-9+.-]+://", source) is not None


@dataclass(frozen=True)
class Server:
    """`osrm-routed` ignores the profile, but a proxy in front of several may choose by it."""

    url: Url = field(repr=False)
    profile: str

    @property
    def name(self) -> str:
        """The address without a password or a key."""
        return str(self.url._replace(auth=None, query=None))

    def ask(self, service: str, points: Floats, **options: Any) -> Any:
        """See `Service`. What may pass is tried again."""
        where = ";".join(f"{east:.6f},{north:.6f}" for east, north in points.tolist())
        query = [f"{key}={_spelt(key, value)}" for key, value in options.items()]
        if self.url.query:
            query.append(self.url.query)
        response = self._get(f"{self.name}/{service}/v1/{self.profile}/{where}?{'&'.join(query)}")
        try:
            answer = json.loads(response.data)
        except (ValueError, RecursionError):
            answer = None
        if not isinstance(answer, dict) or "code" not in answer:
            raise InputError(f"{self.name} {_trouble(response)}")
        if answer["code"] != "Ok":
            raise RefusalError(self.name, str(answer["code"]), str(answer.get("message", "")))
        return answer

    def _get(self, url: str) -> BaseHTTPResponse:
        headers = {"Accept-Encoding": "gzip", "User-Agent": f"ringstar/{__version__}"}
        if self.url.auth:
            credentials = b64encode(unquote_to_bytes(self.url.auth)).decode()
            headers["Authorization"] = f"Basic {credentials}"
        return fetch(self.name, url, headers)


def server_at(address: str, profile: str) -> Server:
    """From a server's address, or from that of a request to it."""
    try:
        url = parse_url(address.strip())
    except LocationParseError:
        url = Url()
    if url.scheme not in ("http", "https") or not url.host:
        raise InputError("An OSRM server's address has the form http://host:port or https://host.")
    path = url.path or ""
    if pasted := _PASTED_REQUEST.search(path):
        path, profile = path[: pasted.start()], pasted["profile"] or profile
        if pasted["points"]:  # then the query is that request's, and no key
            url = url._replace(query=None)
    return Server(url._replace(path=path.rstrip("/"), fragment=None), quote(profile, safe=""))


def _spelt(key: str, value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(map(str, value))
    parts = (
        [_spelt(key, part) for part in value] if isinstance(value, list) else [str(value).lower()]
    )
    return ("," if key == "annotations" else ";").join(parts).replace("inf", "unlimited")


def _trouble(response: BaseHTTPResponse) -> str:
    said = status_of(response)
    if target := response.get_redirect_location():
        goal = _PASTED_REQUEST.sub("", str(target).partition("?")[0])[:200]
        return f"redirects to {goal}. If that is the server, name it instead."
    if response.status in (401, 403):
        return f"answers {said}. A password or a key goes in the address."
    return f"answers {said}, and not as OSRM does. Check the address."
