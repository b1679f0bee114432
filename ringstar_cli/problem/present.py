"""The loop that is driven today, where the input itself tells of one."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PresentLoop:
    """It plays no part in a search, and is only set against the front."""

    stops: tuple[str, ...]  # the sites' labels, in travel order
    route: str | None = None  # of a feed, if the loop is its usual trip
    seconds: float | None = None  # what the feed allows for that trip
