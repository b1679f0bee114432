"""A ring's length, speed and U-turns on the streets, in words and as JSON."""

import logging
from dataclasses import asdict
from typing import Any

from ringstar_cli.errors import option, plural
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.journey import Journey, u_turns

log = logging.getLogger(__name__)

_MAY_TURN = ("bus", "bicycle", "foot", "")  # a bus only where it can; the last is not known


def journey_text(journey: Journey) -> str:
    """Such as "8.2 km at a mean of 17 km/h, with no U-turn"."""
    if journey.length_km is None:
        return "length and U-turns not known, as the run lacks the way of some legs"
    text = f"{journey.length_km:,.1f} km"
    if journey.mean_speed_kmh is not None:
        text += f" at a mean of {journey.mean_speed_kmh:.0f} km/h"
    if journey.u_turns is None:
        return f"{text}; U-turns not known, as the run lacks the way of some legs"
    return f"{text}, with {plural(journey.u_turns, 'U-turn') if journey.u_turns else 'no U-turn'}"


def journey_lines(journey: Journey | None) -> list[str]:
    """The same as a sentence, if there are streets."""
    return [] if journey is None else [f"On the streets: {journey_text(journey)}."]


def journey_json(journey: Journey | None) -> dict[str, Any]:
    """Nothing without streets."""
    return {} if journey is None else asdict(journey)


def warn_of_u_turns(run: Run, row: int | None = None) -> None:
    """If one ring of a run turns round as only a car can; by default, if any does."""
    instance, rows = run.instance, range(len(run.front)) if row is None else [row]
    if instance.streets is None or instance.streets.profile in _MAY_TURN:
        return
    rings = [run.front.ring(row) for row in rows] + ([run.loop.nodes] if run.loop else [])
    if any(u_turns(instance, ring) for ring in rings):
        log.warning(
            "The routing is a car's, with U-turns in the road. For loops that a bus can drive, at "
            "a bus's speed, solve with %s.",
            option("ring_profile", "bus"),
        )
