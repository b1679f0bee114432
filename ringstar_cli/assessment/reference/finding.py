"""Which reference belongs to which instance."""

from collections.abc import Mapping
from pathlib import Path

from ringstar_cli.assessment.indicators import union
from ringstar_cli.assessment.reference.front import Reference
from ringstar_cli.assessment.reference.shipped import shipped_fronts
from ringstar_cli.errors import InputError, option, quoted
from ringstar_cli.inputs.formats.fronts import front_files, read_fronts
from ringstar_cli.inputs.tables.text import is_file, stem_of
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.storage.judging import BEST, UNION
from ringstar_cli.storage.run_folder import FRONT, RECORD, open_run, run_folders

Checksums = Mapping[str, str | None]  # by instance; None if only imported fronts name it

_SAME_COST = 1e-5  # relative; another program may have written six digits


def find_references(given: str | None, checksums: Checksums) -> dict[str, Reference]:
    """The reference of every instance, or none at all if runs are judged by their own union."""
    if given is None or given == UNION:
        return {}
    if given == BEST:
        return {name: _best_known(name, checksum) for name, checksum in checksums.items()}
    path = Path(given)
    if not (is_file(given) or path.is_dir()):
        raise InputError(
            f"{option('reference')} takes '{BEST}', '{UNION}', a file or a run folder, and "
            f"{quoted(given)} does not exist."
        )
    if path.name == FRONT and is_file(path.with_name(RECORD)):
        path = path.parent
    folders = run_folders(path) if path.is_dir() else []
    found = _in_runs(folders, checksums) if folders else _in_files(path, list(checksums))
    for name, fronts in found.items():
        if not fronts:
            raise InputError(
                f"{path} has no front of {name}"
                f"{', with the same costs and rules' if folders else ''}."
            )
    return {name: Reference(union(fronts), str(path)) for name, fronts in found.items()}


def checksum_shown_by(name: str, front: Floats) -> str | None:
    """Of the paper's instance that an imported front is named for, if its contents bear that out.

    The ring of the depot alone has a cost that tells instances, depots and distances apart.
    """
    costs = {
        checksum: shipped.points()[0, 1]
        for checksum, shipped in shipped_fronts().items()
        if shipped.instance.casefold() == name.casefold()
    }
    if not costs or front[0, 0] != 0:
        return None
    nearest = min(costs, key=lambda checksum: abs(costs[checksum] - front[0, 1]))
    return nearest if abs(costs[nearest] - front[0, 1]) <= _SAME_COST * costs[nearest] else None


def _best_known(name: str, checksum: str | None) -> Reference:
    if shipped := shipped_fronts().get(checksum or ""):
        is_complete = shipped.proved_within == 0
        return Reference(shipped.points(), BEST, shipped.proof_text, is_complete, shipped.decimals)
    cause = (
        "Best fronts are known for the paper's ten instances, with their own depot and no rules."
    )
    if checksum is None:
        cause += (
            f" Imported fronts alone must be named for one, as with {option('instance')}, and "
            "hold its ring of the depot alone."
        )
    raise InputError(
        f"No best front is known for {name}. {cause} Give {option('reference')} a file or a run "
        f"folder, or '{UNION}'."
    )


def _in_runs(folders: list[Path], checksums: Checksums) -> dict[str, list[Floats]]:
    """Runs go by their instance's contents, or by its name if nothing else is known of it."""
    records = [(run.record, run) for run in map(open_run, folders)]
    return {
        name: [
            run.points()
            for record, run in records
            if (
                record.get("instance_checksum") == checksum
                if checksum
                else record["instance"] == name
            )
        ]
        for name, checksum in checksums.items()
    }


def _in_files(path: Path, names: list[str]) -> dict[str, list[Floats]]:
    """Points go by their column `instance`, or else by their file's name if they have to."""
    is_for_the_only_one = len(names) == 1 and not path.is_dir()
    found: dict[str, list[Floats]] = {name.casefold(): [] for name in names}
    for file in front_files(path) if path.is_dir() else [path]:
        for run in read_fronts(file):
            owner = run.instance or (names[0] if is_for_the_only_one else stem_of(file))
            found.get(owner.casefold(), []).append(run.points)
    return {name: found[name.casefold()] for name in names}
