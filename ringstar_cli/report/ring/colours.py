"""The colours that the page and the pictures share, and the walks that they stand for."""

from ringstar_cli.planning.choice import knee
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.ring import Ring
from ringstar_cli.problem.units import METRES, TIME_UNITS, amount_in
from ringstar_cli.problem.wording import round_below

RING_COLOUR = "#16324f"
WALK_COLOURS = ("#2a9d8f", "#8fd0c4", "#f2c14e", "#ee8a3c", "#c8372d")
WALK_BANDS = (0.5, 1, 1.5, 2)  # where the colour changes, in multiples of the reach
# Dark, to stand out from the places. With more routes than colours, they come round again.
_ROUTE_COLOURS = (
    *("#0b5cad", "#7b3294", "#1b6e2d", "#8c510a", "#222222"),
    *("#c2185b", "#00838f", "#6b6b00", "#5c6bc0", "#a33a00"),
)
_USUAL_TIME, _USUAL_LENGTH = "5min", "400m"
_ABOVE_THE_MEAN = 1.2


def route_colours(instance: Instance) -> tuple[str, ...]:
    """For one route after another."""
    return _ROUTE_COLOURS if instance.rules.is_fleet else (RING_COLOUR,)


def ring_reach(ring: Ring) -> float:
    """The walk that counts as near: the cover, or a usual one unless most walks are far longer."""
    instance, unit = ring.instance, ring.instance.walk_unit
    if instance.rules.cover is not None:
        return instance.rules.cover
    typical = round_below(_ABOVE_THE_MEAN * ring.mean_walk) if ring.mean_walk else 0
    if unit not in (*TIME_UNITS, *METRES):
        return typical or 1
    usual = amount_in(unit, _USUAL_TIME if unit in TIME_UNITS else _USUAL_LENGTH, "within")
    return usual if typical <= WALK_BANDS[-1] * usual else typical


def run_reach(run: Run) -> float:
    """One for all its rings, so that their maps can be compared."""
    return ring_reach(run.ring(knee(run.front.points))) if run.reach is None else run.reach
