"""`ringstar pick`."""

import json as jsonlib
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated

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
from ringstar_cli.planning.criteria import Criteria
from ringstar_cli.workflows.progress import Progress

LoopOption = Annotated[
    str | None,
    Option(
        metavar="A,B,C|FILE",
        help="The stops of your present loop in order, to compare with the front. For a fleet, "
        "name the depot between the routes.",
    ),
]
_File = Path | None


@dataclass(frozen=True)
class Outputs:
    """The files to write."""

    csv: Annotated[_File, Option(metavar="FILE", help="Write a row per stop and place.")] = None
    json_file: Annotated[_File, Option(metavar="FILE", help="Write what --json prints.")] = None
    tour: Annotated[_File, Option(metavar="FILE", help="Write a TSPLIB tour.")] = None
    geojson: Annotated[_File, Option(metavar="FILE", help="Write GeoJSON for a map.")] = None
    gpx: Annotated[_File, Option(metavar="FILE", help="Write GPX for navigation.")] = None
    kml: Annotated[_File, Option(metavar="FILE", help="Write KML for Google Earth.")] = None
    picture: Annotated[_File, Option(metavar="FILE", help="Draw the ring: .png, .pdf or .svg.")] = (
        None
    )
    page: Annotated[
        _File, Option(metavar="FILE", help="Write the map page, opening at this ring.")
    ] = None


def pick(
    run: Annotated[Path, Argument(help="The folder that solve or exact wrote.")],
    *,
    max_ring: MaxRingOption = None,
    max_assignment: MaxAssignmentOption = None,
    max_stops: Annotated[
        int | None,
        Option(
            metavar="N", help="The least assignment cost with at most N stops, the depot included."
        ),
    ] = None,
    alpha: AlphaOption = None,
    within: Annotated[
        str | None,
        Option(metavar="W", help="Report the share of all weight with a stop within this walk."),
    ] = None,
    loop: LoopOption = None,
    outputs: Outputs,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write all but the page there, as ring.*.")
    ] = None,
    overwrite: OverwriteOption = False,
    json: JsonOption = False,
) -> None:
    """Choose one ring from a front, and print or export it.

    Bounds can be combined. With no bound, or with bounds on both costs, it takes the knee.
    """
    criteria = Criteria(
        max_ring=max_ring, max_assignment=max_assignment, max_stops=max_stops, alpha=alpha
    )

    with shown_progress() as on_progress:
        from ringstar_cli.commands.console import print_table
        from ringstar_cli.planning.choice import choose
        from ringstar_cli.planning.loop import loop_nodes
        from ringstar_cli.problem.ring import ring_title, walks_text
        from ringstar_cli.problem.wording import kind_text
        from ringstar_cli.report.ring.driving import journey_lines, warn_of_u_turns
        from ringstar_cli.report.ring.files import ring_summary
        from ringstar_cli.report.ring.summary import (
            estimate_lines,
            left_out_lines,
            loop_json,
            loop_lines,
            within_line,
        )
        from ringstar_cli.report.ring.tables import ring_tables
        from ringstar_cli.workflows.pick import export_ring, paths_in, reported_walk, stored_run

        on_progress(Progress("Reading"))
        stored = stored_run(run)
        instance = stored.instance
        stored = stored.with_loop(None if loop is None else loop_nodes(instance, loop))
        row = choose(stored.front, criteria.in_unit(instance.unit))
        ring, walk = stored.ring(row), reported_walk(instance, within)
        warn_of_u_turns(stored, row)
        paths = paths_in(out, instance) if out else {}
        paths |= {kind: path for kind, path in asdict(outputs).items() if path}
        export_ring(stored, row, paths, overwrite, on_progress)
    if json:
        print(jsonlib.dumps(ring_summary(ring, walk) | {"row": row} | loop_json(stored)))
    else:
        which = f"{row + 1:,} of {len(stored.front):,}"
        if criteria.weights is None:
            which += " (the knee)"
        show(f"{kind_text(instance).title()} {which}: {ring_title(ring)}, {walks_text(ring)}.")
        for line in journey_lines(ring.journey):
            show(line)
        if within is not None and walk is not None:
            show(within_line(ring, walk))
        for table in ring_tables(ring):
            print_table(table)
        if notes := estimate_lines(instance) + left_out_lines(instance) + loop_lines(stored):
            show("\n".join(["", *notes]))
    if paths:
        say(f"Wrote {', '.join(map(str, paths.values()))}.")
