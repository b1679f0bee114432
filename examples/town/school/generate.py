"""Writes the school of the invented town, with times from its streets. It needs `streets`."""

from pathlib import Path

import numpy as np
import pandas as pd

import ringstar_cli as rs

SCHOOL = {"name": "School", "lat": 52.7377, "lon": 5.3581}
FAMILIES, MOST_PUPILS = 130, 2
LONGEST_WALK = 420  # seconds


def main() -> None:
    """Write the four files."""
    rng, folder = np.random.default_rng(1), Path(__file__).parent
    stops = pd.concat([pd.DataFrame([SCHOOL]), pd.read_csv(folder.parent / "stops.csv")])
    homes = pd.read_csv(folder.parent / "homes.csv")[["lat", "lon"]]
    homes = homes.iloc[np.sort(rng.choice(len(homes), FAMILIES, replace=False))]
    homes.insert(0, "name", [f"Family {number + 1}" for number in range(FAMILIES)])
    homes["pupils"] = rng.integers(MOST_PUPILS, size=FAMILIES) + 1
    stops.to_csv(folder / "stops.csv", index=False)
    homes.to_csv(folder / "homes.csv", index=False)

    streets = folder.parent / "town.osm.pbf"
    town = rs.load(folder / "stops.csv", demand=folder / "homes.csv", streets=streets)
    sites, places = np.arange(town.size), np.arange(FAMILIES)
    drives = pd.DataFrame(seconds(town.ring_costs(sites[:, None], sites)), town.labels, town.labels)
    drives.to_csv(folder / "drives.csv", index_label="from \\ to (s)", float_format="%g")
    walks = pd.DataFrame(seconds(town.walks(places[:, None], sites)), homes["name"], town.labels)
    pairs = walks.rename_axis(index="from", columns="to").stack().rename("seconds")
    pairs[pairs <= LONGEST_WALK].to_csv(folder / "walks.csv", float_format="%g")


def seconds(minutes: np.ndarray) -> np.ndarray:
    """Whole seconds."""
    return np.rint(60 * minutes)


if __name__ == "__main__":
    main()
