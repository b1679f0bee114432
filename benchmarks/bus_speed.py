"""The bus profile against a timetable: python -m benchmarks.bus_speed FEED.zip STREETS.osm.pbf

Each route's most frequent sequence of stops is driven, if all of them are near the extract's
streets, and compared with the median of its scheduled times.
"""

import argparse
import logging
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from ringstar_cli.problem.directions import Directions
from ringstar_cli.routing.drives import drives_between
from ringstar_cli.routing.extracts.extract import Extract, open_extract
from ringstar_cli.routing.networks import Network
from ringstar_cli.routing.snapping import Points

STOP_MINUTES = 0.4
NEAR_DEGREES = 0.001  # about 100 m from a node of a street


def quietly(stage: str, share: float | None) -> None:
    """No progress is shown."""


def patterns(feed: zipfile.ZipFile) -> pd.DataFrame:
    """Per route: its most frequent `stops`, and their scheduled `minutes`."""
    calls = pd.read_csv(feed.open("stop_times.txt"), dtype={"stop_id": str, "trip_id": str})
    calls["minutes"] = pd.to_timedelta(calls["arrival_time"]).dt.total_seconds() / 60
    by_trip = calls.sort_values("stop_sequence").groupby("trip_id")
    trips = pd.read_csv(feed.open("trips.txt"), dtype=str).set_index("trip_id")
    trips["stops"] = by_trip["stop_id"].agg(tuple)
    trips["minutes"] = by_trip["minutes"].last() - by_trip["minutes"].first()
    counted = trips.groupby(["route_id", "stops"])["minutes"].agg(count="size", minutes="median")
    ranked = counted.reset_index().sort_values("count", ascending=False, kind="stable")
    return ranked.drop_duplicates("route_id").set_index("route_id").sort_index()


def driven(stops: pd.DataFrame, extract: Extract, profile: str) -> tuple[float, float]:
    """The minutes, with those at the stops between, and the kilometres along some stops."""
    points = Points("stop", tuple(stops.index), stops.to_numpy().round(6))
    network = Network(extract, profile, "min", max_snap=1000, side=1000)
    drives = drives_between(points, 0, network, network.router(quietly), quietly)
    calls = Directions(drives.two_way, drives.costs[0]).best(np.arange(len(stops)), False)
    seconds, metres = drives.costs[:, calls[:-1], calls[1:]].sum(axis=1)
    return seconds / 60 + STOP_MINUTES * (len(stops) - 2), metres / 1000


def main() -> None:
    """Print a row per route, and the summary."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("feed", type=zipfile.ZipFile)
    parser.add_argument("streets", type=Path)
    parser.add_argument("--profile", default="bus")
    given = parser.parse_args()
    logging.disable(logging.WARNING)
    extract = open_extract(given.streets)
    stops = pd.read_csv(given.feed.open("stops.txt"), dtype={"stop_id": str}).set_index("stop_id")
    stops = stops[["stop_lon", "stop_lat"]]
    gaps, _ = KDTree(extract.streets(quietly).streets.points).query(stops)
    inside = set(stops.index[gaps < NEAR_DEGREES])
    rows = {
        route: (row["minutes"], *driven(stops.loc[list(row["stops"])], extract, given.profile))
        for route, row in patterns(given.feed).iterrows()
        if inside.issuperset(row["stops"])
    }
    table = pd.DataFrame(rows.values(), list(rows), ["scheduled", "ours", "km"])
    ratios = table["ratio"] = table["ours"] / table["scheduled"]
    print(table.round(2).to_string())
    print(
        f"{len(table)} routes, of which {np.isinf(ratios).sum()} cannot be driven. Our time over "
        f"the scheduled one: median {ratios.median():.2f}, from {ratios.min():.2f} to "
        f"{ratios[ratios < np.inf].max():.2f}. Median error {(ratios - 1).abs().median():.0%}; "
        f"{((ratios - 1).abs() <= 0.2).sum()} routes are within 20%."
    )


if __name__ == "__main__":
    main()
