"""Bring finished runs into the published results."""

import argparse
import sys
from pathlib import Path

from publishing.best_fronts import improve_best_fronts
from publishing.folders import add_study
from publishing.ladders import add_ladder
from publishing.landscape import write_landscape
from publishing.shipping import ship_fronts
from ringstar_cli.errors import InputError

STEPS = {
    "study": add_study,
    "ladder": add_ladder,
    "fronts": improve_best_fronts,
    "ship": ship_fronts,
    "landscape": write_landscape,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    steps = parser.add_subparsers(dest="step", required=True)
    for name, step in STEPS.items():
        own = steps.add_parser(name, help=step.__doc__, description=step.__doc__)
        own.add_argument("source", type=Path)
        own.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    try:
        STEPS[arguments.step](arguments.source, arguments.folder)
    except InputError as error:
        sys.exit(f"Error: {error}")
