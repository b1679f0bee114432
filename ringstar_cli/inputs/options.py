"""What a user can say about how to read an instance. Each field is a flag and a keyword."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Annotated, Any

from ringstar_cli.errors import InputError
from ringstar_cli.flag import Flag, Heading
from ringstar_cli.problem.rules import RULE_OPTIONS

Site = str | int  # a name or an id, or a number counted from 1
PathOption = str | Path | None

PLACE_ROLES = ("name", "id", "x", "y", "lat", "lon", "location", "weight")
RULE_ROLES = ("require", "forbid", "stop_cost")
STREET_OPTIONS = (
    "walk_streets",
    "ring_profile",
    "walk_profile",
    "kerb",
    "pace",
    "max_snap",
    "table_size",
)
NO_COLUMN = "none"

DISTANCES_FLAG = Flag(
    Heading.COSTS,
    "tsplib|unrounded",
    "Round a TSPLIB file's distances as it prescribes, or not. [default: tsplib]",
)
ENCODING_FLAG = Flag(Heading.FILES, "NAME", "The files' encoding, such as cp1250.")
DECIMAL_FLAG = Flag(Heading.FILES, "point|comma", "Whether the files write 1.5 or 1,5.")


def _column(meaning: str) -> Flag:
    return Flag(Heading.COLUMNS, "HEADING", meaning)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """None means: find out from the file. `read_options` makes these from keywords."""

    depot: Annotated[
        Site | None,
        Flag(
            Heading.PLACES,
            "SITE",
            "The stop where every ring begins: its name, id, or number from 1. [default: the "
            "first; on a map, a central one]",
        ),
    ] = None
    demand: Annotated[  # a path, or a data frame
        Any,
        Flag(
            Heading.PLACES,
            "FILE",
            "The places to serve, such as homes. Without it, the sites themselves are served.",
            Path,
        ),
    ] = None
    area: Annotated[  # from Python, three numbers too
        Any,
        Flag(
            Heading.PLACES,
            "FILE|LAT,LON,KM",
            "Keep only the stops and places within a file's polygons, or a circle.",
        ),
    ] = None
    propose_stops: Annotated[
        float | None,
        Flag(
            Heading.PLACES,
            "METRES",
            "Add candidate stops along the streets, about this far apart.",
            float,
        ),
    ] = None
    skip_unreachable: Annotated[
        bool, Flag(Heading.PLACES, None, "Leave out places with no stop in reach.", bool)
    ] = False

    streets: Annotated[
        PathOption,
        Flag(
            Heading.STREETS,
            "FILE|URL",
            "Drive and walk along streets, with costs in minutes: an OpenStreetMap file, or an "
            "OSRM server.",
        ),
    ] = None
    walk_streets: Annotated[
        PathOption,
        Flag(
            Heading.STREETS,
            "FILE|URL",
            "Other streets for the walks. Needed if --streets is a server.",
        ),
    ] = None
    ring_profile: Annotated[
        PathOption,
        Flag(
            Heading.STREETS,
            "NAME",
            "How the ring is travelled: car, bus, bicycle, foot or a .lua file. [default: car; "
            "bus if the instance is a map]",
        ),
    ] = None
    walk_profile: Annotated[
        PathOption,
        Flag(
            Heading.STREETS,
            "NAME",
            "How people get to their stop, from the same choices. [default: foot]",
        ),
    ] = None
    kerb: Annotated[
        bool,
        Flag(
            Heading.STREETS, None, "Arrive with each stop on the kerb side.", bool, alias="--curb"
        ),
    ] = False
    pace: Annotated[
        float | None,
        Flag(Heading.STREETS, "FACTOR", "Multiply all driving times by this. [default: 1]", float),
    ] = None
    max_snap: Annotated[
        float | None,
        Flag(
            Heading.STREETS,
            "METRES",
            "A stop or place farther than this from any street is unreachable. [default: 1000]",
            float,
        ),
    ] = None
    table_size: Annotated[
        int | None,
        Flag(
            Heading.STREETS,
            "N",
            "Ask a server for at most N x N costs at a time. [default: 100]",
            int,
        ),
    ] = None

    rules: Mapping[str, Any] = field(default_factory=dict)  # by option, as the user gave them
    route: Annotated[
        str | int | None,
        Flag(
            Heading.PRESENT,
            "NAME",
            "Take your loop from this route of a GTFS feed. Its first stop is the depot.",
        ),
    ] = None

    distances: Annotated[str | None, DISTANCES_FLAG] = None
    ring_matrix: Annotated[
        PathOption,
        Flag(Heading.COSTS, "FILE", "The costs from site to site, instead of distances.", Path),
    ] = None
    assignment_matrix: Annotated[
        PathOption,
        Flag(Heading.COSTS, "FILE", "The walks: a row per place, a column per stop.", Path),
    ] = None
    symmetrise: Annotated[
        str | None,
        Flag(
            Heading.COSTS, "mean|min|max", "Make ring costs equal both ways.", alias="--symmetrize"
        ),
    ] = None
    ring_unit: Annotated[
        str | None,
        Flag(Heading.COSTS, "UNIT", "The unit of the ring costs. On streets: min, s, km or m."),
    ] = None
    walk_unit: Annotated[
        str | None, Flag(Heading.COSTS, "UNIT", "The unit of the walks, likewise.")
    ] = None

    sheet: Annotated[
        str | None, Flag(Heading.FILES, "NAME", "Which sheet of a workbook to read.")
    ] = None
    layer: Annotated[
        str | None, Flag(Heading.FILES, "NAME", "Which layer of a GIS file to read.")
    ] = None
    demand_layer: Annotated[
        str | None,
        Flag(
            Heading.FILES,
            "NAME",
            "Which layer or sheet of the --demand file to read.",
            alias="--demand-sheet",
        ),
    ] = None
    crs: Annotated[
        str | int | None,
        Flag(
            Heading.FILES,
            "CODE",
            "The coordinate system of x and y, such as EPSG:27700, or 'planar'.",
        ),
    ] = None
    skip_incomplete: Annotated[
        bool, Flag(Heading.FILES, None, "Leave out rows without coordinates or weight.", bool)
    ] = False
    encoding: Annotated[str | None, ENCODING_FLAG] = None
    decimal: Annotated[str | None, DECIMAL_FLAG] = None

    name_column: Annotated[str | None, _column("The names.")] = None
    id_column: Annotated[str | None, _column("The ids by which cost files name the sites.")] = None
    x_column: Annotated[str | None, _column("Planar x.")] = None
    y_column: Annotated[str | None, _column("Planar y.")] = None
    lat_column: Annotated[str | None, _column("Latitude.")] = None
    lon_column: Annotated[str | None, _column("Longitude.")] = None
    location_column: Annotated[str | None, _column("Both coordinates, as 'lat, lon' or WKT.")] = (
        None
    )
    weight_column: Annotated[
        str | None, _column("Each place's weight, such as its people, or 'none'.")
    ] = None
    require_column: Annotated[str | None, _column("Marks required stops, or 'none'.")] = None
    forbid_column: Annotated[str | None, _column("Marks forbidden stops, or 'none'.")] = None
    stop_cost_column: Annotated[str | None, _column("Each stop's cost, or 'none'.")] = None
    demand_column: Annotated[
        Mapping[str, str] | None,
        Flag(
            Heading.COLUMNS,
            "ROLE=HEADING",
            "A column of the --demand file alone, as in name=pupil; may be repeated.",
            list[str],
        ),
    ] = None
    from_column: Annotated[str | None, _column("In a list of costs: where each trip begins.")] = (
        None
    )
    to_column: Annotated[str | None, _column("In a list of costs: where each trip ends.")] = None
    cost_column: Annotated[str | None, _column("In a list of costs: the cost to use.")] = None
    walk_column: Annotated[str | None, _column("In a list of walks: the cost, if it differs.")] = (
        None
    )

    def __post_init__(self) -> None:
        for name in ("ring_matrix", "assignment_matrix"):
            if not isinstance(getattr(self, name), str | PathLike | None):
                raise InputError(f"{name} takes a path; from_arrays takes the costs themselves.")

    @property
    def part(self) -> str | None:
        """The sheet or layer to read; either word serves for both."""
        return self.sheet if self.layer is None else self.layer

    def column_flags(self) -> dict[str, str]:
        """The columns of a sheet that the user named, by role."""
        named = {role: getattr(self, f"{role}_column") for role in (*PLACE_ROLES, *RULE_ROLES)}
        return {role: str(name) for role, name in named.items() if name is not None}


def read_options(**keywords: Any) -> ReadOptions:
    """The options from keywords, among which each rule has its own."""
    rules = {name: keywords.pop(name, None) for name in RULE_OPTIONS}
    given = {
        name: value for name, value in rules.items() if value is not None and value is not False
    }
    return ReadOptions(rules=given, **keywords)
