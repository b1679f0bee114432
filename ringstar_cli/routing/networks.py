"""Which networks the options ask for."""

import re
from dataclasses import dataclass, replace
from numbers import Integral, Real
from os import PathLike
from pathlib import Path

import numpy as np

from ringstar_cli.errors import InputError, option, quoted, unknown
from ringstar_cli.inputs.options import ReadOptions
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.routing.extracts.extract import Extract, open_extract
from ringstar_cli.routing.extracts.preparation import PROFILES, prepared, profile_file
from ringstar_cli.routing.extracts.tables import RememberingRouter
from ringstar_cli.routing.osrm.answers import DISTANCE, DURATION
from ringstar_cli.routing.osrm.embedded import Embedded
from ringstar_cli.routing.osrm.router import Router
from ringstar_cli.routing.osrm.server import Server, is_address, server_at
from ringstar_cli.routing.osrm.service import Report

UNITS = {"min": (DURATION, 60), "s": (DURATION, 1), "km": (DISTANCE, 1000), "m": (DISTANCE, 1)}
_MAX_SNAP_METRES = 1000
_MOST_PACE = 10
_BUILDS_ON_BUS = re.compile(rb"""require\s*\(?\s*["']bus["']""")
_SERVER_SIDE, _EMBEDDED_SIDE = 100, 1000


@dataclass(frozen=True)
class Network:
    """The streets as one profile may use them. Making this is quick, and `router` may be slow."""

    source: Extract | Server
    profile: str
    unit: str
    max_snap: float  # metres
    side: int
    at_kerb: bool = False
    pace: float = 1.0  # multiplies the driving times

    @property
    def bounds(self) -> Floats | None:
        """The edge of the extract, if it is known."""
        return self.source.bounds if isinstance(self.source, Extract) else None

    @property
    def is_bus(self) -> bool:
        """Whether the profile is our bus, or the user's own that builds on it."""
        if isinstance(self.source, Server) or self.profile in PROFILES:
            return self.profile == "bus"
        return _BUILDS_ON_BUS.search(profile_file(self.profile).read_bytes()) is not None

    def router(self, report: Report) -> Router:
        """A router on it, prepared if need be."""
        at_kerb = self.at_kerb and not self.is_bus  # a bus is given its bearings instead
        if isinstance(self.source, Server):
            return Router(self.source, self.side, at_kerb)
        network = prepared(self.source, profile_file(self.profile), report)
        engine = Embedded(f"OSRM on {self.source.path}", network)
        return RememberingRouter(engine, self.side, at_kerb, folder=network.parent / "tables")


def networks_of(options: ReadOptions) -> tuple[Network, Network | None]:
    """That of the ring, and that of the walks unless a matrix gives them."""
    profile = str(options.ring_profile or "car")
    source = _source(options.streets, "streets", profile)
    unit = "min" if options.ring_matrix else options.ring_unit
    ring = _network(source, profile, unit, options, options.kerb)
    ring = replace(ring, pace=_pace(options))
    if ring.is_bus and options.symmetrise is not None and options.ring_matrix is None:
        raise InputError(f"A bus cannot turn at a stop, so {option('symmetrise')} does not apply.")
    if options.assignment_matrix is not None:
        for name in ("walk_streets", "walk_profile"):
            if getattr(options, name) is not None:
                raise InputError(f"{option('assignment_matrix')} leaves {option(name)} no use.")
        return ring, None
    profile = str(options.walk_profile or "foot")
    if options.walk_streets is not None:
        source = _source(options.walk_streets, "walk_streets", profile)
    elif isinstance(source, Server):
        raise InputError(
            f"An OSRM server has one profile, so walking needs its own: name it, or an extract, "
            f"with {option('walk_streets')}. Or give the walks with {option('assignment_matrix')}."
        )
    return ring, _network(source, profile, options.walk_unit, options)


def _pace(options: ReadOptions) -> float:
    if (pace := options.pace) is None:
        return 1.0
    if options.ring_matrix is not None:
        raise InputError(f"{option('ring_matrix')} leaves {option('pace')} no use.")
    if not isinstance(pace, Real) or not 1 / _MOST_PACE <= float(pace) <= _MOST_PACE:
        raise InputError(
            f"{option('pace')} takes a factor from {1 / _MOST_PACE:g} to {_MOST_PACE}, not "
            f"{quoted(pace)}. With 1.3, driving takes 30% longer."
        )
    return float(pace)


def _source(given: object, name: str, profile: str) -> Extract | Server:
    if is_address(given):
        return server_at(str(given), profile)
    if not isinstance(given, str | PathLike) or not str(given).strip() or "\0" in str(given):
        raise InputError(f"{option(name)} takes an OpenStreetMap file or an OSRM server's URL.")
    return open_extract(Path(given))


def _network(
    source: Extract | Server,
    profile: str,
    unit: str | None,
    options: ReadOptions,
    at_kerb: bool = False,
) -> Network:
    snap = _MAX_SNAP_METRES if options.max_snap is None else options.max_snap
    side = _EMBEDDED_SIDE if isinstance(source, Extract) else _SERVER_SIDE
    side = side if options.table_size is None else options.table_size
    if unit is not None and unit not in UNITS:
        raise unknown("unit along streets", unit, UNITS)
    if not isinstance(snap, Real) or not 0 < float(snap) <= np.inf:
        raise InputError(f"{option('max_snap')} takes metres above 0, not {quoted(snap)}.")
    if not isinstance(side, Integral) or side < 1:
        raise InputError(f"{option('table_size')} takes a whole number from 1, not {quoted(side)}.")
    if isinstance(source, Extract):
        profile_file(profile)
    return Network(source, profile, unit or "min", float(snap), int(side), at_kerb)
