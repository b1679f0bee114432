"""Writing generated instances, each as one file that every command takes."""

import os
from collections.abc import Sequence
from pathlib import Path

from ringstar_cli.errors import InputError, option
from ringstar_cli.inputs.generated import Recipe
from ringstar_cli.inputs.tables.text import is_file
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.arrays import instance_to_npz
from ringstar_cli.storage.files import write_whole


def write_generated(recipes: Sequence[Recipe], folder: Path, overwrite: bool) -> list[Path]:
    """Write each recipe's instance. A file that already holds it is no obstacle."""
    paths = []
    for recipe in recipes:
        name, content = _file_of(recipe.instance())
        path = folder / name
        is_same = is_file(path) and path.read_bytes() == content
        if os.path.lexists(path) and not is_same and not overwrite:
            raise InputError(
                f"{path} exists, with other contents. Choose another {option('out')}, or add "
                f"{option('overwrite', True)}."
            )
        write_whole(path, content)
        paths.append(path)
    return paths


def _file_of(instance: Instance) -> tuple[str, bytes]:
    """TSPLIB's format where that can hold the instance, since other solvers read it too."""
    if instance.beyond_textbook():
        return f"{instance.name}.npz", instance_to_npz(instance)
    assert instance.coordinates is not None
    lines = [
        f"NAME : {instance.name}",
        "TYPE : TSP",
        f"DIMENSION : {instance.size}",
        f"EDGE_WEIGHT_TYPE : {instance.metric}",
        "NODE_COORD_SECTION",
        *(f"{node} {x:g} {y:g}" for node, (x, y) in enumerate(instance.coordinates.tolist(), 1)),
        "EOF\n",
    ]
    return f"{instance.name}.tsp", "\n".join(lines).encode()
