"""The places to serve, where they are not the candidate stops themselves."""

from dataclasses import dataclass

from ringstar_cli.problem.metrics import Floats

MAX_PLACES = 250_000


@dataclass(frozen=True, eq=False)
class Places:
    """Their coordinates are of the same kind as the sites'. `Instance.weights` weighs them."""

    labels: tuple[str, ...]
    coordinates: Floats | None = None
    left_out: tuple[str, ...] = ()  # the names of further places, which no stop can serve
    left_out_weight: float | None = None  # of them all; version 2 did not store it
    by_floor_area: bool = False  # whether the weights only stand in for people
