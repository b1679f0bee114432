"""A route of a GTFS feed as the present loop."""

import logging
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ringstar_cli.errors import InputError, listing, option, plural, quoted
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.formats.gtfs_trips import usual_trip
from ringstar_cli.inputs.formats.recognise import recognise
from ringstar_cli.inputs.names import Named
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.inputs.tables.text import read_bytes
from ringstar_cli.problem.present import PresentLoop

log = logging.getLogger(__name__)


def with_route(sites: Named, source: object, options: ReadOptions) -> Named:
    """The feed's stops with the route's usual trip, whose first stop becomes the depot.

    For a line to the depot, that is its last stop.
    """
    if options.route is None:
        return sites
    feed, instance = _feed(source, options), sites.instance
    trip = usual_trip(feed, str(options.route))
    ids = instance.aliases.ids or instance.labels
    site_of = {stop_id: site for site, stop_id in enumerate(ids)}
    if lacking := [each for each in dict.fromkeys(trip.stop_ids) if each not in site_of]:
        raise InputError(
            f"{feed.path}: route {quoted(trip.route)} calls at stops that stops.txt lacks, or that "
            f"are incomplete or outside the area. Their ids are {listing(lacking)}."
        )
    calls = [site_of[stop_id] for stop_id in trip.stop_ids]
    stops = tuple(instance.labels[site] for site in calls)
    log.info(
        "Route %s: the present loop is its most frequent trip (%d of %d), with %s from %s to %s.",
        *(trip.route, trip.count, trip.of_all, plural(len(stops), "call")),
        *(quoted(stops[0]), quoted(stops[-1])),
    )
    if stops[0] != stops[-1] and not options.rules.keys() & {"start", "end"}:
        log.warning(
            "That trip does not come back, so its loop gains a leg to its first stop. To compare "
            "open lines instead, add %s.",
            option("end", trip.stop_ids[-1]),
        )
    present = PresentLoop(stops, trip.route, trip.seconds)
    depot = calls[-1] if "start" in options.rules else calls[0]
    names = replace(sites.names, has_depot=True)
    return Named(replace(instance, depot=depot, present=present), names)


def _feed(source: object, options: ReadOptions) -> File:
    if isinstance(source, str | PathLike) and (path := Path(source)).exists():
        if path.name.lower() == "stops.txt":
            path = path.parent
        feed = File(path, b"" if path.is_dir() else read_bytes(path), options, lambda _: True)
        if recognise(feed) == "gtfs":
            return feed
    raise InputError(
        f"{option('route')} needs a GTFS feed as the instance: a zip file or a folder."
    )
