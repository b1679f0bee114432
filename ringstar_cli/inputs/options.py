"""What a user can say about how to read an instance. Each field is a flag and a keyword."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Annotated, Any

from ringstar_cli.errors import InputError
from ringstar_cli.flag import Flag
from ringstar_cli.problem.rules import RULE_OPTIONS

Site = str | int  # a name or an id, or a number counted from 1
Sites = Site | Iterable[Site]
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
    "tsplib|unrounded",
    "Round a TSPLIB file's distances as it prescribes, or not. [default: tsplib]",
)
ENCODING_FLAG = Flag("NAME", "The files' encoding, such as cp1250.")
DECIMAL_FLAG = Flag("point|comma", "The decimal mark.")


def _column(meaning: str) -> Flag:
    return Flag("HEADING", meaning)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """None means: find out from the file. `read_options` makes these from keywords."""

    depot: Annotated[
        Site | None,
        Flag(
            "SITE",
            "The depot's name, id, or number from 1. [default: the first; on a map, central]",
        ),
    ] = None
    route: Annotated[
        str | int | None,
        Flag("NAME", "A GTFS feed's route, as your present loop; its first stop is the depot."),
    ] = None
    demand: Annotated[  # a path, or a data frame
        Any, Flag("FILE", "The places to serve; the sites are then only stops.", Path)
    ] = None
    area: Annotated[  # from Python, three numbers too
        Any, Flag("FILE|LAT,LON,KM", "Keep the stops and places within polygons, or a circle.")
    ] = None
    propose_stops: Annotated[
        float | None,
        Flag("METRES", "Add a candidate stop about every so far along streets.", float),
    ] = None
    ring_matrix: Annotated[
        PathOption, Flag("FILE", "Costs from site to site, instead of distances.", Path)
    ] = None
    assignment_matrix: Annotated[
        PathOption, Flag("FILE", "Walks: row = place, column = stop.", Path)
    ] = None
    symmetrise: Annotated[
        str | None, Flag("mean|min|max", "Make ring costs equal both ways.", alias="--symmetrize")
    ] = None
    distances: Annotated[str | None, DISTANCES_FLAG] = None
    ring_unit: Annotated[
        str | None, Flag("UNIT", "The ring matrix's unit; on streets min or km.")
    ] = None
    walk_unit: Annotated[str | None, Flag("UNIT", "The same for the walks.")] = None

    streets: Annotated[
        PathOption, Flag("FILE|URL", "Drive and walk, in minutes: an OSM extract, or OSRM.")
    ] = None
    walk_streets: Annotated[
        PathOption, Flag("FILE|URL", "The same for the walks; a URL needs it.")
    ] = None
    ring_profile: Annotated[
        PathOption, Flag("NAME", "car, bus, bicycle, foot or a .lua file. [default: car]")
    ] = None
    walk_profile: Annotated[PathOption, Flag("NAME", "The same for the walks. [default: foot]")] = (
        None
    )
    kerb: Annotated[
        bool, Flag(None, "Arrive with each stop on the kerb side.", bool, alias="--curb")
    ] = False
    pace: Annotated[
        float | None, Flag("FACTOR", "Multiply all driving times by this. [default: 1]", float)
    ] = None
    max_snap: Annotated[
        float | None, Flag("METRES", "Farther from a street is unreachable. [default: 1000]", float)
    ] = None
    table_size: Annotated[
        int | None, Flag("N", "Ask a server for N x N costs at most. [default: 100]", int)
    ] = None

    rules: Mapping[str, Any] = field(default_factory=dict)  # by option, as the user gave them
    skip_unreachable: Annotated[
        bool, Flag(None, "Leave out places with no stop in reach.", bool)
    ] = False

    sheet: Annotated[str | None, Flag("NAME", "The workbook's sheet.")] = None
    layer: Annotated[str | None, Flag("NAME", "The GIS file's layer.")] = None
    demand_layer: Annotated[
        str | None, Flag("NAME", "Those of --demand.", alias="--demand-sheet")
    ] = None
    crs: Annotated[
        str | int | None, Flag("CODE", "The system of x and y, such as EPSG:27700, or 'planar'.")
    ] = None
    skip_incomplete: Annotated[
        bool, Flag(None, "Leave out rows without coordinates or weight.", bool)
    ] = False
    encoding: Annotated[str | None, ENCODING_FLAG] = None
    decimal: Annotated[str | None, DECIMAL_FLAG] = None

    name_column: Annotated[str | None, _column("The names.")] = None
    id_column: Annotated[str | None, _column("The ids, which label the costs.")] = None
    x_column: Annotated[str | None, _column("Planar x.")] = None
    y_column: Annotated[str | None, _column("Planar y.")] = None
    lat_column: Annotated[str | None, _column("Latitude.")] = None
    lon_column: Annotated[str | None, _column("Longitude.")] = None
    location_column: Annotated[str | None, _column("'lat, lon' or WKT in one column.")] = None
    weight_column: Annotated[str | None, _column("What multiplies a walk, or 'none'.")] = None
    require_column: Annotated[str | None, _column("Marks required stops, or 'none'.")] = None
    forbid_column: Annotated[str | None, _column("Marks forbidden stops, or 'none'.")] = None
    stop_cost_column: Annotated[str | None, _column("Each stop's cost, or 'none'.")] = None
    demand_column: Annotated[
        Mapping[str, str] | None,
        Flag("ROLE=HEADING", "A column of --demand only, as in name=pupil.", list[str]),
    ] = None
    from_column: Annotated[str | None, _column("A list of costs: its origins.")] = None
    to_column: Annotated[str | None, _column("A list of costs: its destinations.")] = None
    cost_column: Annotated[str | None, _column("A list of costs: which of them.")] = None
    walk_column: Annotated[str | None, _column("The same, if the walks' differs.")] = None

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
