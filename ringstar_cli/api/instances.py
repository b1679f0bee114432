"""Making an instance."""

from typing import Any

import pandas as pd

from ringstar_cli.errors import InputError
from ringstar_cli.inputs.arrays import from_arrays as from_arrays
from ringstar_cli.inputs.generated import Recipe
from ringstar_cli.inputs.options import read_options
from ringstar_cli.problem.instance import Instance
from ringstar_cli.workflows.load import load as _load


def load(source: Any, **options: Any) -> Instance:
    """A bundled instance by name, a file by path, a tsplib95 problem or a GeoDataFrame.

    The options are the flags of `ringstar solve`; `demand` may also be a data frame.
    """
    if isinstance(source, pd.DataFrame) and not hasattr(source, "active_geometry_name"):
        raise InputError("load takes a name or a path; from_frame takes a DataFrame.")
    return _load(source, read_options(**options))


def from_frame(frame: pd.DataFrame, name: str = "sites", **options: Any) -> Instance:
    """An instance from a DataFrame or GeoDataFrame with a row per site, as in a sheet."""
    return _load(frame, read_options(**options), name)


def generate(
    kind: str,
    size: int = 100,
    *,
    seed: int = 1,
    clusters: int | None = None,
    places: int | None = None,
) -> Instance:
    """The instance that `ringstar generate` writes; `kind` is "uniform", "clustered" or "towns"."""
    return Recipe(kind, size, seed, clusters, places).instance()
