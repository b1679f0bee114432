"""`ringstar pick`."""

import json as jsonlib
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ringstar_cli.commands.messages import say, show
from ringstar_cli.commands.options import (
    AlphaOption,
    JsonOption,
    MaxAssignmentOption,
    MaxRingOption,
    OverwriteOption,
)
from ringstar_cli.commands.progress import shown_progress
from ringstar_cli.flag import Heading
from ringstar_cli.planning.criteria import Criteria
from ringstar_cli.planning.times import Times
from ringstar_cli.workflows.progress import Progress

LoopOption = Annotated[
    str | None,
    Option(
        metavar="A,B,C|FILE",
        help="Your loop's stops in order, to compare it with the front. With several "
        "vehicles, name the depot between their routes.",
        rich_help_panel=Heading.PRESENT,
    ),
]
TitleOption = Annotated[
    str | None,
    Option(
        metavar="TEXT",
        help="The title of the page and pictures. [default: from the depot, as in Loop from "
        "Station]",
        rich_help_panel=Heading.EXPORTS,
    ),
]
_File = Path | None
_Text = str | None


def _export(metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text, rich_help_panel=Heading.EXPORTS)


def _timing(metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text, rich_help_panel=Heading.TIMES)


@dataclass(frozen=True)
class Outputs:
    """The files to write."""

    csv: Annotated[_File, _export("FILE", "A table with a row per stop and place.")] = None
    json_file: Annotated[_File, _export("FILE", "What --json prints.")] = None
    tour: Annotated[_File, _export("FILE", "A TSPLIB tour.")] = None
    geojson: Annotated[_File, _export("FILE", "GeoJSON, for a map.")] = None
    gpx: Annotated[_File, _export("FILE", "GPX, for navigation.")] = None
    kml: Annotated[_File, _export("FILE", "KML, for Google Earth.")] = None
    picture: Annotated[_File, _export("FILE", "A picture of the ring: .png, .pdf or .svg.")] = None
    page: Annotated[_File, _export("FILE", "The map page, opening at this ring.")] = None
    timetable: Annotated[_File, _timing("FILE", "Write each stop's times as CSV.")] = None
    gtfs: Annotated[_File, _timing("FILE", "Write a whole GTFS feed, as .zip.")] = None
    sheets: Annotated[
        _File, _timing("DIR", "Write a sheet per driver, and a table for families.")
    ] = None


@dataclass(frozen=True)
class TimeFlags:
    """When the vehicles run."""

    depart: Annotated[_Text, _timing("HH:MM", "Leave the first stop at this time.")] = None
    arrive: Annotated[_Text, _timing("HH:MM", "Reach the last stop at this time.")] = None
    headway: Annotated[_Text, _timing("DURATION", "Leave this often, such as 15m.")] = None
    service: Annotated[
        _Text, _timing("HH:MM-HH:MM", "The first and last departure under --headway.")
    ] = None


def pick(
    run: Annotated[Path, Argument(help="The folder that solve or exact wrote.")],
    *,
    max_ring: MaxRingOption = None,
    max_assignment: MaxAssignmentOption = None,
    max_stops: Annotated[
        int | None,
        Option(
            metavar="N",
            help="The ring with the least assignment cost among those with at most N stops, "
            "counting the depot.",
        ),
    ] = None,
    alpha: AlphaOption = None,
    within: Annotated[
        str | None,
        Option(
            metavar="W",
            help="Also report the share of people (weight) within this walk of a stop, and "
            "colour the maps by it.",
        ),
    ] = None,
    loop: LoopOption = None,
    shorter: Annotated[
        bool,
        Option(
            "--shorter",
            help="The shortest ring that serves people as well as your loop does, on the whole.",
            rich_help_panel=Heading.PRESENT,
        ),
    ] = False,
    nearer: Annotated[
        bool,
        Option(
            "--nearer",
            help="The ring that serves people best and is no longer than your loop.",
            rich_help_panel=Heading.PRESENT,
        ),
    ] = False,
    title: TitleOption = None,
    outputs: Outputs,
    when: TimeFlags,
    out: Annotated[
        Path | None,
        Option(
            metavar="DIR",
            help="Write the ring to this folder in every format that fits, except --page and "
            "--sheets.",
        ),
    ] = None,
    overwrite: OverwriteOption = False,
    json: JsonOption = False,
) -> None:
    r"""Choose one ring from a front, and print or export it.

    Bounds can be combined. With no bound, or with bounds on both costs, it takes the knee: the
    ring that best balances the two costs.

    Examples:
      # The balanced ring
      ringstar pick runs/town
      # The least walking with a ring of at most 45, as a map
      ringstar pick runs/town --max-ring 45 --geojson loop.geojson
      # A timetable with a departure every quarter of an hour
      ringstar pick runs/town --timetable times.csv --headway 15m \
          --service 07:00-19:00
    """
    criteria = Criteria(
        max_ring=max_ring,
        max_assignment=max_assignment,
        max_stops=max_stops,
        alpha=alpha,
        shorter=shorter,
        nearer=nearer,
    )
    times = Times(**asdict(when))

    with shown_progress() as on_progress:
        from ringstar_cli.commands.console import print_table
        from ringstar_cli.planning.choice import chosen_row
        from ringstar_cli.planning.loop import loop_nodes
        from ringstar_cli.planning.timetable import timetable_of
        from ringstar_cli.problem.ring import ring_title, walks_text
        from ringstar_cli.problem.wording import kind_text
        from ringstar_cli.report.ring.driving import journey_lines, warn_of_u_turns
        from ringstar_cli.report.ring.files import ring_summary
        from ringstar_cli.report.ring.loop_summary import change_json, loop_json, loop_lines
        from ringstar_cli.report.ring.summary import estimate_lines, left_out_lines, within_line
        from ringstar_cli.report.ring.tables import ring_tables
        from ringstar_cli.report.service.timetable import timetable_line
        from ringstar_cli.workflows.pick import export_ring, paths_in, reported_walk, stored_run

        on_progress(Progress("Reading"))
        stored = stored_run(run)
        instance = stored.instance
        stored = stored.with_loop(None if loop is None else loop_nodes(instance, loop))
        row = chosen_row(stored, criteria)
        ring, walk = stored.ring(row), reported_walk(instance, within)
        warn_of_u_turns(stored, row)
        paths = paths_in(out, instance, times) if out else {}
        paths |= {kind: path for kind, path in asdict(outputs).items() if path}
        times.check_outputs(paths)
        export_ring(
            replace(stored.with_title(title), reach=walk), row, paths, times, overwrite, on_progress
        )
    if json:
        against_loop = loop_json(stored, walk) | change_json(stored, ring, walk)
        print(jsonlib.dumps(ring_summary(ring, walk) | {"row": row} | against_loop))
    else:
        which = f"{row + 1:,} of {len(stored.front):,}"
        if criteria.weights is None and not shorter and not nearer:
            which += " (the balanced one)" if instance.walk_unit else " (the knee)"
        show(f"{kind_text(instance).title()} {which}: {ring_title(ring)}, {walks_text(ring)}.")
        for line in journey_lines(ring.journey):
            show(line)
        if within is not None and walk is not None:
            show(within_line(ring, walk))
        for table in ring_tables(ring):
            print_table(table)
        notes = estimate_lines(instance) + left_out_lines(instance) + loop_lines(stored, ring, walk)
        if times.moments():
            notes.append(timetable_line(instance, timetable_of(ring, times), times))
        if notes:
            show("\n".join(["", *notes]))
    if paths:
        say(f"Wrote {', '.join(map(str, paths.values()))}.")
