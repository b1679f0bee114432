"""How the command line offers an option that is declared elsewhere."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any


class Heading(StrEnum):
    """The sections of `--help`. A flag that names none is an everyday one."""

    EVERYDAY = "Everyday options"
    PLACES = "Stops and places"
    STREETS = "Driving and walking on streets"
    RULES = "Rules for the ring"
    FLEET = "Several vehicles"
    PRESENT = "The loop that you run today"
    COSTS = "Distances, and costs of your own"
    FILES = "Reading files"
    COLUMNS = "Columns, if their headings are not recognised"
    SEARCH = "Running the search"
    PARAMETERS = "Parameters of the algorithms"
    SOLVERS = "Solvers of your own"
    JUDGING = "Judging the results"
    EXPORTS = "Files to write"
    TIMES = "Timetables"


@dataclass(frozen=True)
class Flag:
    """The flag's name is the option's, with dashes."""

    heading: Heading
    metavar: str | None
    help: str
    takes: Any = str  # or Path, int, float, list[str]; bool for a flag without a value
    alias: str | None = None
